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
func (r resolution) arguments(args []beans.Arg) []*argument {
	all := make([]*argument, len(args))
	for _, indexed := range [...]bool{true, false} {
		for i, arg := range args {
			if arg.Indexed != indexed {
				continue
			}
			if r.what = wording.Part("argument", arg.Name); arg.Name == "" {
				r.what += " " + strconv.Itoa(i+1)
			}
			all[i] = &argument{value: r.movedTo(arg.Pos).resolve(arg.Value)}
		}
	}
	return all
}

// argument is a given value, or the beans that are autowired for a parameter.
type argument struct {
	value
	wired []*bean
}

// choose picks among functions, and reports every argument that keeps it from that. It may return nil.
func (r resolution) choose(makers match.Makers, args []beans.Arg, values []*argument, autowiring bool) *match.Choice[*argument] {
	s := &supplier{resolution: r, excused: map[attempt]bool{}}
	call := match.Call[*argument]{Rules: r.rules, Supplier: s, Args: args, Values: values, Autowire: autowiring}
	for {
		choice, err := s.try(call, makers)
		if err == nil {
			if autowiring {
				s.buildWired(call, makers, choice)
			}
			r.warnOfModeArguments(choice)
			return choice
		}
		what, _, cause := match.Unpack(r.what, err)
		at := r.about(what)
		at.secrets = secretArguments(makers, what, values)
		failed, known := s.failures[cause]
		if !known {
			r.reportNoFit(at, err, s.ofBean)
			return nil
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
func secretArguments(makers match.Makers, what string, values []*argument) []string {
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
	noBeans     bool // autowiring finds nothing
	ofBean      bool // a bean was of the wrong type
	excused     map[attempt]bool
	failures    map[error]failure // by the first error
}

// attempt is a conversion of an argument or, without one, the autowiring of a parameter.
type attempt struct {
	arg  *argument
	name string
	to   typedesc.Type
}

type failure struct {
	attempt
	errs  []error
	doubt string
}

// try fails only if the arguments fit nothing wherever the unknown ones belong.
func (s *supplier) try(call match.Call[*argument], makers match.Makers) (*match.Choice[*argument], error) {
	s.unknownFits = false
	choice, err := call.Choose(makers)
	if err != nil {
		s.unknownFits = true
		if other, otherErr := call.Choose(makers); otherErr == nil {
			return other, nil
		}
	}
	return choice, err
}

// buildWired notes the autowired beans, unless a loop among them would only make the factory fall
// back on a function that needs none.
func (s *supplier) buildWired(call match.Call[*argument], makers match.Makers, choice *match.Choice[*argument]) {
	if s.noBeans = true; len(makers.Funcs) > 1 {
		if _, err := s.try(call, makers); err == nil {
			return
		}
	}
	for _, v := range choice.Values {
		for _, b := range v.wired {
			s.build(b)
		}
	}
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
func (s *supplier) Fits(v *argument, to typedesc.Type) bool {
	switch v.form {
	case nullForm:
		return convert.TakesNull(to)
	case textForm:
		return match.Fits(typedesc.For[string](), to)
	case listForm:
		_, err := convert.ListTarget(to, 0)
		return err == nil
	case mapForm:
		_, err := convert.MapTarget(to)
		return err == nil
	case typedForm:
		untypedList := v.typ == typedesc.For[[]any]() && to.Kind() == reflect.Slice
		return untypedList || match.Fits(v.typ, to) || isOpenType(v.typ) && s.unknownFits
	case methodForm:
		return to.Kind() != reflect.Slice && to.Kind() != reflect.Pointer && methodMayFit(v.method, to)
	default:
		return s.unknownFits
	}
}

// Convert implements match.Supplier.
func (s *supplier) Convert(v *argument, to typedesc.Type) (*argument, error) {
	return v, s.fail(failure{attempt: attempt{arg: v, to: to}, errs: s.misfits(v.value, to)})
}

// Autowire implements match.Supplier.
func (s *supplier) Autowire(name string, to typedesc.Type, mayBeEmpty bool) (*argument, error) {
	if s.noBeans {
		return nil, beans.ErrNoSuchBean
	}
	w := s.wire(s.bean, to, "", name)
	if _, isCollection := autowire.Element(to); w.err == nil || w.missing && mayBeEmpty && isCollection {
		return &argument{wired: w.beans}, nil
	}
	return new(argument), s.fail(failure{attempt{name: name, to: to}, []error{w.err}, w.doubt})
}
