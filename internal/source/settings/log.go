package settings

import (
	"context"
	"log/slog"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Log records what the beans of one refresh, or one analysis, have read. It travels in the context of
// their callbacks, which is all that an ordinary bean is given. It is safe for concurrent use.
type Log struct {
	// Warn is told of each warning. If it is nil, warnings are dropped.
	Warn func(*beans.Error)

	mu     sync.Mutex
	files  []File                     // guarded by mu
	marked map[[2]string]keyval.Entry // guarded by mu; the Literal and Variable entries, by key and value
}

type logKey struct{}

// WithLog returns a context that carries log.
func WithLog(ctx context.Context, log *Log) context.Context {
	return context.WithValue(ctx, logKey{}, log)
}

// EnsureLog returns a context that carries a log. One that it has to add drops its warnings.
func EnsureLog(ctx context.Context) context.Context {
	if ctx.Value(logKey{}) == nil {
		return WithLog(ctx, new(Log))
	}
	return ctx
}

// LogOf returns the log that a context carries, or else a new one that warns slog's default logger.
func LogOf(ctx context.Context) *Log {
	if log, ok := ctx.Value(logKey{}).(*Log); ok {
		return log
	}
	return &Log{Warn: func(warning *beans.Error) { slog.Warn(warning.Error()) }}
}

// Add records a set, and passes its warnings on.
func (l *Log) Add(set Set) {
	for _, warning := range set.Warnings {
		if l.Warn != nil {
			l.Warn(warning)
		}
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.files = append(l.files, set.Files...)
	if l.marked == nil {
		l.marked = map[[2]string]keyval.Entry{}
	}
	for _, entry := range set.Entries {
		if entry.Literal || entry.Variable {
			l.marked[[2]string{entry.Key, entry.Value}] = entry
		}
	}
}

// Files returns the files and mounts that were read, in order.
func (l *Log) Files() []File {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.files)
}

// Restore gives entries back the marks that they lost in a plain map, on their way from
// <util:properties> to a configurer.
func (l *Log) Restore(entries []keyval.Entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for i, entry := range entries {
		if original, ok := l.marked[[2]string{entry.Key, entry.Value}]; ok {
			entries[i] = original
		}
	}
}
