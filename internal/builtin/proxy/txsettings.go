package proxy

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/transaction"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/propfile"
	"github.com/beanrun/beanrun/tx"
)

// txSettings say which methods an interceptor makes transactional, and how.
type txSettings struct {
	manager   string
	byComment bool
	byName    map[string]beans.Text // the attribute in its text form, by a pattern
}

func (s *txSettings) add(pattern string, attribute beans.Text) {
	if s.byName == nil {
		s.byName = map[string]beans.Text{}
	}
	s.byName[strings.TrimSpace(pattern)] = attribute
}

func (s *txSettings) addAll(attributes map[string]string) {
	for pattern, text := range attributes {
		s.add(pattern, beans.Text{Value: text})
	}
}

func (s *txSettings) always(attribute string, pos beans.Position) {
	s.add("*", beans.Text{Value: cmp.Or(attribute, "PROPAGATION_REQUIRED"), Pos: pos})
}

// IsTransactional reports whether a definition is of a class that has transaction attributes.
func IsTransactional(def *beans.Definition) bool {
	return def.Class == TransactionAdviceClass || def.Class == TransactionFactoryClass
}

// readTxSettings leaves the manager out.
func readTxSettings(defs definitionSource, def *beans.Definition) (s txSettings, err error) {
	if err := s.read(defs, Property(def, "transactionAttributes")); err != nil {
		return s, err
	}
	value := Property(def, "transactionAttributeSource")
	switch source := definitionOf(defs, value); {
	case value == nil:
	case source.Class == commentSourceClass:
		s.byComment = true
	case source.Class == alwaysSourceClass:
		s.always(Text(source, "transactionAttribute"), source.Pos)
	case source.Class == nameSourceClass:
		err = cmp.Or(s.read(defs, Property(source, "properties")), s.read(defs, Property(source, "nameMap")))
	default:
		err = locate.At(value.Position(), "", "", mistake(`the property "transactionAttributeSource" must be a bean of a known class`).
			Hint("they are "+nameSourceClass+", MatchAlwaysTransactionAttributeSource and AnnotationTransactionAttributeSource"))
	}
	return s, err
}

type definitionSource interface {
	MergedDefinition(name string) (*beans.Definition, error)
}

// definitionOf returns that of an inner bean or a reference, and else an empty one.
func definitionOf(defs definitionSource, value beans.Value) (def *beans.Definition) {
	switch v := value.(type) {
	case beans.Inner:
		def = v.Definition
	case beans.Ref:
		def, _ = defs.MergedDefinition(v.Name) // building the holder reports the error
	}
	return cmp.Or(def, new(beans.Definition))
}

// read takes <props>, a <map>, lines of text, or a <util:properties> or <util:map> that holds them.
func (s *txSettings) read(defs definitionSource, value beans.Value) error {
	if holder := definitionOf(defs, value); strings.HasPrefix(holder.Class, "org.springframework.beans.") && Property(holder, "locations") == nil {
		value = cmp.Or(Property(holder, "properties"), Property(holder, "sourceMap"), value)
	}
	notText := mistake("transaction attributes must be written out in the bean file, as <props>")
	switch v := value.(type) {
	case nil:
	case beans.Map:
		for _, entry := range v.Entries {
			text, isText := entry.Value.(beans.Text)
			if !isText || textOf(entry.Key) == "" {
				return locate.At(v.Pos, "", "", notText)
			}
			s.add(textOf(entry.Key), text)
		}
	case beans.Text:
		lines, err := propfile.Parse(v.Value)
		if err != nil {
			return locate.At(v.Pos, "", "", mistake("%v", err))
		}
		for _, line := range lines {
			s.add(line.Key, beans.Text{Value: line.Value, Pos: v.Pos})
		}
	default:
		return locate.At(value.Position(), "", "", notText)
	}
	return nil
}

// TransactionPick returns the choice of methods that a definition makes, for which [IsTransactional] holds.
func TransactionPick(defs Definitions, classes catalog.Stack, def *beans.Definition) (_ transaction.Pick, err error) {
	s, err := readTxSettings(defs, def)
	if err != nil {
		return nil, err
	}
	switch manager := Property(def, "transactionManager").(type) {
	case beans.Ref:
		s.manager = manager.Name
	case nil:
		s.manager, err = DefaultManager(defs, def)
	}
	if err != nil {
		return nil, locate.At(def.Pos, "", "", err)
	}
	pick, err := s.pick(defs, classes)
	if err != nil {
		return nil, locate.Join(placeAll(def.Pos, err))
	}
	return pick, nil
}

func (s *txSettings) pick(defs Definitions, classes catalog.Stack) (transaction.Pick, error) {
	complete := func(a *transaction.Attribute) error {
		if !a.ManagerChosen {
			a.Manager = s.manager
		} else if err := checkManager(defs, a.Manager); err != nil {
			return err
		}
		return a.Resolve(classes)
	}
	switch {
	case s.byComment == (len(s.byName) > 0):
		return nil, mistake(`it needs one of the properties "transactionAttributes" and "transactionAttributeSource"`)
	case s.byComment:
		return transaction.ByComment(pointcut.NewMatcher(classes), complete), nil
	}
	attributes := map[string]*transaction.Attribute{}
	var errs []error
	for _, pattern := range slices.Sorted(maps.Keys(s.byName)) {
		a, err := transaction.Parse(s.byName[pattern].Value)
		if a != nil {
			err = complete(a)
		}
		if attributes[pattern] = a; err != nil && s.byName[pattern].Pos != (beans.Position{}) {
			err = locate.At(s.byName[pattern].Pos, "", "method "+strconv.Quote(pattern), err)
		}
		errs = append(errs, err)
	}
	return transaction.ByName(attributes), join(errs)
}

// TransactionFactory returns the choice of methods of a TransactionProxyFactoryBean. Its pointcut may be nil.
func TransactionFactory(defs Definitions, classes catalog.Stack, def *beans.Definition) (transaction.Pick, *pointcut.Pointcut, error) {
	pick, err := TransactionPick(defs, classes, def)
	expression := Expression(definitionOf(defs, Property(def, "pointcut")))
	if err != nil || expression == "" {
		return pick, nil, err
	}
	parsed, err := pointcut.Parse(expression)
	return pick, parsed, err
}

// DefaultManager returns the name of the manager for a definition without the property transactionManager.
func DefaultManager(defs Definitions, def *beans.Definition) (string, error) {
	return managerName(defs, Text(def, "transactionManagerBeanName"))
}

// managerName returns the given name, or else that of the only manager.
func managerName(defs Definitions, given string) (string, error) {
	if given != "" {
		return given, checkManager(defs, given)
	}
	names := slices.DeleteFunc(defs.DefinitionNames(), func(name string) bool {
		def, _ := defs.MergedDefinition(name)
		return def == nil || def.Abstract || !isManager(def.Class)
	})
	if len(names) != 1 {
		return "", mistake(`the property "transactionManager" is required, since there are %d transaction managers`, len(names))
	}
	return names[0], nil
}

func isManager(class string) bool {
	return class == ManagerClass || class == jdbcManagerClass || class == catalog.MarkName(typedesc.For[tx.Manager]())
}

// checkManager leaves a bean that a function makes for the lookup to judge.
func checkManager(defs Definitions, name string) error {
	if !defs.ContainsBean(name) {
		return wording.NoSuchBean(name, defs.DefinitionNames())
	}
	if def, _ := defs.MergedDefinition(name); def != nil && def.FactoryMethod == "" && !isManager(def.Class) {
		return fault.New(fault.ErrWrongType, "the bean %q is no DataSourceTransactionManager", name)
	}
	return nil
}

// TransactionAttributes returns the texts of a definition's attributes, by their patterns.
func TransactionAttributes(defs definitionSource, def *beans.Definition) (texts []beans.Text) {
	s, _ := readTxSettings(defs, def) // the mistake is TransactionPick's to report
	for _, pattern := range slices.Sorted(maps.Keys(s.byName)) {
		texts = append(texts, s.byName[pattern])
	}
	return texts
}

// TransactionNeeds returns what a definition asks of the linker: the names in its rollback rules, and
// whether it goes by comments. Mistakes are left for the boot to report.
func TransactionNeeds(defs definitionSource, def *beans.Definition) (errorNames []string, comments bool) {
	s, _ := readTxSettings(defs, def)
	for _, text := range s.byName {
		for word := range strings.SplitSeq(text.Value, ",") {
			if a, _ := transaction.Parse(word); a != nil {
				errorNames = append(errorNames, a.ErrorNames()...)
			}
		}
	}
	return errorNames, s.byComment
}
