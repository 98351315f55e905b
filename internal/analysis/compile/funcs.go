package compile

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// This file writes the values that are funcs: providers, injected methods and bound methods.

// provider writes a func that gets a bean on each call.
func (f *function) provider(v *analysis.Value) operand {
	s := v.To.Signature()
	get := fmt.Sprintf("%s[%s](b, %s)", f.compiled("Provider"), f.name(s.Out[0]), f.fetchedLater(v.Items[0].Need, s.Out[0]))
	if !s.TakesContext() {
		get = fmt.Sprintf("func%s { return %s(%s()) }", f.spellSignature(s, nil), f.define("get"+exported(f.hint), get, false), f.std("context", "TODO"))
	}
	return operand{code: get, typ: v.To}
}

// fetchedLater returns the constant of a bean that a func gets as a T.
func (f *function) fetchedLater(need *analysis.Need, t typedesc.Type) string {
	target := f.target(f.u, need)
	switch {
	case target == nil || need.Factory:
		f.refuse("a func cannot get "+strconv.Quote(need.Bean.Name)+" in compiled code", "refer to the bean directly")
		return "0"
	case !needsNoConverter(t) && !target.isFactory() && f.rules().Conversion(target.typ, t).Route > convert.Deref:
		f.refuse("the func would have to convert "+typedesc.WithArticle(target.typ)+" to "+t.String(), "let it return the bean's own type")
	}
	return target.constant
}

func (f *function) injectMethods() {
	for _, injected := range f.u.Injected {
		s, kind := injected.Field.Type.Signature(), "lookup-method"
		if injected.Replaced {
			kind = "replaced-method"
		}
		f.at(injected.Pos, wording.Part(kind, injected.Need.Member))
		if !f.canSpellSignature(s) {
			f.name(injected.Field.Type)
			continue
		}
		m := injectedFunc{function: f, Signature: s, ctx: "ctx"}
		for range s.Params() {
			m.params = append(m.params, f.local("arg"))
		}
		names := m.params
		if s.TakesContext() {
			names = slices.Concat([]string{"ctx"}, names)
		} else {
			m.ctx = f.std("context", "TODO") + "()"
		}
		body := m.lookUp
		if injected.Replaced {
			body = m.replace
		}
		text := fmt.Sprintf("func%s {\n%s\n}", f.spellSignature(s, names), body(injected.Need))
		f.set(analysis.Property{Path: []analysis.Step{{Member: injected.Field}}}, operand{code: text})
	}
}

// injectedFunc is the func of a lookup-method or a replaced-method.
type injectedFunc struct {
	*function
	typedesc.Signature
	ctx    string
	params []string
}

func (m injectedFunc) get(t string, constant string) string {
	return fmt.Sprintf("%s[%s](%s, app.Container, %s)", m.compiled("Lookup"), t, m.ctx, constant)
}

func (m injectedFunc) lookUp(need *analysis.Need) string {
	if m.params != nil {
		m.refuse("its arguments would choose a constructor on each call", "let a bean's method make the instances, and give that with <go:method>")
	}
	get := m.get(m.spell(m.Out[0]), m.fetchedLater(need, m.Out[0]))
	if m.ReturnsError() {
		return "return " + get
	}
	bean := m.local("bean")
	return fmt.Sprintf("%s, err := %s\n%s\nreturn %[1]s", bean, get, m.check())
}

// check returns err if the func can, and else panics.
func (m injectedFunc) check() string {
	if m.ReturnsError() {
		return "if err != nil {\n" + m.leave("err") + "\n}"
	}
	return "if err != nil {\npanic(err)\n}"
}

// leave returns zero values, and an error if the func has one.
func (m injectedFunc) leave(err string) string {
	results := mapped(m.Results(), func(t typedesc.Type) string { return m.zero(t).code })
	if m.ReturnsError() {
		results = append(results, err)
	}
	return "return " + strings.Join(results, ", ")
}

func (m injectedFunc) replace(need *analysis.Need) string {
	replacer, result := m.local("replacer"), m.local("result")
	lines := []string{replacer + ", err := " + m.get(m.beans("MethodReplacer"), m.fetchedLater(need, typedesc.For[any]())), m.check()}
	invocation := fmt.Sprintf("%s.ReimplementMethod(%s, %q, []any%s)", replacer, m.self, need.Member, braces(m.params))
	switch results := m.Results(); len(results) {
	case 0:
		lines = append(lines, "_, err = "+invocation, m.check(), m.leave("nil"))
	case 1:
		typed := m.local("typed")
		lines = append(lines, result+", err := "+invocation, m.check(), fmt.Sprintf("if %s == nil {\n%s\n}", result, m.leave("nil")),
			fmt.Sprintf("%s, err := %s[%s](%s)", typed, m.values("Convert"), m.spell(results[0]), result), m.check(), "return "+typed)
		if m.ReturnsError() {
			lines[len(lines)-1] += ", nil"
		}
	default:
		m.refuse("the func has several results", "give the field a method of another bean, with <go:method>")
	}
	return strings.Join(lines, "\n")
}

// methodValue writes a <go:method>.
func (f *function) methodValue(v *analysis.Value) operand {
	op := operand{code: f.methodOf(v.Items[0], v.Method.Name), typ: v.To}
	switch kind := v.To.Kind(); {
	case kind == reflect.Slice && v.To.Elem().Kind() != reflect.Slice && v.To.Elem().Kind() != reflect.Pointer:
		op.code = f.name(v.To) + "{" + op.code + "}"
	case kind != reflect.Func && kind != reflect.Interface:
		f.refuse("a method would have to be converted to "+v.To.String(), "let it take a func")
	}
	return op
}

// methodOf refers to a method of another bean. Those of a <go:context> are the container's.
func (f *function) methodOf(receiver *analysis.Value, method string) string {
	code := f.receiver(receiver, method)
	if isContext(receiver.Need.Bean) && (method == "RequestScope" || method == "HealthHandler") {
		return call(f.std(compiledPackage+"/web", "Of"), code) + "." + method
	}
	return code + "." + method
}

// checkContextUse lets a bean have those methods of a <go:context> that a compiled container has too.
func (f *function) checkContextUse(need *analysis.Need, used use) {
	shared := []string{"RequestScope", "HealthHandler", "BeginRequest", "Publish", "Running", "Wait", "Close", "Shutdown"}
	if used.method == nil || !slices.Contains(shared, used.method.Name) {
		f.program.refuse(f.u.Bean, need.Pos, asksForContainer, "give it one of these methods, with <go:method> or factory-method: "+strings.Join(shared, ", "))
	}
}
