package compiled

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

const productLoop = "a FactoryBean needs its own product in order to make it"

// objectFor turns a FactoryBean into its product, unless the factory is wanted.
func (b *Build) objectFor(id int, instance once.Result, wantsFactory bool) (any, error) {
	factory, isFactory := instance.Bean.(beans.FactoryBean)
	switch {
	case isFactory && !wantsFactory:
		return b.productOf(b.c.node(id), factory, instance.Is == once.Finished)
	case wantsFactory && !isFactory && instance.Bean != nil:
		return nil, wording.NotAFactory(b.c.beans[id].Name)
	default:
		return instance.Bean, nil
	}
}

// productOf returns a FactoryBean's product. It is shared only if the factory is a finished singleton.
func (b *Build) productOf(n *node, factory beans.FactoryBean, kept bool) (any, error) {
	if o := n.product.Load(); o != nil && kept {
		return o.Bean, nil
	}
	shared := kept
	if unshared, ok := factory.(beans.UnsharedFactoryBean); ok && kept {
		if err := fault.Try(func() error { shared = !unshared.FreshObjects(); return nil }); err != nil {
			return nil, b.failIn(n.id, n.def.Place, "FreshObjects", err)
		}
	}
	if !shared {
		return b.produce(n, factory, nil, !kept && n.instance.Claimed())
	}
	b.tieToContainer()
	create := func(build *once.Build) (any, error) {
		build.JoinSingleton()
		product, err := b.produce(n, factory, build, false)
		if err == nil {
			b.keepContext()
		}
		return product, err
	}
	product, err := b.builder.Again(&n.product, create) // GetObject has fetched a bean that refers back
	if product.Is == once.Missing && err == nil {
		product, err = b.builder.Build(n, &n.product, create)
	}
	return product.Bean, b.explainLoop(n.id, err, productLoop)
}

// produce calls GetObject. Build is that of a shared product, and otherwise nil.
func (b *Build) produce(n *node, factory beans.FactoryBean, build *once.Build, unfinished bool) (product any, err error) {
	if n.def.Is.has(Recursive) {
		err = b.refuseEndlessProduct(n.id)
	}
	if err == nil {
		err = b.mayGoOn()
	}
	if err != nil {
		return nil, err
	}
	b.chain = append(b.chain, link{id: n.id, doing: producing})
	defer b.pop()
	err = fault.Try(func() (err error) {
		product, err = factory.GetObject(b.ctx)
		return err
	})
	switch {
	case err != nil:
		return nil, b.Fail("", "GetObject", err)
	case identity.IsNil(product) && unfinished:
		return nil, b.placed(wording.Loop(b.loopTo(n.id), "the FactoryBean is not finished, and has no product yet"))
	case identity.IsNil(product):
		product = nil
	case build == nil || build.Early() == nil:
		product, err = b.postProcess(b.c.withProxy(b.c.currentProcessors(), n.id, product, nil), afterInit, n.id, product)
	}
	if build != nil && build.Early() != nil {
		product = build.Early().Bean
	}
	return product, err
}

// refuseEndlessProduct lets GetObject be called once more by a bean that it has fetched, and again only
// if one more singleton has been begun, whose early reference can end the recursion.
func (b *Build) refuseEndlessProduct(id int) error {
	b.identify()
	links, calls := b.links(), 0
	for i, l := range slices.Backward(links) {
		if l.id == id && l.doing == producing {
			if calls++; calls == 2 || i == len(links)-1 {
				return wording.Loop(b.loopTo(id), productLoop)
			}
		}
		if l.doing == creating && b.c.beans[l.id].Is.isSingleton() {
			break
		}
	}
	return nil
}
