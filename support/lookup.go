package support

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// GetBean returns the bean with that name or alias, building it if need be. For a FactoryBean it
// returns the product; "&name" returns the FactoryBean itself.
func (f *Factory) GetBean(name string) (any, error) {
	e := f.names.find(name)
	if e != nil {
		if o := e.canonical().instance.Load(); o != nil && !o.IsFactory {
			return o.Bean, nil
		}
		return view{f: f}.get(reference{name: name, entry: e}, nil)
	}
	return view{f: f}.get(f.refer(name), nil)
}

// GetBeanWith is GetBean with arguments that replace the definition's, should the bean be built.
func (f *Factory) GetBeanWith(name string, args ...any) (any, error) {
	return view{f: f}.GetBeanWith(name, args...)
}

// GetBeanByType returns the only bean of a type, or the primary one. If there is none, it asks the parent.
func (f *Factory) GetBeanByType(t reflect.Type) (any, error) {
	if c := f.index.Chosen(t); c != nil && c.Bean != nil {
		if o := c.Bean.instance.Load(); o != nil && o.IsFactory == c.Factory {
			return o.Bean, nil
		}
	}
	return view{f: f}.GetBeanByType(t)
}

// ConvertBean converts the bean of that name to a type that it does not have, by the rules for
// property values. It fails with [beans.ErrWrongType].
func (f *Factory) ConvertBean(name string, bean any, t reflect.Type) (any, error) {
	if t == nil {
		return nil, locate.Failure(beans.ErrWrongType, "the type is nil")
	}
	converted, err := f.runtime.Convert(bean, t)
	if err == nil {
		return converted, nil
	}
	from, to := typedesc.Of(reflect.TypeOf(bean)), typedesc.Of(t)
	problem := fault.New(beans.ErrWrongType, "it is nil, not %s", typedesc.WithArticle(to))
	if bean != nil {
		what := typedesc.WithArticle(from)
		if target := catalog.Proxied(from); target != nil {
			what = "the proxy of " + typedesc.WithArticle(target)
		}
		problem = fault.New(beans.ErrWrongType, "it is %s, not %s", what, typedesc.WithArticle(to)).Hint(convert.WrongType(from, to).Hints...)
	}
	_, ref := f.homeOf(f.refer(name))
	return nil, locate.At(ref.entry.canonical().position(), name, "", problem)
}

// In returns a view whose lookups run under ctx: it carries their deadline and request scope, and
// reaches the constructors and init methods that they call.
func (f *Factory) In(ctx context.Context) beans.Container { return view{f, ctx} }

// view is where every lookup from outside the pipeline starts.
type view struct {
	f   *Factory
	ctx context.Context // nil for the factory's own
}

func (v view) GetBean(name string) (any, error) { return v.get(v.f.refer(name), nil) }

func (v view) GetBeanWith(name string, args ...any) (any, error) {
	if len(args) == 0 {
		args = nil
	}
	return v.get(v.f.refer(name), args)
}

func (v view) ConvertBean(name string, bean any, t reflect.Type) (any, error) {
	return v.f.ConvertBean(name, bean, t)
}

func (v view) get(ref reference, args []any) (bean any, err error) {
	if bean, ok := v.f.finished(ref); ok {
		return bean, nil
	}
	r := v.f.begin(v.ctx)
	defer r.end(&err)
	if v.f.builds.Closed() && ref.entry != nil {
		return nil, r.failIn(ref.entry.canonical(), "", closedProblem())
	}
	if bean, err = r.getBean(ref, args); err != nil {
		return nil, r.fail(ref.entry.canonical().position(), "", err)
	}
	if v.f.builds.Closed() {
		return nil, r.fail(beans.Position{}, "", closedProblem()) // it is about to be destroyed
	}
	return bean, nil
}

func (v view) GetBeanByType(t reflect.Type) (any, error) {
	if t == nil {
		return nil, locate.Failure(beans.ErrNoSuchBean, "the type is nil")
	}
	c := v.f.index.Chosen(t)
	if c == nil || v.f.builds.Closed() {
		chosen, product, err := v.choose(t)
		if err != nil || product != nil && !v.f.builds.Closed() {
			return product, err
		}
		c = chosen
	}
	if c.Bean == nil {
		return view{v.f.parent, v.ctx}.GetBeanByType(t)
	}
	return v.get(referTo(c), nil)
}

// choose is chooseByType in a request of its own.
func (v view) choose(t reflect.Type) (c *choice, product any, err error) {
	r := v.f.begin(v.ctx)
	defer r.end(&err)
	if c, product, err = r.chooseByType(t); err != nil {
		return nil, nil, r.fail(beans.Position{}, "", err)
	}
	return c, product, nil
}

// finished returns a finished singleton or shared product, of this factory or an ancestor, without
// taking a lock.
func (f *Factory) finished(ref reference) (any, bool) {
	e := ref.entry.canonical()
	if e != nil {
		switch o := e.instance.Load(); {
		case o == nil:
		case o.IsFactory == ref.factory:
			return o.Bean, true
		default:
			if o = e.product.Load(); o != nil {
				return o.Bean, true
			}
		}
	}
	if f.parent == nil || e.exists() || f.builds.Closed() {
		return nil, false
	}
	return f.parent.finished(ref.in(f.parent))
}
