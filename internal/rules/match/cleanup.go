package match

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// ReturnsCleanup reports whether a function returns a value and then a func() or func() error, with or
// without a context, and perhaps a last error.
func ReturnsCleanup(f *catalog.Func) bool {
	if len(f.Out) < 2 || f.Out[1].Kind() != reflect.Func || len(f.Results()) != 2 {
		return false
	}
	cleanup := f.Out[1].Signature()
	return len(cleanup.Params())+len(cleanup.Results()) == 0
}

// CleanupReplaces reports whether a constructor's cleanup runs in place of one of the DestroyMethods.
// It does for a method that was picked unasked, and runs after any other.
func CleanupReplaces(destroy beans.Callback, method string) bool {
	return method != DestroyBean && IsImplicit(destroy)
}

// IsImplicit reports whether a definition leaves it to the container to pick a destroy method.
func IsImplicit(destroy beans.Callback) bool {
	return destroy.Name == "" || destroy.Name == beans.InferredDestroy
}

// LostCleanup returns the warning for a prototype that is made by f, or nil.
func LostCleanup(def *beans.Definition, f *catalog.Func) error {
	if !ReturnsCleanup(f) || def.Destroy.None {
		return nil
	}
	return fault.New(fault.ErrBadDefinition, "the cleanup that %s returns will never be called: a prototype is not destroyed", f.Name).
		Hint(`give the bean another scope, or write destroy-method="" if nothing is lost`)
}

// Unclosed returns the warning for a Close method that destroying a bean passes over, or nil. It is
// not for a prototype, nor for a bean that has a cleanup.
func (s *Shape) Unclosed(def *beans.Definition) error {
	closer := s.exact("Close")
	if closer == nil || def.Destroy != (beans.Callback{}) || s.closer() != nil || s.Conventional(DestroyBean) != nil {
		return nil
	}
	if def.Service != nil && def.Service.StopMethod != "" {
		if stop, _ := s.Method(def.Service.StopMethod); stop == closer {
			return nil
		}
	}
	return NotCalled(s.Type, closer).Hint(`only Close() error is called unasked: name it in destroy-method, or write destroy-method=""`)
}
