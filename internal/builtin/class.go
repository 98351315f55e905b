package builtin

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// SettledClass evaluates a class attribute with #{...} if the environment alone decides it. It runs
// none of the user's code, and returns "" where that would be needed.
func SettledClass(ctx context.Context, def *beans.Definition, factory container) (string, error) {
	template, err := expr.ParseClass(def.Class)
	if err != nil || !template.Settled(factory.ContainsBean) {
		return "", err
	}
	return template.EvalName(ctx, expr.Host{
		Runtime:     dynamic.New(StackIn(nil, factory.Environment())),
		Environment: factory.Environment(),
		Secret:      slices.Contains(placeholder.SecretNames(def), def.Class),
	})
}
