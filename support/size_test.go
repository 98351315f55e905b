package support_test

import (
	"context"
	"fmt"
	"runtime"
	"strconv"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/support"
)

// sizeLink is lighter than a rigBean.
type sizeLink struct {
	Next    *sizeLink
	Fetches string
	chain   *sizeRun
	closed  bool
}

func (l *sizeLink) AfterPropertiesSet() (err error) {
	if l.Fetches == "" {
		return nil
	}
	if l.Next, err = beans.Get[*sizeLink](l.chain, l.Fetches); err != nil {
		return fmt.Errorf("fetching the next link: %w", err)
	}
	return nil
}

func (l *sizeLink) Close() error {
	l.closed = true
	l.chain.closed++
	if l.Next != nil && l.Next.closed {
		l.chain.closedTooLate++
	}
	return nil
}

// sizeRun needs no lock, since a chain is closed link by link.
type sizeRun struct {
	*support.Factory
	closed, closedTooLate int
}

var sizeLinks = map[string]func(def *beans.Definition, next string){
	"property":    func(def *beans.Definition, next string) { def.SetProperty("next", beans.Ref{Name: next}) },
	"constructor": func(def *beans.Definition, next string) { def.Args[0].Value = beans.Ref{Name: next} },
	"depends-on":  func(def *beans.Definition, next string) { def.DependsOn = []string{next} },
	"lookup":      func(def *beans.Definition, next string) { def.SetProperty("fetches", beans.Text{Value: next}) },
}

// newSizeRun links the last bean to the one named end, if any.
func newSizeRun(t *testing.T, kind string, length int, end string, options ...support.Option) *sizeRun {
	run, types := new(sizeRun), beans.NewTypeRegistry()
	beans.Register[sizeLink](types, beans.Named("Link"), beans.Constructor(func(next *sizeLink) *sizeLink { return &sizeLink{Next: next, chain: run} }))
	run.Factory = support.NewFactory(types, options...)
	for i := range length {
		def, next := &beans.Definition{Class: "Link", Args: []beans.Arg{{Value: beans.Null{}}}}, "link"+strconv.Itoa(i+1)
		if i == length-1 {
			next = end
		}
		if next != "" {
			sizeLinks[kind](def, next)
		}
		require.NoError(t, run.RegisterDefinition("link"+strconv.Itoa(i), def))
	}
	return run
}

func (r *sizeRun) start(t *testing.T) error {
	return rigAwait(t, rigGo(func() error { return r.PreInstantiateSingletons(context.Background()) }))
}

func TestSizeChainBootsAndCloses(t *testing.T) {
	check := func(t *testing.T, run *sizeRun) {
		require.NoError(t, run.start(t))
		require.NoError(t, rigAwait(t, rigGo(run.Close)))
		assert.Equal(t, sizeChain, run.closed)
		assert.Zero(t, run.closedTooLate)
	}
	for kind := range sizeLinks {
		t.Run(kind, func(t *testing.T) { check(t, newSizeRun(t, kind, sizeChain, "")) })
	}
	t.Run("parallel", func(t *testing.T) { check(t, newSizeRun(t, "property", sizeChain, "", support.WithParallel(4))) })
}

func TestSizeRing(t *testing.T) {
	for kind, want := range map[string]error{"property": nil, "lookup": nil, "constructor": beans.ErrInCreation, "depends-on": beans.ErrDependsOnCycle} {
		t.Run(kind, func(t *testing.T) {
			run := newSizeRun(t, kind, sizeChain, "link0")
			err := run.start(t)
			require.ErrorIs(t, err, want)
			require.NoError(t, rigAwait(t, rigGo(run.Close)))
			if want == nil {
				assert.Equal(t, sizeChain, run.closed)
			} else {
				assert.Less(t, len(err.Error()), 4000)
			}
		})
	}
}

func TestSizeBrokenLastLink(t *testing.T) {
	for kind := range sizeLinks {
		t.Run(kind, func(t *testing.T) {
			err := newSizeRun(t, kind, sizeChain, "absent").start(t)
			require.ErrorIs(t, err, beans.ErrNoSuchBean)
			assert.Less(t, len(err.Error()), 4000)
			assert.ErrorContains(t, err, `"absent"`)
			assert.ErrorContains(t, err, "link"+strconv.Itoa(sizeChain-1))
		})
	}
}

func TestSizeLimit(t *testing.T) {
	if sizeReduced {
		t.Skip("too slow under the race detector")
	}
	for _, kind := range []string{"property", "depends-on"} {
		err := newSizeRun(t, kind, limit.Chain+1, "").start(t)
		require.ErrorIs(t, err, beans.ErrLimit)
		assert.ErrorContains(t, err, "limit of 50000")
		assert.Less(t, len(err.Error()), 4000)
	}
}

func TestOneCollectionFreesAClosedFactory(t *testing.T) {
	for kind := range sizeLinks {
		t.Run(kind, func(t *testing.T) {
			run := newSizeRun(t, kind, 100, "")
			require.NoError(t, run.PreInstantiateSingletons(context.Background()))
			factory, definition := weak.Make(run.Factory), weak.Make(run.Definition("link50"))
			require.NoError(t, run.Close())
			runtime.GC()
			assert.True(t, factory.Value() == nil, "the factory is still in memory")
			assert.True(t, definition.Value() == nil, "a definition is still in memory")
		})
	}
}
