package compiled

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/engine/guard"
)

// Option is an option of a generated NewApp.
type Option func(*config.Config)

func configure(options []Option) config.Config {
	var c config.Config
	for _, apply := range options {
		if apply != nil {
			apply(&c)
		}
	}
	if c.StopTimeout <= 0 {
		c.StopTimeout = guard.DefaultTimeout
	}
	if c.HealthTimeout <= 0 {
		c.HealthTimeout = guard.DefaultHealthTimeout
	}
	if logger := c.Logger; c.Warn == nil && logger != nil {
		c.Warn = func(warning *beans.Error) { logger.Warn(warning.Error()) }
	} else if c.Warn == nil {
		c.Warn = func(warning *beans.Error) { fmt.Fprintln(os.Stderr, "warning:", warning) }
	}
	return c
}

// WithProperties sets properties that beat environment variables and settings files.
func WithProperties(properties map[string]string) Option {
	return func(c *config.Config) {
		if c.Properties == nil {
			c.Properties = map[string]string{}
		}
		maps.Copy(c.Properties, properties)
	}
}

// WithClasspath adds roots, such as an embed.FS, in which settings files are looked up. Without it
// the classpath is the one that the bean files were compiled with.
func WithClasspath(roots ...fs.FS) Option {
	return func(c *config.Config) { c.Classpath = append(c.Classpath, roots...) }
}

// WithParallel builds and destroys up to n independent singletons at a time. With 1, the default,
// they keep Spring's order. The first failure cancels the context of the others.
func WithParallel(n int) Option {
	return func(c *config.Config) { c.Parallel, c.Manner = n, full{} }
}

// WithStopTimeout sets how long each stop and destroy callback may take. The default, which also
// stands for zero or less, is ten seconds.
func WithStopTimeout(timeout time.Duration) Option {
	return func(c *config.Config) { c.StopTimeout = timeout }
}

// WithHealthTimeout sets how long a health check may take. The default, which also stands for zero or
// less, is five seconds.
func WithHealthTimeout(timeout time.Duration) Option {
	return func(c *config.Config) { c.HealthTimeout = timeout }
}

// WithLogger logs the lifecycle to a *slog.Logger, or anything with its methods Debug, Info, Warn and
// Error: phases, starts and stops at the info level, and each singleton's creation and destruction at
// the debug level.
func WithLogger(logger config.Logger) Option {
	return func(c *config.Config) { c.Logger, c.Manner = logger, full{} }
}

// WithWarnings has warn called for what is allowed but may be a mistake. Without it, warnings go to
// the logger, or else to standard error.
func WithWarnings(warn func(*beans.Error)) Option { return func(c *config.Config) { c.Warn = warn } }
