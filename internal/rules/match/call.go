package match

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// FuncCall returns the functions that a <go:call func> names, and its arguments behind one that stands
// for the bean.
func FuncCall(classes catalog.Stack, call *beans.Call) (Makers, []beans.Arg, error) {
	owner, name := catalog.Split(call.Func)
	switch {
	case call.Method != "":
		return Makers{}, nil, fault.New(fault.ErrBadDefinition, "a call has either a method or a function, not both")
	case owner == "" || name == "":
		return Makers{}, nil, fault.New(fault.ErrNoSuchMethod, "%q is not the qualified name of a function", call.Func).
			Hint(`write its package and name, as in "log/slog.SetDefault"; method="..." calls a method of the bean`)
	}
	funcs, err := classes.Funcs(owner, name)
	if err != nil {
		return Makers{}, nil, err
	}
	fitting := slices.DeleteFunc(slices.Clone(funcs), func(f *catalog.Func) bool { return !takes(f, len(call.Args)+1, false) })
	if len(fitting) == 0 {
		return Makers{}, nil, fault.New(fault.ErrNoSuchMethod, "%s does not take the bean and %s after it", funcs[0].Name, count(len(call.Args))).
			Hint("there is " + Describe(funcs[0]))
	}
	args := slices.Concat([]beans.Arg{{Indexed: true, Pos: call.Pos}}, InOrder(call.Args))
	for i := 1; i < len(args); i++ {
		args[i].Index++
	}
	return Makers{Funcs: fitting, Kind: fault.ErrNoSuchMethod}, args, nil
}
