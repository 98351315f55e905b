package proxy

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// Definitions is a factory whose placeholders have been replaced.
type Definitions interface {
	DefinitionNames() []string
	MergedDefinition(name string) (*beans.Definition, error)
	ContainsBean(name string) bool
	Aliases(name string) []string
}

// Advisors reads the advice of every <aop:config>, in the order of the files. It leaves out those that
// it returns a mistake for.
func Advisors(defs Definitions, classes catalog.Stack) (advisors []*advice.Advisor, mistakes []*beans.Error) {
	for _, name := range defs.DefinitionNames() {
		def, _ := defs.MergedDefinition(name) // a broken one is reported when it is built
		if def == nil || def.Class != AdvisorClass || def.Abstract {
			continue
		}
		a, err := readAdvisor(defs, classes, name, def)
		if err == nil {
			advisors = append(advisors, a)
			continue
		}
		for _, placed := range placeAll(def.Pos, err) {
			if !slices.ContainsFunc(mistakes, func(old *beans.Error) bool { return old.Error() == placed.Error() }) {
				mistakes = append(mistakes, placed)
			}
		}
	}
	return advisors, mistakes
}

// placeAll splits joined errors, and gives a place to those that have none.
func placeAll(pos beans.Position, err error) []*beans.Error {
	all := locate.Split(err)
	for i, each := range all {
		if each.Pos == (beans.Position{}) {
			placed := *each
			placed.Pos, all[i] = pos, &placed
		}
	}
	return all
}

func readAdvisor(defs Definitions, classes catalog.Stack, name string, def *beans.Definition) (_ *advice.Advisor, err error) {
	a := &advice.Advisor{
		Name: name, Pos: def.Pos, Kind: advice.Kind(Text(def, "kind")), Bean: Text(def, "bean"), Method: Text(def, "method"),
		Binds: Text(def, "binds") == "true", Order: advice.Unordered,
	}
	if order := Text(def, "order"); order != "" {
		if a.Order, err = strconv.Atoi(order); err != nil {
			return nil, mistake(`the attribute "order" must be a whole number, not %s`, redact.Quote(order))
		}
	}
	if a.Pointcut, err = readPointcut(defs, def); err != nil {
		return nil, err
	}
	return a, complete(defs, classes, a)
}

func readPointcut(defs Definitions, advisor *beans.Definition) (*pointcut.Pointcut, error) {
	def, property := advisor, "pointcut"
	if name := Text(advisor, "pointcutRef"); name != "" {
		if def, _ = defs.MergedDefinition(name); def == nil {
			return nil, wording.NoSuchBean(name, defs.DefinitionNames())
		}
		if property = "expression"; def.Class != PointcutClass {
			return nil, mistake("the bean %q is no pointcut", name).Hint(`declare one with <aop:pointcut id="..." expression="..."/>`)
		}
	}
	parsed, err := pointcut.Parse(Text(def, property))
	if err != nil {
		return nil, locate.At(def.Pos, "", "", err)
	}
	return parsed, nil
}

// complete finds the advisor's bean, and reads its transaction attributes if it has any.
func complete(defs Definitions, classes catalog.Stack, a *advice.Advisor) (err error) {
	if !defs.ContainsBean(a.Bean) {
		return wording.NoSuchBean(a.Bean, defs.DefinitionNames())
	}
	if def, _ := defs.MergedDefinition(a.Bean); def != nil && def.Class == TransactionAdviceClass && a.Kind == advice.Interceptor {
		a.Pick, err = TransactionPick(defs, classes, def)
	}
	return err
}

// Interceptors reads the property interceptorNames, whose first is outermost. A name is that of an
// interceptor or of an <aop:advisor>. One that ends in "*" stands for those of the beans that start so
// and for which isInterceptor holds.
func Interceptors(defs Definitions, classes catalog.Stack, names []string, pos beans.Position, isInterceptor func(name string) bool) ([]*advice.Advisor, error) {
	var advisors []*advice.Advisor
	var errs []error
	for _, name := range names {
		matching := []string{strings.TrimSpace(name)}
		if prefix, global := strings.CutSuffix(matching[0], "*"); global {
			matching = slices.DeleteFunc(defs.DefinitionNames(), func(name string) bool { return !strings.HasPrefix(name, prefix) || !isInterceptor(name) })
		}
		for _, name := range matching {
			a, err := namedAdvisor(defs, classes, name, pos)
			if errs = append(errs, err); err == nil {
				a.Order = len(advisors)
				advisors = append(advisors, a)
			}
		}
	}
	return advisors, join(errs)
}

func namedAdvisor(defs Definitions, classes catalog.Stack, name string, pos beans.Position) (*advice.Advisor, error) {
	if def, _ := defs.MergedDefinition(name); def != nil && def.Class == AdvisorClass {
		return readAdvisor(defs, classes, name, def)
	}
	a := &advice.Advisor{Name: name, Pos: pos, Kind: advice.Interceptor, Bean: name}
	return a, complete(defs, classes, a)
}

// join is errors.Join, except that a lone error stays as it is and so keeps its place and hints.
func join(errs []error) error {
	if errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil }); len(errs) == 1 {
		return errs[0]
	}
	return errors.Join(errs...)
}

// Property returns the value that a definition gives a property, or nil.
func Property(def *beans.Definition, name string) beans.Value {
	for _, p := range def.Properties {
		if strings.EqualFold(p.Name, name) {
			return p.Value
		}
	}
	return nil
}

// Text returns the text or the idref that a definition gives a property, trimmed.
func Text(def *beans.Definition, property string) string { return textOf(Property(def, property)) }

func textOf(value beans.Value) string {
	text, _ := value.(beans.Text)
	idref, _ := value.(beans.IDRef)
	return strings.TrimSpace(cmp.Or(text.Value, idref.Name))
}

// Texts is Text for a list, which may also be written as one text with commas.
func Texts(def *beans.Definition, property string) []string {
	items := []beans.Value{Property(def, property)}
	if list, ok := items[0].(beans.List); ok {
		items = list.Items
	}
	var texts []string
	for _, item := range items {
		for text := range strings.SplitSeq(textOf(item), ",") {
			if text = strings.TrimSpace(text); text != "" {
				texts = append(texts, text)
			}
		}
	}
	return texts
}
