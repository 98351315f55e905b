package support

import (
	"context"
	"errors"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// InstantiationStrategy makes an instance once it is settled how. The plain strategy returns
// instantiation.Make(ctx). Method injection is applied to whatever a strategy returns.
type InstantiationStrategy func(ctx context.Context, instantiation Instantiation) (any, error)

// Instantiation is an instance that is about to be made.
type Instantiation struct {
	Name       string
	Definition *beans.Definition // merged; not to be changed
	Args       []any             // converted for the chosen function
	// Make calls the supplier, factory method or constructor, or new.
	Make func(ctx context.Context) (any, error)
}

// instantiate makes the raw instance: by the supplier, a factory method, a constructor or new.
func (r *request) instantiate(p *plan, args []any) (bean any, err error) {
	if r.builder != nil {
		if spare := r.builder.TakeSpare(&p.entry.instance); spare != nil {
			if early, ok := spare.(withCleanup); ok {
				spare, r.top().cleanup = early.FactoryBean, dynamic.NoCleanup
			}
			return spare, nil
		}
	}
	def := p.definition()
	switch {
	case def.Supplier != nil && args == nil:
		bean, err = r.apply(p, "supplier", nil, nil, def.Supplier)
	case def.FactoryBean != "":
		bean, err = r.instantiateByFactoryBean(p, args)
	default:
		bean, err = r.instantiateByClass(p, args)
	}
	if err != nil {
		return nil, r.fail(def.Pos, "", err)
	}
	if factory, ok := bean.(beans.FactoryBean); ok && p.holder == nil && p.isSingleton() {
		r.f.index.SetProduct(p.entry, objectType(factory), false)
	}
	if len(def.Lookups)+len(def.Replacements) > 0 && bean != nil {
		err = r.injectMethods(p, bean)
	}
	return bean, err
}

func (r *request) instantiateByClass(p *plan, args []any) (any, error) {
	def, m := p.definition(), p.maker.Load()
	if m == nil && expr.Has(def.Class) {
		return r.instantiateByExpression(p, args)
	}
	if m == nil {
		var err error
		if m, err = r.f.makerOf(def); err != nil {
			return nil, r.afterArguments(p, err)
		}
		if !p.isSingleton() {
			p.maker.Store(m)
		}
	}
	if m.plainStruct != nil && len(args)+len(def.Args) == 0 && r.f.strategy == nil {
		r.observe(beans.StepInstantiate, p.entry.name, m.plainName)
		return reflect.New(m.plainStruct).Interface(), nil
	}
	if known := p.choice.Load(); known != nil && args == nil {
		values, err := r.resolveAgain(p, known)
		if err != nil {
			return nil, err
		}
		return r.construct(p, known, values)
	}
	choice, err := r.chooseMaker(p, m.Makers, args)
	if err != nil {
		return nil, err
	}
	r.warn(p, m.Useless(choice.Func))
	if args == nil && !p.isSingleton() {
		p.choice.Store(&match.Choice[any]{Func: choice.Func, Packed: choice.Packed, Sources: choice.Sources})
	}
	return r.construct(p, choice, choice.Values)
}

// instantiateByExpression remembers nothing, since the next instance may be of another class.
func (r *request) instantiateByExpression(p *plan, args []any) (any, error) {
	def, err := r.chooseClass(p)
	if err != nil {
		return nil, r.fail(p.definition().Pos, "class", err)
	}
	m, err := r.f.makerOf(def)
	if err != nil {
		return nil, r.afterArguments(p, err)
	}
	choice, err := r.chooseMaker(p, m.Makers, args)
	if err != nil {
		return nil, err
	}
	r.warn(p, m.Useless(choice.Func))
	return r.construct(p, choice, choice.Values)
}

func (r *request) instantiateByFactoryBean(p *plan, args []any) (any, error) {
	def := p.definition()
	ref := r.f.refer(def.FactoryBean)
	switch {
	case def.FactoryMethod == "":
		return nil, wording.NoFactoryMethod()
	case ref.entry.canonical() == p.entry:
		return nil, wording.OwnFactory()
	}
	factory, err := r.use(p, ref)
	if err != nil {
		return nil, r.fail(def.Pos, wording.Part("factory-bean", def.FactoryBean), err)
	}
	makers, err := r.f.factoryMethod(factory, def.FactoryMethod)
	if err != nil {
		return nil, r.afterArguments(p, err)
	}
	choice, err := r.chooseMaker(p, makers, args)
	if err != nil {
		return nil, err
	}
	return r.construct(p, choice, choice.Values)
}

func (f *Factory) factoryMethod(factory any, name string) (match.Makers, error) {
	method, err := f.runtime.BoundMethod(factory, name)
	if err != nil {
		return match.Makers{}, err
	}
	return match.Factories(method)
}

// afterArguments reports a missing factory method when Spring does: once the arguments are built.
func (r *request) afterArguments(p *plan, err error) error {
	if errors.Is(err, beans.ErrNoSuchMethod) {
		if _, argErr := r.resolveArgs(p, p.definition().Args); argErr != nil {
			return argErr
		}
	}
	return err
}

func (r *request) chooseMaker(p *plan, makers match.Makers, explicit []any) (*match.Choice[any], error) {
	if explicit != nil {
		return r.choose(p, makers, match.InOrder(make([]beans.Arg, len(explicit))), explicit, false)
	}
	def := p.definition()
	values, err := r.resolveArgs(p, def.Args)
	if err != nil {
		return nil, err
	}
	return r.choose(p, makers, def.Args, values, def.Autowire == beans.AutowireConstructor)
}

func (r *request) construct(p *plan, choice *match.Choice[any], values []any) (any, error) {
	if match.ReturnsCleanup(choice.Func) {
		return r.constructWithCleanup(p, choice, values)
	}
	return r.apply(p, makerName(choice.Func), choice.Func.ParamNames, values, func(ctx context.Context) (any, error) {
		return dynamic.Invoke(ctx, choice.Func, values, choice.Packed)
	})
}

func makerName(f *catalog.Func) string {
	if f.Name == match.New && !f.Value.IsValid() {
		return "new " + f.Out[0].String()
	}
	return f.Name
}

// apply makes an instance through the strategy. The names of the parameters tell which values are secrets.
func (r *request) apply(p *plan, how string, names []string, args []any, plain func(context.Context) (any, error)) (bean any, err error) {
	r.observe(beans.StepInstantiate, p.entry.name, how)
	err = fault.Try(func() (err error) {
		if r.f.strategy == nil {
			bean, err = plain(r.ctx)
		} else {
			bean, err = r.f.strategy(r.ctx, Instantiation{Name: p.entry.name, Definition: p.definition(), Args: args, Make: plain})
		}
		return err
	})
	if err != nil {
		return nil, r.fail(p.definition().Pos, how, err, secretValues(names, args)...)
	}
	return dynamic.Instance(bean), nil
}
