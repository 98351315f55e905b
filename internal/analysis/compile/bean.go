package compile

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// build writes the steps of one bean, in the interpreter's order.
func (f *function) build() {
	u := f.u
	f.noteUses()
	switch {
	case makesProxy(u.Bean):
		f.proxyFactory()
		return
	case isTransactionAdvice(u.Bean):
		f.transactionAdvice()
		return
	case u.Helper != "":
		f.helperProduct()
	case u.Maker == nil || f.isRefused(u):
		return
	default:
		f.instantiate()
		if !u.isAdvisedLast() {
			f.keep()
		}
		f.injectMethods()
		f.populate()
		for i := range u.Calls {
			f.call(i)
		}
		f.initialize()
		f.manage()
		if u.isAdvisedLast() {
			f.keep()
		}
	}
	f.line("return %s, nil", f.result)
}

func (f *function) instantiate() {
	maker := f.u.Maker
	f.self = f.local(f.u.shortName())
	f.beginPart(definition.ByConstructor, 0)
	if f.later {
		f.queue = needsOf(maker.Args)
	} else if f.u.again != "" {
		f.line("if app.%[1]s.Load() { // as in Spring, only the first gets its arguments in the order of the file\nreturn %[1]s(ctx, app, b)\n}", f.u.again)
	}
	f.at(maker.Pos, maker.Func.Name)
	if typedesc.Indirect(f.u.typ).PkgPath() == txPackage && maker.Func.Decl == nil {
		f.constructTx(maker)
		return
	}
	switch maker.Kind {
	case analysis.CallNew, analysis.CallConversion:
		f.construct(maker)
	case analysis.CallMethod:
		f.callMaker(f.invocation(func() string { return f.methodOf(maker.Receiver, maker.Func.Name) }, maker))
	default:
		f.callMaker(f.invocation(func() string { return f.funcName(maker.Func) }, maker))
	}
	if !makesNilable(maker) {
		return
	}
	if def := f.u.Definition; len(def.Properties)+len(def.Calls) > 0 {
		f.line("if %s == nil {\nreturn nil, b.FailNil()\n}", f.self)
	} else if f.hasSteps() || !f.canSpell(f.u.typ) || f.u.scope == beans.ScopePrototype {
		f.line("if %s == nil {\nreturn nil, nil\n}", f.self)
	}
}

// hasSteps reports whether anything is done with the instance.
func (f *function) hasSteps() bool {
	u := f.u
	for _, callback := range []*analysis.Callback{u.PostConstruct, u.Ready, u.Start, u.Run, u.Stop, u.Health, u.PreDestroy} {
		if callback != nil {
			return true
		}
	}
	return len(u.Injected)+len(u.Properties)+len(u.Aware)+len(u.Init)+len(u.Destroy) > 0 || f.isExposed() || u.isAdvised()
}

// construct writes one of the constructors that the language gives a type.
func (f *function) construct(maker *analysis.Call) {
	made := maker.Func.Out[0]
	t, code := typedesc.Indirect(made), ""
	if made.Name() != "" {
		t = made
	}
	f.hint = "value"
	args := mapped(maker.Args, func(v *analysis.Value) string { return f.exact(f.value(v)).code })
	f.fetchPart()
	switch kind := t.Kind(); {
	case maker.Func.Name == match.Make:
		code = call("make", f.name(t), args[0])
	case len(args) > 0 && (args[0] != "nil" || kind != reflect.Map && kind != reflect.Chan):
		code = f.converted(t, args[0])
	case kind == reflect.Map || kind == reflect.Chan:
		code = call("make", f.name(t))
	case t != made:
		code = f.name(t)
	default:
		f.line("var %s %s", f.self, f.name(t))
		return
	}
	if t != made {
		code = call("new", code)
	}
	f.line("%s := %s", f.self, code)
}

// callMaker writes the call of a constructor or factory method, with its cleanup and its error.
func (f *function) callMaker(code string) {
	fn := f.u.Maker.Func
	made, kind := f.self, fn.Out[0].Kind()
	if kind == reflect.Struct {
		made = f.local("made")
	}
	results, cleanup := []string{made}, ""
	if match.ReturnsCleanup(fn) {
		cleanup = f.local("cleanup")
		results = append(results, cleanup)
	}
	f.line("%s", f.checked(effect{code: code, Signature: fn.Signature, kept: results, chained: fn.Out[0]}, f.failure))
	if cleanup != "" {
		f.callsBack = true
		f.line("b.Cleanup(func(ctx %s) error {\nif %s == nil {\nreturn nil\n}\n%s\n})",
			f.contextType(), cleanup, f.callbackBody(effect{code: f.apply(cleanup, fn.Out[1].Signature(), nil, false), Signature: fn.Out[1].Signature()}))
	}
	switch kind {
	case reflect.Struct:
		f.line("%s := &%s", f.self, made)
	case reflect.Interface:
		f.line("%[1]s = %[2]s(%[1]s)", f.self, f.compiled("Instance"))
	}
}

// keep puts the instance, or its proxy, where the beans that need it look for it.
func (f *function) keep() {
	f.advise()
	if f.u.hasField() && !f.processed {
		f.line("app.%s = %s", f.u.selector, f.result)
	}
	if f.isExposed() && !f.u.isAdvisedLast() {
		f.line("b.Expose(%s)", f.result)
	}
}

// isExposed reports whether a singleton may be asked for while it is being built. A func that fetches
// beans may have been handed to anyone.
func (f *function) isExposed() bool {
	return f.u.isSingleton() && f.u.Helper == "" && (f.u.recursive || f.fetchers)
}

// call writes a <go:call>.
func (f *function) call(i int) {
	c, written := &f.u.Calls[i], f.u.Definition.Calls[i]
	f.beginPart(definition.ByCall, i)
	f.at(c.Pos, wording.Part("call", cmp.Or(written.Func, written.Method)))
	f.perform(f.invocation(func() string {
		if c.Kind == analysis.CallMethod {
			return f.self + "." + c.Func.Name
		}
		return f.funcName(c.Func)
	}, c), c.Func.Signature)
}

// funcName refers to a package's function.
func (f *function) funcName(fn *catalog.Func) string {
	if fn.Decl == nil {
		f.refuse("the function "+fn.Name+" is built into the interpreter", "name a Go function, or write the value itself")
		return "nil"
	}
	name := f.declared(fn.Decl)
	for _, arg := range fn.TypeArgs {
		if !f.canSpell(arg) {
			f.name(arg)
		}
	}
	if fn.TypeArgs != nil {
		name += "[" + strings.Join(mapped(fn.TypeArgs, f.standIn), ", ") + "]"
	}
	return name
}

// declared refers to what a package declares.
func (f *function) declared(decl *typedesc.Decl) string {
	if !f.sees(decl.PkgPath, decl.PkgName, decl.Name) {
		f.refuse(fmt.Sprintf("the generated file may not import %s", decl.PkgPath), "write the file into a package that may, with beanrun compile -o")
	}
	return f.qualified(decl.PkgPath, decl.PkgName, decl.Name)
}
