package compile

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// effect is a call of which some results are dropped, but not a failure among them.
type effect struct {
	code string
	typedesc.Signature
	// kept has the variables for the first results, which are not looked at. One may be "_".
	kept []string
	// chained is the type of a result that is only there for chaining calls.
	chained typedesc.Type
	verdict bool // false is a failure
}

func (e effect) tells(t typedesc.Type) bool {
	return t != e.chained && (match.IsError(t) || match.HasErr(t)) || e.verdict && match.IsVerdict(t)
}

// checked writes the call and its checks. Leave writes the statement that returns an error.
func (f *function) checked(e effect, leave func(err string) string) string {
	names, checks := slices.Clone(e.kept), ""
	for _, t := range e.Results()[len(e.kept):] {
		if !e.tells(t) {
			names = append(names, "_")
			continue
		}
		name := f.local("result")
		if names = append(names, name); match.IsVerdict(t) {
			checks += fmt.Sprintf("\nif !%s {\n%s\n}", name, leave(fmt.Sprintf("%s(%q)", f.std("errors", "New"), f.what+" returned false")))
		} else {
			checks += fmt.Sprintf("\nif err := %s(%s); err != nil {\n%s\n}", f.compiled("FailureIn"), name, leave("err"))
		}
	}
	declares := slices.ContainsFunc(names, func(name string) bool { return name != "_" })
	switch list := strings.Join(names, ", "); {
	case e.ReturnsError() && declares:
		return fmt.Sprintf("%s, err := %s\nif err != nil {\n%s\n}%s", list, e.code, leave("err"), checks)
	case e.ReturnsError():
		return fmt.Sprintf("if %s := %s; err != nil {\n%s\n}", strings.Join(append(names, "err"), ", "), e.code, leave("err"))
	case declares:
		return list + " := " + e.code + checks
	default:
		return e.code
	}
}

// perform writes a call that is made for its effect on the bean.
func (f *function) perform(code string, s typedesc.Signature) {
	f.line("%s", f.checked(effect{code: code, Signature: s, chained: f.u.typ}, f.failure))
}

// callbackBody makes a call, and returns the failure that its results tell of.
func (f *function) callbackBody(e effect) string {
	if e.ReturnsError() && len(e.Out) == 1 {
		return "return " + e.code
	}
	return f.checked(e, returning) + "\nreturn nil"
}

func returning(err string) string { return "return " + err }

// stageBody is callbackBody for the method of a stage. A service's first result is its own affair.
func (f *function) stageBody(stage, code string, s typedesc.Signature) string {
	e := effect{code: code, Signature: s, chained: f.u.typ, verdict: stage == "Health"}
	if len(s.Results()) == 0 || stage != "Start" && stage != "Stop" && !strings.HasPrefix(stage, "Run") {
		return f.callbackBody(e)
	}
	if e.kept, e.chained = []string{"_"}, s.Out[0]; stage != "Stop" {
		return f.callbackBody(e)
	}
	stopping, await := f.local("stopping"), ""
	switch t := s.Out[0]; {
	case t.AssignableTo(typedesc.For[context.Context]()):
		if await = "return " + call(f.compiled("Await"), stopping+".Done()"); typedesc.Nilable(t) {
			await = fmt.Sprintf("if %s == nil {\nreturn nil\n}\n%s", stopping, await)
		}
	case t.Kind() == reflect.Chan && !strings.HasPrefix(t.String(), "chan<-"):
		await = "return " + call(f.compiled("Await"), stopping)
	default:
		return f.callbackBody(e)
	}
	e.kept[0] = stopping
	return f.checked(e, returning) + "\n" + await
}
