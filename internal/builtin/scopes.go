package builtin

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// scopeConfigurer is CustomScopeConfigurer.
type scopeConfigurer struct {
	helper
	// Scopes holds, by name, a beans.Scope or the class of one.
	Scopes map[string]any
	Order  int
}

func newScopeConfigurer() *scopeConfigurer { return &scopeConfigurer{Order: lowestPriority} }

func (c *scopeConfigurer) BeanOrder() int { return c.Order }

func (c *scopeConfigurer) PostProcessFactory(ctx context.Context, factory beans.ConfigurableFactory) error {
	c.factory = factory
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(c.Scopes)) {
		errs = append(errs, c.placed("scopes", c.add(ctx, factory, name, c.Scopes[name])))
	}
	return join(errs)
}

func (c *scopeConfigurer) add(ctx context.Context, factory beans.ConfigurableFactory, name string, value any) error {
	if className, ok := value.(string); ok {
		class, err := Stack(c.factory.Types()).Class(strings.TrimSpace(className))
		if err != nil {
			return err
		}
		if value, err = instantiate(ctx, class); err != nil {
			return err
		}
	}
	scope, ok := value.(beans.Scope)
	if !ok {
		return fault.New(fault.ErrConversion, "the scope %q is a %T, which is no beans.Scope", name, value)
	}
	return factory.RegisterScope(name, scope)
}

// instantiate builds a class without arguments.
func instantiate(ctx context.Context, class *catalog.Class) (instance any, err error) {
	if len(class.Constructors) == 0 {
		return reflect.New(typedesc.Reflect(class.Type)).Interface(), nil
	}
	i := slices.IndexFunc(class.Constructors, func(f *catalog.Func) bool {
		return len(f.Params()) == 0 || f.Variadic && len(f.Params()) == 1
	})
	if i < 0 {
		return nil, fault.New(fault.ErrNoConstructor, "%s has no constructor without parameters", class.Path()).
			Hint("give the scope as a <bean>")
	}
	constructor := class.Constructors[i]
	var args []reflect.Value
	if constructor.TakesContext() {
		args = append(args, reflect.ValueOf(ctx))
	}
	defer fault.Catch(&err)
	results := constructor.Value.Call(args)
	if constructor.ReturnsError() {
		err, _ = results[len(results)-1].Interface().(error)
	}
	return results[0].Interface(), err
}
