package host

import (
	"context"

	"github.com/beanrun/beanrun/beans"
)

type warnKey struct{}

// WithWarnings returns a context through which the built-in beans of a refresh can warn.
func WithWarnings(ctx context.Context, warn func(*beans.Error)) context.Context {
	return context.WithValue(ctx, warnKey{}, warn)
}

// Warnings returns what to call with a warning. Outside a refresh, that does nothing.
func Warnings(ctx context.Context) func(*beans.Error) {
	if warn, ok := ctx.Value(warnKey{}).(func(*beans.Error)); ok {
		return warn
	}
	return func(*beans.Error) {}
}
