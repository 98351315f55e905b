package compile

import (
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
)

// invocation writes the arguments of a call, and returns the call itself.
func (f *function) invocation(callee func() string, c *analysis.Call) string {
	pos, what := f.pos, f.what
	moveTo := func(i int) *analysis.Value {
		if f.hint = "arg"; i < len(c.Func.ParamNames) && len(c.Func.ParamNames[i]) > 1 {
			f.hint = c.Func.ParamNames[i]
		}
		f.at(c.Args[i].Pos, "argument "+strconv.Itoa(i+1))
		return c.Args[i]
	}
	if c != f.u.Maker || !f.later {
		for _, i := range c.Written {
			f.resolve(moveTo(i))
		}
	}
	operands := make([]operand, len(c.Args))
	for i := range c.Args {
		operands[i] = f.given(moveTo(i))
	}
	f.fetchPart()
	if c == f.u.Maker && f.u.again != "" && !f.later {
		f.line("app.%s.Store(true)", f.u.again)
	}
	f.at(pos, what)
	return f.apply(callee(), c.Func.Signature, operands, c.Packed)
}

// resolve gets the beans in a value and evaluates its expressions, and leaves the rest to f.value.
func (f *function) resolve(v *analysis.Value) {
	switch {
	case v.Kind == analysis.ExpressionValue:
		f.evaluated[v] = f.expression(v)
	case v.Need != nil:
		if slices.Contains(f.queue, v.Need) {
			f.bean(v.Need)
		}
	default:
		for i, item := range v.Items {
			if v.Keys != nil {
				f.resolve(v.Keys[i])
			}
			f.resolve(item)
		}
	}
}

// needsOf lists the beans that some values get at once.
func needsOf(values []*analysis.Value) (needs []*analysis.Need) {
	for _, whole := range values {
		whole.Walk(func(v *analysis.Value) {
			if v.Need != nil && !v.Need.Deferred {
				needs = append(needs, v.Need)
			}
		})
	}
	return needs
}

// changesOrder reports whether the first instance of a unit runs the application's code for its arguments
// in another order than the later ones, which go by the parameters.
func (p *program) changesOrder(u *unit) bool {
	c := u.Maker
	if u.scope == beans.ScopeSingleton || u.Helper != "" || c == nil || c.Kind != analysis.CallFunc || p.isRefused(u) {
		return false
	}
	first := slices.Clone(c.Written)
	for i := range c.Args {
		if !slices.Contains(c.Written, i) {
			first = append(first, i)
		}
	}
	return !slices.IsSorted(slices.DeleteFunc(first, func(i int) bool { return !p.runsCode(u, c.Args[i]) }))
}

// runsCode reports whether getting a value may do so every time.
func (p *program) runsCode(u *unit, whole *analysis.Value) (runs bool) {
	whole.Walk(func(v *analysis.Value) { runs = runs || v.Kind == analysis.ExpressionValue })
	return runs || slices.ContainsFunc(needsOf([]*analysis.Value{whole}), func(need *analysis.Need) bool {
		target := p.target(u, need)
		return target != nil && (!target.isSingleton() || target.isFactory())
	})
}
