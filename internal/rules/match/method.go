package match

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// The methods that the container calls on any bean that has them in a callback's shape.
const (
	AfterPropertiesSet          = "AfterPropertiesSet"
	AfterSingletonsInstantiated = "AfterSingletonsInstantiated"
	DestroyBean                 = "DestroyBean"
	StartBean                   = "StartBean"
	StopBean                    = "StopBean"
	CheckHealth                 = "CheckHealth"
)

// SetContext is the method by which a bean asks for its application context.
const SetContext = "SetApplicationContext"

// Method finds a method as a property is found: by its name, with a capital, or ignoring case.
func (s *Shape) Method(name string) (*typedesc.Method, error) {
	if m := cmp.Or(s.exact(name), s.exact(catalog.Capitalize(name))); m != nil {
		return m, nil
	}
	goNames := make([]string, len(s.methods))
	for i, m := range s.methods {
		goNames[i] = m.Name
	}
	if m := s.exact(catalog.MatchName(name, goNames)); m != nil {
		return m, nil
	}
	if name != catalog.Capitalize(name) {
		for i, goName := range goNames {
			goNames[i] = Decapitalize(goName)
		}
	}
	problem := fault.New(fault.ErrNoSuchMethod, "%s has no exported method %q", s.Type, name)
	if hint := suggest.Hint(name, goNames); hint != "" || len(goNames) == 0 {
		return nil, problem.Hint(hint)
	}
	return nil, problem.Hint("it has " + suggest.List(goNames))
}

func (s *Shape) exact(name string) *typedesc.Method {
	for i := range s.methods {
		if s.methods[i].Name == name {
			return &s.methods[i]
		}
	}
	return nil
}

// IsCallback reports whether the container can call a method unaided: it takes nothing but perhaps
// a context. Its results, but for a last error, are dropped.
func IsCallback(s typedesc.Signature) bool {
	return len(s.Params()) == 0 || s.Variadic && len(s.Params()) == 1
}

// Callback finds an init, destroy, start, run, stop or health method that a definition names.
func (s *Shape) Callback(name string) (*typedesc.Method, error) {
	m, err := s.Method(name)
	if err == nil && !IsCallback(m.Signature) {
		return nil, takesArguments(s, m).Hint("a callback takes at most a context.Context; <go:call> calls a method with values")
	}
	return m, err
}

func takesArguments(s *Shape, m *typedesc.Method) *fault.Problem {
	return fault.New(fault.ErrNoSuchMethod, "cannot call %s of %s: it takes arguments", Describe(MethodFunc(m)), s.Type)
}

// Conventional returns the callback of exactly that name, such as AfterPropertiesSet, or nil.
func (s *Shape) Conventional(name string) *typedesc.Method {
	if m := s.exact(name); m != nil && IsCallback(m.Signature) {
		return m
	}
	return nil
}

// InitMethods returns the methods that initialise a bean, in order and each once.
func (s *Shape) InitMethods(init beans.Callback) ([]*typedesc.Method, error) {
	named, err := s.named(init)
	return distinct(s.Conventional(AfterPropertiesSet), named), err
}

// DestroyMethods returns the methods that destroy a bean, in order and each once.
func (s *Shape) DestroyMethods(destroy beans.Callback) ([]*typedesc.Method, error) {
	own := s.Conventional(DestroyBean)
	switch inferred := destroy.Name == beans.InferredDestroy; {
	case destroy.None, own != nil && (inferred || destroy.Name == ""):
		return distinct(own, nil), nil
	case inferred:
		if closer := s.Conventional("Close"); closer != nil {
			return distinct(closer, nil), nil
		}
		return distinct(s.Conventional("Shutdown"), nil), nil
	case own != nil && destroy.Name == "destroy" && s.exact("Destroy") == nil:
		return distinct(own, nil), nil // Java's name for it
	case destroy.Name == "":
		return distinct(s.closer(), nil), nil
	default:
		named, err := s.named(destroy)
		return distinct(own, named), err
	}
}

// closer returns Close if the type is an io.Closer.
func (s *Shape) closer() *typedesc.Method {
	if m := s.exact("Close"); m != nil && len(m.In) == 0 && len(m.Out) == 1 && m.ReturnsError() {
		return m
	}
	return nil
}

func (s *Shape) named(callback beans.Callback) (*typedesc.Method, error) {
	if callback.None || callback.Name == "" {
		return nil, nil
	}
	m, err := s.Callback(callback.Name)
	if callback.Optional && errors.Is(err, fault.ErrNoSuchMethod) {
		return nil, nil
	}
	return m, err
}

func distinct(first, second *typedesc.Method) []*typedesc.Method {
	var methods []*typedesc.Method
	if first != nil {
		methods = append(methods, first)
	}
	if second != nil && second != first {
		methods = append(methods, second)
	}
	return methods
}

// Service is how a bean is started, stopped and checked. Any of its methods may be nil.
type Service struct {
	Start, Run, Stop, Health *typedesc.Method
}

// IsLifecycle reports whether there is anything to start or stop.
func (s Service) IsLifecycle() bool { return s.Start != nil || s.Run != nil || s.Stop != nil }

// Service finds a bean's conventional lifecycle methods and those that spec, which may be nil, names.
func (s *Shape) Service(spec *beans.Service) (Service, error) {
	service := Service{Start: s.Conventional(StartBean), Stop: s.Conventional(StopBean), Health: s.Conventional(CheckHealth)}
	if spec == nil {
		return service, nil
	}
	for _, attribute := range []struct {
		name   string
		method **typedesc.Method
	}{{spec.StartMethod, &service.Start}, {spec.RunMethod, &service.Run}, {spec.StopMethod, &service.Stop}, {spec.HealthMethod, &service.Health}} {
		if attribute.name == "" {
			continue
		}
		m, err := s.Callback(attribute.name)
		if named, _ := s.Method(attribute.name); err != nil && named != nil && attribute.method == &service.Run {
			err = takesArguments(s, named).Hint(fmt.Sprintf("write <go:run method=%q> inside the bean, with the arguments in it", named.Name))
		}
		if err != nil {
			return Service{}, err
		}
		*attribute.method = m
	}
	if spec.Run != nil {
		var err error
		if service.Run, err = s.Method(spec.Run.Method); err != nil {
			return Service{}, err
		}
	}
	if service.Run != nil && service.Stop == nil && !service.Run.TakesContext() {
		return Service{}, fault.New(fault.ErrBadDefinition, "nothing can stop the run method %s", service.Run.Name).
			Hint("add go:stop-method, or let the run method take a context.Context")
	}
	return service, nil
}

// FuncField finds the field that a lookup-method or replaced-method fills.
func (s *Shape) FuncField(name string) (Member, error) {
	m, err := s.Field(name)
	if err == nil && m.Type.Kind() == reflect.Func {
		return m, nil
	}
	var funcs []string
	for _, f := range s.exportedFields() {
		if f.Type.Kind() == reflect.Func {
			funcs = append(funcs, f.Property())
		}
	}
	return Member{}, fault.New(fault.ErrNoSuchMethod, "%s has no exported field %q of func type", s.Type, name).
		Hint(suggest.Hint(name, funcs), "Go has no subclasses, so an injected method is a field that holds a func")
}

// LookupField is FuncField for a lookup-method, whose func must return one bean.
func (s *Shape) LookupField(name string) (Member, error) {
	m, err := s.FuncField(name)
	if err == nil && len(m.Type.Signature().Results()) != 1 {
		return m, fault.New(fault.ErrNoSuchMethod, "the field %s of %s must return a bean, and may return an error after it", m.Name, s.Type)
	}
	return m, err
}

// MethodFunc presents a method to Choose. Go does not keep the names of a method's parameters.
func MethodFunc(m *typedesc.Method) *catalog.Func {
	return &catalog.Func{Name: m.Name, Signature: m.Signature, Decl: m.Decl}
}

// Describe spells a function for a message: "NewShop(dao dao.Users, pageSize int)".
func Describe(f *catalog.Func) string {
	params := make([]string, len(f.Params()))
	for i, t := range f.Params() {
		params[i] = t.String()
		if f.Variadic && i == len(params)-1 {
			params[i] = "..." + t.Elem().String()
		}
		if f.ParamNames != nil {
			params[i] = strings.TrimSpace(f.ParamNames[i] + " " + params[i])
		}
	}
	return fmt.Sprintf("%s(%s)", f.Name, strings.Join(params, ", "))
}
