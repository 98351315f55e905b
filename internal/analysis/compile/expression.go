package compile

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

func (p *program) expressionName(name string) string {
	return p.std(settingsPackage+"/expression", name)
}

// expression writes a #{...}. One that gets beans is evaluated when their turn has come.
func (f *function) expression(v *analysis.Value) operand {
	if op, done := f.evaluated[v]; done {
		return op
	}
	if len(v.Items) == 0 {
		return f.evaluate(v)
	}
	return f.bean(v.Items[0].Need)
}

// evaluate writes a chain of members as Go. Any other expression is left to the interpreter's evaluator:
// before any bean is built if it reads only properties, and otherwise here.
func (f *function) evaluate(v *analysis.Value) operand {
	f.at(v.Pos, f.what)
	if v.To == nil {
		return f.value(v)
	}
	if op, ok := f.chain(v); ok {
		return f.convert(op, v.To)
	}
	scope := f.scopeOf(v)
	if scope == nil {
		return f.setting(v)
	}
	template := f.use(v, f.expressionName("Template"), f.expressionName("Parse"))
	eval := func(t string) string {
		return fmt.Sprintf("%s[%s](ctx, b, %s, %s%s)", f.expressionName("Eval"), t, template.code, f.expressionName("Scope"), scope)
	}
	if !f.canSpell(v.To) && needsNoConverter(v.To) {
		return operand{code: f.define(f.hint, eval("any"), true), typ: v.To, loose: true}
	}
	t := f.carrier(v.To)
	return carried(f.temporary(t, eval(f.name(t)), true), v.To)
}

// mentioned returns the beans that an expression may read, by the names that it has for them.
func (p *program) mentioned(v *analysis.Value) (names []string, all []*analysis.Bean) {
	if v.Kind != analysis.ExpressionValue || v.Template == nil {
		return nil, nil
	}
	for _, name := range v.Template.Names() {
		if b := p.Result.Bean(strings.TrimLeft(name, "&")); b != nil {
			names, all = append(names, name), append(all, b)
		}
	}
	return names, all
}

// scopeOf returns the fields of an expression.Scope, or nil if the expression needs none.
func (f *function) scopeOf(v *analysis.Value) (scope fields) {
	if v.Template == nil {
		f.refuse("its placeholders decide what the expression says, and so which beans it reads", "put the placeholders in quotes, or let each stand for a whole value")
		return nil
	}
	var beans, members []string
	names, mentioned := f.mentioned(v)
	for i, b := range mentioned {
		if target := f.named[b]; target == nil || b.Helper != "" && strings.HasPrefix(names[i], "&") {
			f.refuse("the expression reads the built-in bean "+b.Name+" itself, which compiled code does not have", "read what that bean makes")
		} else {
			beans = append(beans, strconv.Quote(names[i])+": "+target.constant)
		}
	}
	for _, m := range v.Template.Members() {
		if m.Owner != "java.lang.System" || m.Name != "getProperty" { // the evaluator has that itself
			members = append(members, strconv.Quote(m.Owner+"."+m.Name)+": "+f.member(m))
		}
	}
	scope.add("Beans", beans != nil, "map[string]int"+braces(beans))
	scope.add("Members", members != nil, "map[string]any"+braces(members))
	return scope
}

// member refers to what a T(...) names.
func (f *function) member(m expr.Member) string {
	symbol, err := f.Classes.Symbol(m.Owner, m.Name)
	if err != nil || symbol.Get != nil && symbol.Type.Kind() == reflect.Func {
		f.refuse(fmt.Sprintf("T(%s).%s is not Go code that can be called", m.Owner, m.Name), "name Go's own, as in T(math).Max or T(os).Getenv")
		return "nil"
	}
	return f.symbol(m.Owner, m.Name).code
}

// chain writes an expression such as #{pool.config.size}, if the types tell what each link is.
func (f *function) chain(v *analysis.Value) (op operand, ok bool) {
	if v.Template == nil || v.Secret || f.keepsPlaceholder(v.Text) {
		return op, false
	}
	c, ok := v.Template.Chain()
	if !ok {
		return op, false
	}
	var t typedesc.Type
	var target *unit
	if symbol, err := f.Classes.Symbol(c.Static.Owner, c.Static.Name); c.Bean == "" && err == nil && symbol.Get == nil {
		t = symbol.Type
	} else if len(v.Items) == 1 && !f.processed {
		if target = f.target(f.u, v.Items[0].Need); target != nil && !target.isFactory() && !target.isAdvised() && !v.Items[0].Need.Factory && f.canSpell(target.typ) {
			t = target.typ
		}
	}
	steps := stepsOf(t, c.Links)
	if t == nil || len(steps) < len(c.Links) {
		return op, false
	}
	if target == nil {
		op = f.symbol(c.Static.Owner, c.Static.Name)
	} else {
		op = f.fetch(v.Items[0].Need, target, use{value: &analysis.Value{}})
	}
	return f.readNow(f.follow(op, steps)), true
}

func (p *program) keepsPlaceholder(text string) bool {
	return slices.ContainsFunc(p.Result.Configurers, func(c builtin.Configurer) bool { return strings.Contains(text, cmp.Or(c.Resolver.Prefix, "${")) })
}

// stepsOf finds the members of as many links as are plain: a field, a getter or a method with one result,
// of a struct. The evaluator gives maps, lists and texts Java's methods too.
func stepsOf(t typedesc.Type, links []expr.Link) (steps []analysis.Step) {
	for _, link := range links {
		if t == nil || typedesc.Indirect(t).Kind() != reflect.Struct {
			break
		}
		shape := match.ShapeOf(typedesc.Instance(t))
		member, bound, err := shape.Readable(link.Name)
		if link.Called {
			method, missing := shape.Method(link.Name)
			if missing != nil || len(method.In) > 0 || len(method.Results()) != 1 {
				break
			}
			member, bound, err = match.Member{Name: method.Name, Type: method.Out[0], Method: method}, false, nil
		}
		if err != nil || bound || member.Field != nil && len(member.Field.Index) > 1 || member.Method != nil && t.Kind() != reflect.Pointer {
			break
		}
		steps, t = append(steps, analysis.Step{Member: member}), member.Type
	}
	return steps
}

// readNow copies what a later bean may change.
func (f *function) readNow(op operand) operand {
	if op.changing {
		op.code, op.changing = f.define(op.code[strings.LastIndexByte(op.code, '.')+1:], op.code, false), false
	}
	return op
}

func (f *function) follow(op operand, steps []analysis.Step) operand {
	for _, step := range steps {
		if op.mayBeNil {
			f.failIf(op.code+" == nil", "ErrExpression", "in the expression: null has no "+strconv.Quote(step.Name))
		}
		op = operand{code: f.read(place{code: strings.TrimPrefix(op.code, "&"), typ: op.typ}, step).code, typ: step.Type, mayBeNil: isPointerOrFunc(step.Type)}
		op.changing = step.Field != nil
	}
	return op
}
