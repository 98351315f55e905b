package appctx

import (
	"context"
	"errors"
	"reflect"
	"sync/atomic"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/goid"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/match"
)

// service is one lifecycle bean.
type service struct {
	group    *services
	name     string
	bean     any
	t        *dynamic.Type
	methods  match.Service
	phase    int
	position int  // in definition order
	adapted  bool // by the go namespace

	// For a run method.
	cancel   context.CancelFunc
	runner   uint64
	returned chan struct{}
	runErr   error // set before returned is closed
	asked    atomic.Bool
}

// newService returns nil for a bean that has nothing to start or stop. Def may be nil.
func (s *services) newService(name string, def *beans.Definition, bean any) (*service, error) {
	if bean == nil {
		return nil, nil
	}
	v := &service{group: s, name: s.c.factory.CanonicalName(name), bean: bean, t: s.c.guest.Runtime().TypeOf(reflect.TypeOf(bean))}
	var spec *beans.Service
	if def != nil {
		spec = def.Service
	}
	var err error
	if v.methods, err = v.t.Service(spec); err != nil {
		return nil, v.fail("", err)
	}
	if !v.methods.IsLifecycle() {
		return nil, nil
	}
	v.adapted = spec != nil
	if phased, ok := bean.(beans.Phased); spec != nil && spec.Phase != nil {
		v.phase = *spec.Phase
	} else if ok {
		err = fault.Try(func() error { v.phase = phased.BeanPhase(); return nil })
	}
	return v, v.fail("BeanPhase", err)
}

func (v *service) fail(what string, err error) error {
	if err == nil {
		return nil
	}
	return v.group.c.guest.Fail(v.name, what, err)
}

func (v *service) observe(kind beans.StepKind, err error) {
	v.group.c.guest.Observe(beans.Step{Kind: kind, Bean: v.name, Err: err})
}

func (v *service) start(ctx context.Context) (err error) {
	v.observe(beans.StepStart, nil)
	defer func() { v.observe(beans.StepStarted, err) }()
	if m := v.methods.Start; m != nil {
		if err := v.t.CallbackFor(m).Call(ctx, v.bean); err != nil {
			if errors.Is(err, ctx.Err()) {
				return aborted(ctx)
			}
			return v.fail(m.Name, err)
		}
	}
	v.group.count(1)
	if v.methods.Run != nil {
		ctx, v.cancel = context.WithCancel(context.WithoutCancel(ctx))
		v.returned = make(chan struct{})
		launched := make(chan struct{})
		go v.run(ctx, launched)
		<-launched
	}
	return nil
}

func (v *service) run(ctx context.Context, launched chan<- struct{}) {
	s := v.group
	v.runner = goid.Current()
	s.mu.Lock()
	s.runners[v.runner] = true
	s.mu.Unlock()
	close(launched)

	err := guard.ErrGoexit
	defer func() {
		asked := v.asked.Load()
		if _, panicked := errors.AsType[*fault.Panic](err); asked && panicked {
			v.runErr = err // any other error is how a run method says that it was stopped
		}
		close(v.returned)
		switch {
		case asked:
		case err != nil:
			s.c.runFailed(v.fail(v.methods.Run.Name, err))
		default:
			s.count(-1)
		}
	}()
	err = v.t.CallbackFor(v.methods.Run).Call(ctx, v.bean)
}

// stop calls the stop method, then cancels the run method's context and waits for it to return.
func (v *service) stop(ctx context.Context) (err error) {
	v.observe(beans.StepStop, nil)
	defer func() { v.observe(beans.StepStopped, err) }()
	v.asked.Store(true)
	timeout := v.group.c.settings.stopTimeout
	if m := v.methods.Stop; m != nil {
		err = v.fail(m.Name, guard.Stop(ctx, timeout, func(ctx context.Context) error { return v.t.CallbackFor(m).Call(ctx, v.bean) }))
	}
	if v.methods.Run == nil {
		return err
	}
	v.cancel()
	if goid.Current() == v.runner || err != nil && !v.methods.Run.TakesContext() {
		return err // it is the caller, or nothing has told it to return
	}
	return errors.Join(err, v.fail(v.methods.Run.Name, guard.Stop(ctx, timeout, func(ctx context.Context) error {
		select {
		case <-v.returned:
			return v.runErr
		case <-ctx.Done():
			return fault.New(beans.ErrBeanFailed, "timeout: it did not return when it was stopped").Because(ctx.Err())
		}
	})))
}
