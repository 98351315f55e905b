package appctx

import (
	"context"
	"errors"
	"io/fs"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/host"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Context is an application: its definitions, its beans and their running state. It is safe for
// concurrent use.
type Context struct {
	settings settings
	factory  *support.Factory
	guest    host.Guest
	events   multicaster
	life     *lifecycle.App

	reading  sync.Mutex // serialises the use of reader
	reader   *xmlconfig.Reader
	registry fileRegistry

	mu sync.Mutex
	// All guarded by mu.
	classpath []fs.FS
	readErr   error
}

var _ beans.Factory = (*Context)(nil)

// Aware is a bean that is given its context, after its factory and before its init callbacks.
type Aware interface {
	SetApplicationContext(app *Context)
}

// Load reads a bean file and refreshes a context from it. If that fails, whatever was started has been
// stopped and destroyed. See [Context.Refresh] for what ctx does.
func Load(ctx context.Context, types *beans.TypeRegistry, location string, options ...Option) (*Context, error) {
	c := New(types, options...)
	_ = c.Read(location) // Refresh returns the error, and closes the context
	if err := c.Refresh(ctx); err != nil {
		return nil, err
	}
	return c, nil
}

// New returns a context without definitions, to be given files by Read, or definitions and singletons
// through Factory, and then to be refreshed.
func New(types *beans.TypeRegistry, options ...Option) *Context {
	c := &Context{settings: newSettings(options)}
	s := &c.settings
	forFactory := append(slices.Clip(s.forFactory), support.WithEnvironment(s.environment), support.WithStopTimeout(s.stopTimeout),
		support.WithHost(host.Host{
			Context:   c,
			Classpath: c.currentClasspath,
			Profiles:  &c.registry.profiles,
			Listens:   c.events.add,
			StoppedBy: func(bean, method string) bool { return c.life.StoppedBy(bean, method) },
			Warn:      s.warn,
			Connect:   func(guest host.Guest) { c.guest = guest },
		}))
	if s.parent != nil {
		forFactory = append(forFactory, support.WithParent(s.parent.factory))
	}
	for _, observer := range s.observers {
		forFactory = append(forFactory, support.WithObserver(observer))
	}
	c.factory = support.NewFactory(types, forFactory...)
	c.registry.Factory, c.registry.app = c.factory, c
	c.reader = xmlconfig.NewReader(&c.registry, append(s.forReader, xmlconfig.WithEnvironment(s.environment), xmlconfig.WithWarnings(s.warn))...)
	c.classpath = c.reader.Classpath()
	c.life = lifecycle.New(lifeHost{c}, s.stopTimeout)
	return c
}

// Read adds the definitions of bean files; a later one overrides an earlier one. A location is a
// path or an Ant pattern, with or without "classpath:", "classpath*:" or "file:" before it.
//
// The error joins all the mistakes in the files, and a later Refresh fails with it too.
func (c *Context) Read(locations ...string) error {
	c.reading.Lock()
	defer c.reading.Unlock()
	if err := c.life.Expect(lifecycle.Fresh, "read files"); err != nil {
		return err
	}
	c.phase("read the bean files")
	err := c.reader.Read(locations...)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.classpath = c.reader.Classpath()
	if c.readErr == nil {
		c.readErr = err
	} else if err != nil {
		c.readErr = errors.Join(c.readErr, err)
	}
	return err
}

func (c *Context) currentClasspath() []fs.FS {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.classpath
}

func (c *Context) observe(step beans.Step) {
	for _, observer := range c.settings.observers {
		_ = fault.Try(func() error { observer.Observe(step); return nil }) // an observer cannot fail the container
	}
}

func (c *Context) phase(name string) {
	c.observe(beans.Step{Kind: beans.StepPhase, Detail: name})
}

// Factory returns the context's bean factory, to register definitions, singletons, scopes and
// post-processors before the refresh, or to inspect it.
func (c *Context) Factory() *support.Factory { return c.factory }

// GetBean returns the bean with that name or alias; see [beans.Container].
func (c *Context) GetBean(name string) (any, error) { return c.factory.GetBean(name) }

// GetBeanWith is GetBean with arguments that replace the definition's, should the bean be built.
func (c *Context) GetBeanWith(name string, args ...any) (any, error) {
	return c.factory.GetBeanWith(name, args...)
}

// GetBeanByType returns the only bean of a type, or the primary one.
func (c *Context) GetBeanByType(t reflect.Type) (any, error) { return c.factory.GetBeanByType(t) }

// ConvertBean converts a bean to a type that it does not have; see [beans.Container].
func (c *Context) ConvertBean(name string, bean any, t reflect.Type) (any, error) {
	return c.factory.ConvertBean(name, bean, t)
}

// In returns a view whose lookups run under ctx, for a deadline or a request.
func (c *Context) In(ctx context.Context) beans.Container { return c.factory.In(ctx) }

// ContainsBean reports whether the name is known here or to a parent.
func (c *Context) ContainsBean(name string) bool { return c.factory.ContainsBean(name) }

// BeanType returns the type that GetBean would return; see [beans.Factory].
func (c *Context) BeanType(name string) (reflect.Type, error) { return c.factory.BeanType(name) }

// BeanNames lists the beans of a type in definition order, leaving out the parent's.
func (c *Context) BeanNames(t reflect.Type) ([]string, error) { return c.factory.BeanNames(t) }

// Aliases lists a bean's other names, sorted.
func (c *Context) Aliases(name string) []string { return c.factory.Aliases(name) }
