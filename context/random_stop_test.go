package appctx_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// Closing, cancelling, a lookup and a failing run method each fall at a random moment of the refresh.
func TestRandomMomentsOfClosing(t *testing.T) {
	moments := []string{"new base", "init base", "init service", "new server", "init listener", "start service", "run server", "appctx.Refreshed"}
	for seed := range uint64(8 * rigRounds) {
		rnd := rand.New(rand.NewPCG(seed, 0))
		r := newRig(t, stopElements+rigElement("Server", "failing", ""), appctx.WithParallel(1+2*rnd.IntN(2)))
		ctx, cancel := context.WithCancel(t.Context())
		over := make(chan struct{})
		someMoment := func() (wait func()) {
			event, reached, pauses := moments[rnd.IntN(len(moments))], make(chan struct{}, 1), rnd.IntN(8)
			earlier := r.hooks[event]
			r.hooks[event] = func(ctx context.Context) error {
				select {
				case reached <- struct{}{}:
				default:
				}
				for range pauses {
					runtime.Gosched()
				}
				if earlier != nil {
					return earlier(ctx)
				}
				return nil
			}
			return func() {
				select {
				case <-reached:
				case <-over:
				}
			}
		}
		toFail, toCancel, toLookUp, toClose := someMoment(), someMoment(), someMoment(), someMoment()
		r.hooks["run failing"] = func(ctx context.Context) error {
			reached := make(chan struct{})
			go func() { toFail(); close(reached) }()
			select {
			case <-reached:
			case <-ctx.Done():
			}
			return errRig
		}
		actors := []<-chan error{
			rigGo(func() error { toCancel(); cancel(); return nil }),
			rigGo(func() error { toLookUp(); _, err := r.GetBean("lazy"); return err }),
			rigGo(func() error { toClose(); return r.Close() }),
			rigGo(func() error { defer close(over); return r.Refresh(ctx) }),
		}
		for _, actor := range actors {
			err := rigAwait(t, actor)
			require.True(t, err == nil || errors.Is(err, errRig) || errors.Is(err, beans.ErrClosed) || errors.Is(err, beans.ErrCanceled), "seed %d: %v", seed, err)
		}
		for _, name := range []string{"base", "service", "server", "listener", "lazy", "failing"} {
			if len(r.logged("init "+name, "destroy "+name)) > 0 {
				r.requireOrder("init "+name, "destroy "+name)
			}
		}
		if len(r.logged("start service")) > 0 {
			r.requireOrder("start service", "stop service", "destroy service", "destroy base")
		}
	}
}
