package appctx

import (
	"io/fs"
	"log/slog"
	"maps"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/guard"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

const defaultHealthTimeout = 5 * time.Second

// Option is an option of [Load] and [New].
type Option struct {
	apply func(*settings)
}

type settings struct {
	parent        *Context
	environment   beans.Environment
	logger        *slog.Logger
	observers     []beans.Observer
	warn          func(*beans.Error)
	stopTimeout   time.Duration
	healthTimeout time.Duration
	noCycles      bool
	forReader     []xmlconfig.Option
	forFactory    []support.Option
}

func newSettings(options []Option) settings {
	s := settings{stopTimeout: guard.DefaultTimeout, healthTimeout: defaultHealthTimeout}
	for _, option := range options {
		if option.apply != nil {
			option.apply(&s)
		}
	}
	if s.parent != nil {
		s.environment = inherit(s.parent.settings.environment, s.environment)
	}
	if s.logger != nil {
		s.observers = append(s.observers, logObserver{s.logger})
	}
	if s.warn == nil {
		s.warn = logWarnings(s.logger)
	}
	return s
}

func inherit(parent, own beans.Environment) beans.Environment {
	properties := map[string]string{}
	maps.Copy(properties, parent.Properties)
	maps.Copy(properties, own.Properties)
	return beans.Environment{Profiles: append(own.Profiles, parent.Profiles...), Properties: properties}
}

func forFactory(option support.Option) Option {
	return Option{func(s *settings) { s.forFactory = append(s.forFactory, option) }}
}

func forReader(option xmlconfig.Option) Option {
	return Option{func(s *settings) { s.forReader = append(s.forReader, option) }}
}

// WithClasspath adds roots, such as an embed.FS, in which locations are looked up. Without it the
// classpath is the first file's folder, then the working directory.
func WithClasspath(roots ...fs.FS) Option { return forReader(xmlconfig.WithClasspath(roots...)) }

// WithNamespace has a handler read the elements and attributes of an XML namespace.
func WithNamespace(uri string, handler xmlconfig.NamespaceHandler) Option {
	return forReader(xmlconfig.WithNamespace(uri, handler))
}

// WithProfiles activates profiles.
func WithProfiles(profiles ...string) Option {
	return Option{func(s *settings) { s.environment.Profiles = append(s.environment.Profiles, profiles...) }}
}

// WithProperties sets properties that beat environment variables and property files.
func WithProperties(properties map[string]string) Option {
	return Option{func(s *settings) {
		if s.environment.Properties == nil {
			s.environment.Properties = map[string]string{}
		}
		maps.Copy(s.environment.Properties, properties)
	}}
}

// WithParent lets the context see the parent's beans, profiles and properties, and passes its events
// on to the parent. Closing the context leaves the parent open.
func WithParent(parent *Context) Option { return Option{func(s *settings) { s.parent = parent }} }

// WithParallel builds and destroys up to n independent singletons at a time. With 1, the default,
// they keep Spring's order. The first failure cancels the context of the others.
func WithParallel(n int) Option { return forFactory(support.WithParallel(n)) }

// WithoutOverriding makes it an error to define a name a second time.
func WithoutOverriding() Option { return forFactory(support.WithoutOverriding()) }

// WithoutCycles makes it an error for singletons to hold each other.
func WithoutCycles() Option {
	return Option{func(s *settings) { s.noCycles, s.forFactory = true, append(s.forFactory, support.WithoutCycles()) }}
}

// WithInstantiationStrategy replaces the plain way of making instances.
func WithInstantiationStrategy(strategy support.InstantiationStrategy) Option {
	return forFactory(support.WithInstantiationStrategy(strategy))
}

// WithObserver adds an observer of the pipeline.
func WithObserver(observer beans.Observer) Option {
	return Option{func(s *settings) {
		if observer != nil {
			s.observers = append(s.observers, observer)
		}
	}}
}

// WithLogger logs the lifecycle: phases, starts and stops at the info level, each singleton's
// creation and destruction at the debug level, and warnings and failures at theirs.
func WithLogger(logger *slog.Logger) Option { return Option{func(s *settings) { s.logger = logger }} }

// WithWarnings has warn called for what is allowed but may be a mistake, such as "${...}" without a
// placeholder configurer. Without it, warnings go to the logger, or else to slog's default one.
func WithWarnings(warn func(*beans.Error)) Option { return Option{func(s *settings) { s.warn = warn }} }

// WithStopTimeout sets how long each stop and destroy callback may take. The default, which also
// stands for zero or less, is ten seconds.
func WithStopTimeout(timeout time.Duration) Option {
	return Option{func(s *settings) {
		if timeout > 0 {
			s.stopTimeout = timeout
		}
	}}
}

// WithHealthTimeout sets how long a health check may take. The default, which also stands for zero or
// less, is five seconds.
func WithHealthTimeout(timeout time.Duration) Option {
	return Option{func(s *settings) {
		if timeout > 0 {
			s.healthTimeout = timeout
		}
	}}
}
