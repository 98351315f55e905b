package beans

import (
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// RegisterProxy lets beans of type T have advice. It is for generated registrations, which declare
// the proxy P. Direct names the exported methods that P cannot advise.
func RegisterProxy[T, P any](types *TypeRegistry, newProxy func(aop.Proxy) P, direct ...string) {
	if newProxy == nil {
		types.refuse("a proxy for "+reflect.TypeFor[T]().String(), errors.New("the function is nil"))
		return
	}
	types.catalog().AddProxy(&catalog.Proxy{
		Type: typedesc.For[P](), Target: typedesc.For[T](), Direct: direct,
		New: func(core aop.Proxy) any { return newProxy(core) },
	})
}
