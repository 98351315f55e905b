package support

import (
	"io/fs"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/host"
)

// Option is an option of [NewFactory].
type Option struct {
	apply func(*settings)
}

// settings never change once the factory is made.
type settings struct {
	parent       *Factory
	environment  beans.Environment
	classpath    func() []fs.FS
	observers    []beans.Observer
	strategy     InstantiationStrategy
	host         host.Host
	parallel     int
	stopTimeout  time.Duration
	noOverriding bool
	noCycles     bool
}

// WithParent lets the factory hand out the parent's beans under the names that it does not define
// itself. Closing the factory leaves the parent open.
func WithParent(parent *Factory) Option { return Option{func(s *settings) { s.parent = parent }} }

// WithEnvironment sets the profiles and properties that placeholders and expressions see.
func WithEnvironment(environment beans.Environment) Option {
	return Option{func(s *settings) { s.environment = environment }}
}

// WithClasspath sets the roots in which the built-in classes look "classpath:" locations up.
func WithClasspath(roots ...fs.FS) Option {
	return Option{func(s *settings) { s.classpath = func() []fs.FS { return roots } }}
}

// WithObserver adds an observer of the pipeline.
func WithObserver(observer beans.Observer) Option {
	return Option{func(s *settings) {
		if observer != nil {
			s.observers = append(s.observers, observer)
		}
	}}
}

// WithoutOverriding makes it an error to register a name or an alias a second time.
func WithoutOverriding() Option { return Option{func(s *settings) { s.noOverriding = true }} }

// WithoutCycles makes it an error for singletons to hold each other.
func WithoutCycles() Option { return Option{func(s *settings) { s.noCycles = true }} }

// WithParallel lets PreInstantiateSingletons build, and closing destroy, up to n independent
// singletons at a time. With 1, the default, or less, they keep Spring's order.
func WithParallel(n int) Option { return Option{func(s *settings) { s.parallel = max(n, 1) }} }

// WithStopTimeout sets how long each destroy callback may take, and how long closing waits for beans
// that are still being built. The default, which also stands for zero or less, is ten seconds.
func WithStopTimeout(timeout time.Duration) Option {
	return Option{func(s *settings) {
		if timeout > 0 {
			s.stopTimeout = timeout
		}
	}}
}

// WithInstantiationStrategy replaces the plain way of making instances.
func WithInstantiationStrategy(strategy InstantiationStrategy) Option {
	return Option{func(s *settings) { s.strategy = strategy }}
}

// WithHost ties the factory to the application context around it. Only beanrun's own packages can call it.
func WithHost(h host.Host) Option {
	return Option{func(s *settings) { s.host, s.classpath = h, h.Classpath }}
}
