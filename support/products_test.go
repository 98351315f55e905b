package support_test

import (
	"context"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

// fetcher is a FactoryBean whose GetObject is a test's own.
type fetcher struct {
	get   func() (any, error)
	fresh bool
	calls int
}

func (f *fetcher) GetObject(context.Context) (any, error) { f.calls++; return f.get() }
func (f *fetcher) ObjectType() reflect.Type               { return nil }
func (f *fetcher) FreshObjects() bool                     { return f.fresh }

type basket struct{ items []any }

// fetcher defines a FactoryBean whose product is a new basket of the named beans.
func (r *rig) fetcher(name string, fetches ...string) *fetcher {
	f := &fetcher{get: func() (any, error) {
		made := new(basket)
		for _, name := range fetches {
			bean, err := r.GetBean(name)
			if err != nil {
				return nil, err
			}
			made.items = append(made.items, bean)
		}
		return made, nil
	}}
	require.NoError(r.t, r.RegisterDefinition(name, supplied(reflect.TypeOf(f), f)))
	return f
}

func (r *rig) must(name string) any { return rigAwaitBean(r.t, rigGet(r, name)) }

func (r *rig) given(name string) any { return r.must(name).(*rigBean).needs[0] }

type basketCounter map[string]int

func (c basketCounter) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	if _, ok := bean.(*basket); ok {
		c[name]++
	}
	return bean, nil
}

func TestGetObjectMayFetchBeansThatReferBack(t *testing.T) {
	for name, tc := range map[string]struct {
		link    func(r *rig)
		holders []string // of the product
	}{
		"one":           {func(r *rig) { r.fetcher("maker", "a") }, []string{"a"}},
		"several":       {func(r *rig) { r.fetcher("maker", "a", "b", "c") }, []string{"a", "b", "c"}},
		"another maker": {func(r *rig) { r.fetcher("maker", "x"); r.define("x", "other"); r.fetcher("other", "a") }, []string{"a"}},
		"a constructor": {func(r *rig) {
			r.fetcher("maker", "x")
			r.define("x", "a")
			r.define("a").Args[1].Value = rigRefs("maker")
		}, []string{"a"}},
	} {
		t.Run(name, func(t *testing.T) {
			r, processed := newRig(t), basketCounter{}
			require.NoError(t, r.AddPostProcessor(processed))
			for _, holder := range tc.holders {
				r.define(holder, "maker")
			}
			tc.link(r)
			product := r.must("maker")
			assert.Same(t, product, r.must("maker"))
			for _, holder := range tc.holders {
				assert.Same(t, product, r.given(holder))
				assert.Equal(t, 1, r.count("init "+holder))
			}
			assert.Equal(t, 1, processed["maker"])
		})
	}
}

func TestAFreshProductMayFetchABeanThatRefersBack(t *testing.T) {
	r := newRig(t)
	r.fetcher("maker", "a").fresh = true
	r.define("a", "maker")
	r.define("entrance", "maker") // so that the chain is known from the start
	outer, inner := r.given("entrance").(*basket), r.given("a").(*basket)
	assert.NotSame(t, outer, inner)
	assert.Same(t, outer.items[0], inner.items[0])
}

func TestAFactoryBeanThatRemembersMayFetchAPrototype(t *testing.T) {
	r := newRig(t)
	r.define("helper", "maker").Scope = beans.ScopePrototype
	var made *basket
	r.fetcher("maker").get = func() (_ any, err error) {
		if made == nil {
			made = &basket{items: make([]any, 1)}
			made.items[0], err = r.GetBean("helper")
		}
		return made, err
	}
	assert.Same(t, r.must("maker"), made.items[0].(*rigBean).needs[0])
}

func TestGetObjectThatWouldNeverEndFails(t *testing.T) {
	for name, link := range map[string]func(r *rig){
		"constructor":   func(r *rig) { r.define("a").Args[1].Value = rigRefs("maker") },
		"depends-on":    func(r *rig) { r.define("a").DependsOn = []string{"maker"} },
		"prototype":     func(r *rig) { r.define("a", "maker").Scope = beans.ScopePrototype },
		"another maker": func(r *rig) { r.fetcher("a", "maker") },
		"itself":        func(r *rig) { require.NoError(t, r.RegisterAlias("maker", "a")) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t)
			f := r.fetcher("maker", "a")
			link(r)
			require.ErrorIs(t, rigAwait(t, rigGet(r, "maker")).err, beans.ErrInCreation)
			assert.LessOrEqual(t, f.calls, 2)
		})
	}
}

func TestAProductThatFailsTakesItsHoldersWithIt(t *testing.T) {
	r := newRig(t)
	r.define("a", "maker")
	f := r.fetcher("maker", "a")
	get := f.get
	f.get = func() (any, error) {
		product, err := get()
		if r.count("init a") > 0 {
			return nil, errRig // in the outer call
		}
		return product, err
	}
	require.ErrorIs(t, rigAwait(t, rigGet(r, "maker")).err, errRig)
	assert.Equal(t, []string{"maker"}, r.SingletonNames())
	assert.Equal(t, 1, r.count("destroy a"))
}

func TestAProductThatHoldsAFailedBeanIsDropped(t *testing.T) {
	r := newRig(t)
	r.define("a", "maker")
	r.define("late", "maker")
	r.hooks["init a"] = func(context.Context) error {
		_, err := r.GetBean("late")
		assert.NoError(t, err)
		return errRig
	}
	f, fallback := r.fetcher("maker", "a"), new(basket)
	get := f.get
	f.get = func() (any, error) {
		if product, err := get(); err == nil {
			return product, nil
		}
		return fallback, nil
	}
	assert.Same(t, fallback, r.must("maker"))
	assert.Equal(t, 1, r.count("destroy late"))
	assert.Same(t, fallback, r.given("late"))
}

func TestAProductAndItsHolderEnteredFromOppositeEnds(t *testing.T) {
	for range rigRounds {
		r := newRig(t)
		r.define("a", "maker")
		r.define("maker").Class = "Factory"
		r.must("&maker")
		r.lookUp("produce maker", "a")
		product, holder := rigGet(r, "maker"), rigGet(r, "a")
		require.Same(t, rigAwaitBean(t, product), rigAwaitBean(t, holder).(*rigBean).needs[0])
		require.Equal(t, 1, r.count("init a"))
	}
}
