package appctx_test

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// Noted is embedded in the beans that write in the diary.
type Noted struct {
	Diary *Diary
	Uses  any
	name  string
}

func (n *Noted) SetBeanName(name string) { n.name = name }
func (n *Noted) note(what string)        { n.Diary.Note(n.name + " " + what) }

// Hinge has callbacks of each shape, none of them conventional.
type Hinge struct{ Noted }

func (h *Hinge) Plain()                         { h.note("Plain") }
func (h *Hinge) WithError() error               { h.note("WithError"); return nil }
func (h *Hinge) WithContext(context.Context)    { h.note("WithContext") }
func (h *Hinge) WithBoth(context.Context) error { h.note("WithBoth"); return nil }
func (h *Hinge) WithResult() (int, error)       { h.note("WithResult"); return 1, nil }
func (h *Hinge) WithOptions(...string)          { h.note("WithOptions") }
func (h *Hinge) Shutdown(context.Context) error { h.note("Shutdown"); return nil }
func (*Hinge) Resize(int)                       {}
func (*Hinge) Fail() error                      { return errSample }
func (*Hinge) Explode()                         { panic(errSample) }
func (*Hinge) TypedNil() error                  { return (*fs.PathError)(nil) }
func (*Hinge) Unprintable() error               { return &fs.PathError{Op: "open"} }

// Latch is an io.Closer.
type Latch struct{ Noted }

func (l *Latch) Close() error { l.note("Close"); return nil }
func (l *Latch) Release()     { l.note("Release") }

// Valve has every conventional callback.
type Valve struct{ Latch }

func (v *Valve) SetTypeRegistry(*beans.TypeRegistry)   { v.note("SetTypeRegistry") }
func (v *Valve) SetBeanFactory(beans.Factory)          { v.note("SetBeanFactory") }
func (v *Valve) SetApplicationContext(*appctx.Context) { v.note("SetApplicationContext") }
func (v *Valve) AfterPropertiesSet()                   { v.note("AfterPropertiesSet") }
func (v *Valve) AfterSingletonsInstantiated() error {
	v.note("AfterSingletonsInstantiated")
	return nil
}
func (v *Valve) StartBean(context.Context) error { v.note("StartBean"); return nil }
func (v *Valve) StopBean(context.Context)        { v.note("StopBean") }
func (v *Valve) DestroyBean() error              { v.note("DestroyBean"); return nil }
func (v *Valve) Prepare()                        { v.note("Prepare") }

// Faucet has a Close that is not io.Closer's.
type Faucet struct{ Noted }

func (f *Faucet) Close() { f.note("Close") }

// Hook is a bean that cannot be compared, with a callback.
type Hook []*Diary

func (h Hook) Close() error { h[0].Note("hook Close"); return nil }

// Motor is a lifecycle bean.
type Motor struct {
	Noted
	Phase int
	Stall bool
}

func (m *Motor) BeanPhase() int { return m.Phase }
func (m *Motor) StopBean()      { m.note("stop") }

func (m *Motor) StartBean() error {
	if m.note("start"); m.Stall {
		return errSample
	}
	return nil
}

// Ear is a listener.
type Ear struct {
	Noted
	Order  int
	Refuse string
	Says   string
	app    *appctx.Context
}

func (e *Ear) BeanOrder() int                            { return e.Order }
func (e *Ear) SetApplicationContext(app *appctx.Context) { e.app = app }

func (e *Ear) AfterPropertiesSet(ctx context.Context) error {
	if e.Says == "" {
		return nil
	}
	return e.app.Publish(ctx, e.Says)
}

func (e *Ear) OnApplicationEvent(_ context.Context, event any) error {
	text, ok := event.(string)
	if !ok {
		text = fmt.Sprintf("%T", event)
	}
	if e.note("hears " + text); text == e.Refuse {
		return errSample
	}
	return nil
}

// Pulse has a health check.
type Pulse struct{ Trouble, Password string }

func (p *Pulse) CheckHealth(ctx context.Context) error {
	switch p.Trouble {
	case "":
		return nil
	case "hang":
		<-ctx.Done()
		return ctx.Err()
	case "panic":
		panic("no pulse")
	default:
		return fmt.Errorf("%s%s: %w", p.Trouble, p.Password, errSample)
	}
}

// Mint is a FactoryBean of greeters.
type Mint struct {
	Fresh, Empty bool
	Made         int
}

func (*Mint) ObjectType() reflect.Type { return reflect.TypeFor[*English]() }
func (m *Mint) FreshObjects() bool     { return m.Fresh }

func (m *Mint) GetObject(context.Context) (any, error) {
	if m.Made++; m.Empty {
		return (*English)(nil), nil
	}
	return &English{Name: "coin"}, nil
}

// Fetcher has the fields that providers and injected methods fill.
type Fetcher struct {
	Next    func() (Greeter, error)
	Current func(context.Context) (*Latch, error)
	Words   func() ([]string, error)
	Must    func() Greeter
	Sized   func(size int) (*Kiosk, error)
	Shout   func(text string, times int) (string, error)
	Count   int
}

// Echo is a method replacer.
type Echo struct{}

func (Echo) ReimplementMethod(target any, method string, args []any) (any, error) {
	return fmt.Sprintf("%T %s %v", target, method, args), nil
}

// Pages has methods to use as handlers and providers.
type Pages struct{ Title string }

func (p *Pages) Home(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, p.Title) }
func (p *Pages) Author() (Greeter, error)                    { return &English{Name: p.Title}, nil }
