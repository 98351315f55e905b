package link

import (
	"context"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// addDefinition adds what one definition names, but not what its inner beans do. It must be merged
// with its parents, since a class and its factory method can come from two of them.
func (r *Request) addDefinition(name string, def *beans.Definition, from *reading, u use) {
	u.pos = def.Pos
	switch {
	case def.FactoryBean != "":
	case expr.Has(def.Class):
		r.addChosenClass(def, from, u)
	default:
		r.addName(makerWant(def.Class, def.FactoryMethod), u)
	}
	for _, call := range def.Calls {
		if owner, function := catalog.Split(call.Func); owner != "" {
			r.addName(want{Kind: wantMember, Name: owner, Member: function}, use{call.Pos, u.bean, u.urgency})
		}
	}
	linkage := builtin.NamedNeeds(name, def)
	for _, class := range linkage.Classes {
		r.addName(want{Kind: wantClass, Name: class}, u)
	}
	for _, member := range linkage.Members {
		r.addName(want{Kind: wantMember, Name: member.Owner, Member: member.Name}, u)
	}
	if proxy.IsTransactional(def) {
		r.addTransactions(def, from, u)
	}
	if def.Class == annotation.ScannerClass {
		r.addScan(def, from.Environment(), u)
	}
	definition.Values(def, func(site definition.Site, v beans.Value) bool {
		if site.Arg != nil && !site.Nested {
			// The type of a parameter need not be registered.
			r.addType(site.Arg.Type, use{pos: site.Arg.Pos, bean: u.bean, urgency: guessed})
		}
		r.addValue(v, use{pos: v.Position(), bean: u.bean, urgency: u.urgency})
		_, isInner := v.(beans.Inner)
		return !isInner
	})
}

func makerWant(class, factoryMethod string) want {
	if factoryMethod != "" && factoryMethod != match.New {
		return want{Kind: wantMember, Name: class, Member: factoryMethod}
	}
	return want{Kind: wantClass, Name: class}
}

// addChosenClass adds the class that an expression gives under the present settings, and every other
// that it spells out, so that a built binary serves other settings too.
func (r *Request) addChosenClass(def *beans.Definition, from *reading, u use) {
	template, err := expr.ParseClass(def.Class)
	if err != nil {
		return // the boot reports it
	}
	r.addMembers(template, u)
	classes, complete := template.Outcomes()
	for _, class := range classes {
		r.addName(makerWant(class, def.FactoryMethod), use{u.pos, u.bean, min(u.urgency, dormant)})
	}
	switch class, err := builtin.SettledClass(context.Background(), def, from); {
	case class != "":
		r.addName(makerWant(class, def.FactoryMethod), u)
	case err == nil && !complete:
		r.addName(makerWant(def.Class, def.FactoryMethod), u)
	}
}

func (r *Request) addValue(v beans.Value, u use) {
	switch v := v.(type) {
	case beans.Text:
		r.addType(v.Type, u)
		r.addExpression(v.Value, u)
	case beans.Ref:
		r.addExpression(v.Name, u)
	case beans.IDRef:
		r.addExpression(v.Name, u)
	case beans.List:
		r.addType(v.ValueType, use{u.pos, u.bean, guessed})
	case beans.Map:
		r.addType(v.KeyType, use{u.pos, u.bean, guessed})
		r.addType(v.ValueType, use{u.pos, u.bean, guessed})
	}
}

// addType adds the class in a type attribute, such as "[]*dao.Book".
func (r *Request) addType(name string, u use) {
	for strings.HasSuffix(name, "[]") {
		name = strings.TrimSuffix(name, "[]")
	}
	if name = strings.TrimLeft(name, "[]*"); strings.Contains(name, ".") && !convert.IsWellKnown(name) {
		r.addName(want{Kind: wantClass, Name: name}, u)
	}
}

func (r *Request) addExpression(text string, u use) {
	if !expr.Has(text) {
		return
	}
	// One that does not parse is reported when it is evaluated.
	if template, err := expr.Parse(text); err == nil {
		r.addMembers(template, u)
	}
}

func (r *Request) addMembers(template *expr.Template, u use) {
	for _, member := range template.Members() {
		r.addName(want{Kind: wantMember, Name: member.Owner, Member: member.Name}, u)
	}
}

func (r *Request) addScan(def *beans.Definition, env beans.Environment, u use) {
	scan, _ := annotation.ScanOf(def, placeholder.From(env).Resolve) // the scanner reports the error
	kind := wantComponents
	if len(scan.IncludeFilters) > 0 {
		kind = wantSubtree
	}
	for _, base := range scan.BasePackages {
		r.addName(want{Kind: kind, Name: base}, u)
	}
	for _, class := range scan.Classes() {
		r.addName(want{Kind: wantClass, Name: class}, u)
	}
}

// addName passes over a name that only a run can finish spelling.
func (r *Request) addName(w want, u use) {
	switch spelt := w.Name + " " + w.Member; {
	case w.Name == "":
	case !strings.Contains(spelt, "${") && !expr.Has(spelt):
		r.add(w, u)
	case u.urgency == certain:
		r.Unfinished = append(r.Unfinished, &beans.Error{
			Kind: beans.ErrNoSuchClass, Pos: u.pos, Bean: u.bean,
			Message: redact.Quote(strings.TrimSpace(spelt)) + " is not known before the run, and cannot be linked",
			Hints:   []string{"give its value with -D, or its package with --include"},
		})
	}
}
