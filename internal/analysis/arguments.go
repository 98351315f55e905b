package analysis

import (
	"errors"
	"reflect"
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// arguments resolves the indexed ones first, as the factory does.
func (r resolution) arguments(args []beans.Arg) []*Value {
	all := make([]*Value, len(args))
	for _, indexed := range [...]bool{true, false} {
		for i, arg := range args {
			if arg.Indexed != indexed {
				continue
			}
			if r.what = wording.Part("argument", arg.Name); arg.Name == "" {
				r.what += " " + strconv.Itoa(i+1)
			}
			all[i] = r.movedTo(arg.Pos).resolve(arg.Value)
		}
	}
	return all
}

// choose picks among functions, and reports every argument that keeps it from that. The call then has no Func.
func (r resolution) choose(makers match.Makers, args []beans.Arg, values []*Value, autowiring bool) Call {
	s := &supplier{resolution: r, excused: map[attempt]bool{}}
	call := match.Call[*Value]{Rules: r.rules, Supplier: s, Args: args, Values: values, Autowire: autowiring}
	for {
		choice, err := s.try(call, makers)
		if err == nil {
			return s.settle(call, makers, choice)
		}
		what, _, cause := match.Unpack(r.what, err)
		at := r.about(what)
		at.secrets = secretArguments(makers, what, values)
		failed, known := s.failures[cause]
		if !known {
			r.reportNoFit(at, err, s.ofBean)
			return Call{Pos: r.pos}
		}
		for _, misfit := range failed.errs {
			r.report(at.doubted(failed.doubt), &match.ParamError{What: what, Err: misfit})
		}
		s.excused[failed.attempt] = true
	}
}

func (r resolution) reportNoFit(at site, err error, ofBean bool) {
	if problem, ok := errors.AsType[*fault.Problem](err); ok && ofBean {
		problem.Cause = errOfBean
	}
	if !r.bean.damaged { // else the reader may have dropped an argument
		r.report(at, err)
	}
}

// secretArguments returns the texts to hide in a failure of one parameter or, without what, of any.
func secretArguments(makers match.Makers, what string, values []*Value) []string {
	all := redact.IsSecret(what) || what == "" &&
		slices.ContainsFunc(makers.Funcs, func(f *catalog.Func) bool { return slices.ContainsFunc(f.ParamNames, redact.IsSecret) })
	var secrets []string
	for _, v := range values {
		secrets = append(secrets, v.texts(all)...)
	}
	return secrets
}

func scrubProblem(err error, secrets []string) {
	if problem, ok := errors.AsType[*fault.Problem](err); ok {
		problem.Message = redact.Scrub(problem.Message, secrets)
	}
}

// supplier is the match.Supplier for described values. A failure that has been reported is excused
// from then on, so that another try gets to the next.
type supplier struct {
	resolution
	unknownFits bool
	noBeans     bool     // autowiring finds nothing
	ofBean      bool     // a bean was of the wrong type
	wired       []*Value // what the latest try has autowired
	excused     map[attempt]bool
	failures    map[error]failure // by the first error
}

// attempt is a conversion of an argument or, without one, the autowiring of a parameter.
type attempt struct {
	arg  *Value
	name string
	to   typedesc.Type
}

type failure struct {
	attempt
	errs  []error
	doubt string
}

// try fails only if the arguments fit nothing wherever the unknown ones belong.
func (s *supplier) try(call match.Call[*Value], makers match.Makers) (*match.Choice[*Value], error) {
	s.unknownFits, s.wired = false, nil
	choice, err := call.Choose(makers)
	if err != nil {
		s.unknownFits, s.wired = true, nil
		if other, otherErr := call.Choose(makers); otherErr == nil {
			return other, nil
		}
	}
	return choice, err
}

// settle notes what a choice needs, and whether a container may make another.
func (s *supplier) settle(call match.Call[*Value], makers match.Makers, choice *match.Choice[*Value]) Call {
	r, wired := s.resolution, s.wired
	if s.mayChooseOtherwise(call, makers, choice) {
		r.bean.lacks(OfMaker, r.pos, "the type of an argument decides which function or parameter takes it, and is not known")
	}
	if s.noBeans = true; wired != nil && len(makers.Funcs) > 1 {
		_, err := s.try(call, makers)
		r.unsure = err == nil // a loop would only make the factory fall back on a function that needs no bean
	}
	for _, v := range wired {
		r.needWired(v)
	}
	for i, v := range choice.Values {
		r.warnOfModes(v, choice.ParamType(i))
		v.To = choice.ParamType(i)
		if names := choice.Func.ParamNames; len(names) > 0 {
			nameTarget(v, names[min(i, len(names)-1)])
		}
	}
	return Call{Func: choice.Func, Args: choice.Values, Packed: choice.Packed, Written: inWrittenOrder(call.Args, choice.Sources), Pos: r.pos}
}

// inWrittenOrder lists the parameters that the arguments go to, in the order of resolution.arguments.
func inWrittenOrder(args []beans.Arg, sources []int) (parameters []int) {
	for _, indexed := range [...]bool{true, false} {
		for i, arg := range args {
			if parameter := slices.Index(sources, i); arg.Indexed == indexed && parameter >= 0 {
				parameters = append(parameters, parameter)
			}
		}
	}
	return parameters
}

// mayChooseOtherwise tries once more, with the arguments of unknown type fitting wherever they can.
func (s *supplier) mayChooseOtherwise(call match.Call[*Value], makers match.Makers, choice *match.Choice[*Value]) bool {
	vague, loose, settings := 0, 0, false
	for i, v := range call.Values {
		settings = settings || v.Kind == SettingValue
		if v.isVague() {
			if vague++; !call.Args[i].Indexed && call.Args[i].Name == "" {
				loose++
			}
		}
	}
	isRival := func(f *catalog.Func) bool {
		return f != choice.Func && f.Fallback == choice.Func.Fallback && len(f.Params()) == len(choice.Func.Params())
	}
	switch {
	case (vague > 0 || settings) && slices.ContainsFunc(makers.Funcs, isRival):
		return true
	case loose == 0:
		return false
	}
	s.unknownFits = true
	other, err := call.Choose(makers)
	return err == nil && (other.Func != choice.Func || !slices.Equal(other.Sources, choice.Sources))
}

func (s *supplier) fail(f failure) error {
	if len(f.errs) == 0 || s.excused[f.attempt] {
		return nil
	}
	if s.failures == nil {
		s.failures = map[error]failure{}
	}
	_, cause := convert.Blamed(f.errs[0])
	s.failures[cause], s.ofBean = f, s.ofBean || errors.Is(cause, errOfBean)
	return f.errs[0]
}

// Fits implements match.Supplier.
func (s *supplier) Fits(v *Value, to typedesc.Type) bool {
	switch v.Kind {
	case NullValue:
		return convert.TakesNull(to)
	case TextValue, SettingValue:
		return match.Fits(typedesc.For[string](), to)
	case ListValue, SetValue:
		_, err := convert.ListTarget(to, 0)
		return err == nil
	case MapValue:
		_, err := convert.MapTarget(to)
		return err == nil
	case MethodValue:
		return to.Kind() != reflect.Slice && to.Kind() != reflect.Pointer && methodMayFit(v.Method, to)
	default:
		untypedList := v.Type == typedesc.For[[]any]() && to.Kind() == reflect.Slice
		return untypedList || v.Type != nil && match.Fits(v.Type, to) || isOpenType(v.Type) && s.unknownFits
	}
}

// Convert implements match.Supplier.
func (s *supplier) Convert(v *Value, to typedesc.Type) (*Value, error) {
	return v, s.fail(failure{attempt: attempt{arg: v, to: to}, errs: s.misfits(v, to)})
}

// Autowire implements match.Supplier.
func (s *supplier) Autowire(name string, to typedesc.Type, mayBeEmpty bool) (*Value, error) {
	if s.noBeans {
		return nil, beans.ErrNoSuchBean
	}
	w := s.wire(s.bean, to, "", name)
	if _, isCollection := autowire.Element(to); w.err == nil || w.missing && mayBeEmpty && isCollection {
		s.wired = append(s.wired, w.value)
		return w.value, nil
	}
	return unknown(atFault), s.fail(failure{attempt{name: name, to: to}, []error{w.err}, w.doubt})
}
