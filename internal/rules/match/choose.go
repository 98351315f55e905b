package match

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Supplier connects Choose to values of type V: real ones in the factory, descriptions in the checker.
type Supplier[V any] interface {
	// Fits reports whether a value is of the type without parsing or wrapping; see Fits.
	Fits(value V, to typedesc.Type) bool
	Convert(value V, to typedesc.Type) (V, error)
	// Autowire finds the bean for a parameter. If mayBeEmpty is set, a slice or map without any
	// match is empty and no error.
	Autowire(name string, to typedesc.Type, mayBeEmpty bool) (V, error)
}

// Fits is the rule behind Supplier.Fits for a value of a known type.
func Fits(from, to typedesc.Type) bool {
	return from.AssignableTo(to) || from.Kind() == reflect.Pointer && to.Kind() == reflect.Struct && from.Elem().AssignableTo(to)
}

// Call is a set of arguments in search of a function.
type Call[V any] struct {
	Rules    convert.Rules
	Supplier Supplier[V]
	Args     []beans.Arg // for their index, name and type
	Values   []V         // one for each of Args
	Autowire bool        // parameters without an argument are autowired
}

// InOrder ties plain arguments to their places, for a call that is written as it would be in Go. Without
// it they follow Spring's rule for <constructor-arg>, by which a value that fits an earlier parameter
// overtakes one that needs converting. If any has an index, a name or a type, they are left as they are.
func InOrder(args []beans.Arg) []beans.Arg {
	placed := slices.Clone(args)
	for i := range placed {
		if !isPlain(&placed[i]) {
			return args
		}
		placed[i].Index, placed[i].Indexed = i, true
	}
	return placed
}

func isPlain(arg *beans.Arg) bool { return !arg.Indexed && arg.Name == "" && arg.Type == "" }

// Choice is a function and what to call it with.
type Choice[V any] struct {
	Func *catalog.Func
	// Values are converted, one for each parameter after the context. The variadic parameter has
	// one slice if Packed is set, and otherwise any number of elements.
	Values []V
	Packed bool
	// Sources gives for each value the index of its argument, or Autowired.
	Sources []int
	weight  int
}

// Autowired is the source of a value that no argument gave.
const Autowired = -1

// ParamType returns the type that the i-th value has.
func (c *Choice[V]) ParamType(i int) typedesc.Type {
	params := c.Func.Params()
	if last := len(params) - 1; c.Func.Variadic && i >= last && !c.Packed {
		return params[last].Elem()
	}
	return params[i]
}

// Choose picks as Spring does: the function with the most parameters that can all be given a value,
// and among equals the one whose types are closest to the arguments'. Fallbacks come after all others.
func (c Call[V]) Choose(makers Makers) (*Choice[V], error) {
	needed := len(c.Args)
	for _, arg := range c.Args {
		if arg.Indexed {
			needed = max(needed, arg.Index+1)
		}
	}
	var best *Choice[V]
	var refusals []refusal
	for _, f := range byGreed(makers.Funcs, needed) {
		if best != nil && (f.Fallback != best.Func.Fallback || greed(f, needed) < greed(best.Func, needed)) {
			break
		}
		if !takes(f, needed, c.Autowire) {
			continue
		}
		b, err := c.place(f, false)
		var sources []int
		if err == nil {
			sources, err = b.Sources, b.fill(len(makers.Funcs) == 1)
		}
		switch {
		case isFatal(err):
			return nil, err
		case err != nil:
			refusals = append(refusals, refusal{f, sources, err})
		case best == nil || b.weight < best.weight:
			best = &b.Choice
		}
	}
	if best != nil {
		return best, nil
	}
	return c.chooseConverting(makers, needed, refusals)
}

// chooseConverting gives refused functions a second try, in which the arguments go to the parameters
// that they convert to and only the others are autowired. It comes last, since Spring has no such rule.
func (c Call[V]) chooseConverting(makers Makers, needed int, refusals []refusal) (*Choice[V], error) {
	for i := range refusals {
		r := &refusals[i]
		if _, beanFailed := errors.AsType[*beans.Error](r.err); beanFailed || !c.Autowire {
			continue
		}
		b, err := c.place(r.f, true)
		if err != nil || slices.Equal(b.Sources, r.sources) {
			continue
		}
		if r.err = b.fill(len(makers.Funcs) == 1); r.err == nil {
			return &b.Choice, nil
		} else if isFatal(r.err) {
			return nil, r.err
		}
	}
	return nil, explain(makers, needed, refusals)
}

func fixedParams(f *catalog.Func) int {
	if f.Variadic {
		return len(f.Params()) - 1
	}
	return len(f.Params())
}

func takes(f *catalog.Func, args int, autowire bool) bool {
	return (args <= fixedParams(f) || f.Variadic) && (args >= fixedParams(f) || autowire)
}

func greed(f *catalog.Func, args int) int {
	if f.Variadic {
		return max(fixedParams(f), args)
	}
	return fixedParams(f)
}

func byGreed(funcs []*catalog.Func, args int) []*catalog.Func {
	if len(funcs) == 1 {
		return funcs
	}
	return slices.SortedStableFunc(slices.Values(funcs), func(a, b *catalog.Func) int {
		switch {
		case a.Fallback == b.Fallback:
			return greed(b, args) - greed(a, args)
		case a.Fallback:
			return 1
		default:
			return -1
		}
	})
}

func isFatal(err error) bool {
	return err != nil && (errors.Is(err, fault.ErrClosed) || errors.Is(err, fault.ErrCanceled) || errors.Is(err, fault.ErrLimit))
}

// refusal is why a function with a suitable number of parameters was not taken.
type refusal struct {
	f       *catalog.Func
	sources []int // nil if the arguments could not be placed
	err     error
}

// misfit is a refusal for how the arguments are indexed, named or typed, not for their values.
type misfit struct{ reason, hint string }

func (m misfit) Error() string { return m.reason }

func explain(makers Makers, args int, refusals []refusal) error {
	if own := slices.DeleteFunc(slices.Clone(refusals), func(r refusal) bool { return r.f.Fallback }); len(own) > 0 {
		refusals = own
	}
	if len(refusals) > 0 {
		last := refusals[len(refusals)-1].err
		_, isMisfit := last.(misfit) //nolint:errorlint // made here, never wrapped
		if !isMisfit && (len(refusals) == 1 || !errors.Is(last, fault.ErrConversion)) {
			return last
		}
	}
	problem := fault.New(makers.Kind, "no constructor of %s takes %s", madeBy(makers), count(args))
	if errors.Is(makers.Kind, fault.ErrNoSuchMethod) {
		problem.Message = fmt.Sprintf("%s does not take %s", makers.Funcs[0].Name, count(args))
	}
	for _, r := range refusals {
		problem = problem.Hint(Describe(r.f) + ": " + r.err.Error())
		if m, ok := errors.AsType[misfit](r.err); ok {
			problem = problem.Hint(m.hint)
		}
	}
	if len(refusals) > 0 {
		problem.Message = problem.Message[:len(problem.Message)-len(count(args))] + "these arguments"
		return problem
	}
	const most = 6
	for _, f := range makers.Funcs[:min(len(makers.Funcs), most)] {
		if f.Name == New {
			problem = problem.Hint("without a registered constructor it is built with new, and takes its values as properties")
		} else {
			problem = problem.Hint("there is " + Describe(f))
		}
	}
	if args == 0 {
		problem = problem.Hint(makers.Hint)
	}
	return problem
}

func madeBy(makers Makers) string {
	if results := makers.Funcs[0].Results(); len(results) > 0 {
		return results[0].String()
	}
	return makers.Funcs[0].Name
}

func count(args int) string {
	if args == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", args)
}
