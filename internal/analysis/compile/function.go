package compile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// function is the function of one unit being written.
type function struct {
	*program
	u       *unit
	later   bool // it is the unit's function for later instances
	body    strings.Builder
	locals  map[string]bool
	self    string // the variable that holds the instance
	result  string // the one that holds what others get: the instance, or its proxy
	runArgs []operand
	// interceptors has the variable for each expression of advice, and parameters those of its funcs.
	interceptors, parameters map[string]string

	// pos and what say which part of the bean is being written, for errors and refusals.
	pos  beans.Position
	what string

	fetching
}

// operand is a Go expression that has no effect, and cannot fail.
type operand struct {
	code string
	typ  typedesc.Type
	// untyped is set for a constant or nil that has yet to take typ.
	untyped bool
	// loose is set if the expression is an interface that holds a typ, which the file cannot name.
	loose bool
	// mayBeNil is set for a bean that may be a nil pointer or func, which stands for null.
	mayBeNil bool
	// changing is set for a package's variable or a field, which has yet to be read.
	changing bool
	// temporary is set for a variable that nothing else uses.
	temporary bool
}

// functions writes a unit's function, and the one for its later instances if that is another.
func (p *program) functions(u *unit) string {
	if !p.changesOrder(u) {
		return p.function(u, false)
	}
	u.again = p.file.Declare(u.builder + "Again")
	p.imported[u.again] = true
	return p.function(u, false) + p.function(u, true)
}

// function starts afresh if it has had to import a package, since a variable may have taken the name.
func (p *program) function(u *unit, later bool) string {
	name, description := u.builder, u.description()
	if later {
		name, description = u.again, "the later instances of "+description
	}
	for {
		known := len(p.imported)
		f := &function{program: p, u: u, later: later, locals: map[string]bool{}, pos: u.Written.Pos}
		f.interceptors, f.parameters = map[string]string{}, map[string]string{}
		header := fmt.Sprintf("\n// %s builds %s, at %s.\nfunc %[1]s(ctx %[4]s, app *%s, b *%s) (any, error) {\n",
			name, inComment(description), inComment(p.place(u.Written.Pos)), p.contextType(), p.appType, p.compiled("Build"))
		if f.build(); len(p.imported) == known {
			return header + f.body.String() + "}\n"
		}
	}
}

func (u *unit) description() string {
	switch quoted := strconv.Quote(u.name); {
	case u.holder != nil:
		return "an inner bean of " + strconv.Quote(u.holder.name)
	case u.scope == beans.ScopePrototype:
		return "the prototype " + quoted
	case u.scope == beans.ScopeRequest:
		return "the request's " + quoted
	default:
		return quoted
	}
}

// line writes a statement.
func (f *function) line(format string, args ...any) {
	f.flush()
	fmt.Fprintf(&f.body, format+"\n", args...)
}

// local reserves the name of a variable.
func (f *function) local(wanted string) string {
	taken := func(name string) bool {
		return f.locals[name] || f.imported[name] || isReserved(name) || slices.Contains(fixedLocals, name)
	}
	if wanted = unexported(wanted); taken(wanted) && !f.locals[wanted] {
		wanted = "the" + exported(wanted)
	}
	name := free(wanted, taken)
	f.locals[name] = true
	return name
}

// at moves on to another part of the bean.
func (f *function) at(pos beans.Position, what string) {
	if f.what = what; pos != (beans.Position{}) {
		f.pos = pos
	}
}

// failure writes the statement that returns an error, placed in the part at hand.
func (f *function) failure(err string) string {
	return "return nil, " + call("b.Fail", strconv.Quote(f.place(f.pos)), strconv.Quote(f.what), err)
}

// failIf writes a check that fails with one of the kinds of package beans.
func (f *function) failIf(condition, kind, message string) {
	f.line("if %s {\n%s\n}", condition, f.failure(fmt.Sprintf("&%s{Kind: %s, Message: %q}", f.beans("Error"), f.beans(kind), message)))
}

// do writes a call for its effect.
func (f *function) do(code string, s typedesc.Signature) {
	if s.ReturnsError() {
		f.line("if %serr := %s; err != nil {\n%s\n}", strings.Repeat("_, ", len(s.Results())), code, f.failure("err"))
	} else {
		f.line("%s", code)
	}
}

// define writes a new variable, and returns its name. If the expression can fail, it also gives an error.
func (f *function) define(name, code string, canFail bool) string {
	if name = f.local(name); canFail {
		f.line("%s, err := %s\nif err != nil {\n%s\n}", name, code, f.failure("err"))
	} else {
		f.line("%s := %s", name, code)
	}
	return name
}

// temporary is define for an operand.
func (f *function) temporary(t typedesc.Type, code string, canFail bool) operand {
	return operand{code: f.define(f.hint, code, canFail), typ: t, temporary: true}
}

// apply returns a call with these operands after its context, if it takes one.
func (f *function) apply(callee string, s typedesc.Signature, operands []operand, packed bool) string {
	var args []string
	if s.TakesContext() {
		args = append(args, "ctx")
	}
	for _, op := range operands {
		if op.loose {
			op.code = call(f.compiled("Like"), f.parameterOf(callee, s, len(args), packed), op.code)
		}
		args = append(args, op.code)
	}
	if packed {
		args[len(args)-1] += "..."
	}
	return call(callee, args...)
}

func (f *function) refuse(reason, cure string) {
	if f.what != "" {
		reason = f.what + ": " + reason
	}
	f.program.refuse(f.u.Bean, f.pos, reason, cure)
}
