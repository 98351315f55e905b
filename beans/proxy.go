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

// RegisterTransactional says what a //beans:transactional comment does. It is for generated
// registrations. The type goes by "import/path.T", and method is empty for a comment on the type.
func RegisterTransactional(types *TypeRegistry, typeName, method, options string) {
	if _, _, ok := types.qualified(typeName); ok {
		types.catalog().AddMark(typeName, method, options)
	}
}
