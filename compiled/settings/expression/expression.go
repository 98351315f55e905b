// Package expression evaluates those #{...} of a compiled application that are more than a chain of
// members, which is written as Go. It is for generated code to call, and uses the interpreter's own
// evaluator, with reflection: a program without such an expression does not link it.
package expression

import (
	"context"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/compiled"
	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/compiled/values"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// As is the settings.Parser for a text that reads nothing but properties.
func As[T any](text config.Text) (any, reflect.Type, error) {
	template, err := parse(text)
	if err != nil {
		return nil, nil, err
	}
	value, err := template(context.Background(), expr.Host{})
	if err != nil {
		return nil, nil, err
	}
	typed, err := values.Convert[T](value)
	return typed, reflect.TypeFor[T](), err
}

// Template is a text that has been parsed, and waits for its beans.
type Template func(context.Context, expr.Host) (any, error)

// Parse is the settings.Parser for a [Template].
func Parse(text config.Text) (any, reflect.Type, error) {
	template, err := parse(text)
	return template, reflect.TypeFor[Template](), err
}

func parse(text config.Text) (Template, error) {
	if text.Null {
		return func(context.Context, expr.Host) (any, error) { return nil, nil }, nil
	}
	template, err := expr.Parse(text.Template)
	return func(ctx context.Context, host expr.Host) (any, error) {
		host.Environment, host.Secret, host.Conceal = text.Environment, text.Secret, text.Conceal
		return template.Eval(ctx, host)
	}, err
}

// Scope is what a template may name.
type Scope struct {
	Beans   map[string]int // with "&" before the name of a FactoryBean itself
	Members map[string]any // constants, variables and functions, as "package.Name"
}

// Eval evaluates a template for the bean under construction.
func Eval[T any](ctx context.Context, b *compiled.Build, template Template, scope Scope) (typed T, err error) {
	types := beans.NewTypeRegistry()
	for name, member := range scope.Members {
		if v := reflect.ValueOf(member); v.Kind() == reflect.Func && !v.IsNil() {
			beans.RegisterFunc(types, name, member)
		} else {
			beans.RegisterConst(types, name, member)
		}
	}
	value, err := template(ctx, expr.Host{
		Runtime: dynamic.New(catalog.Stack{(*catalog.Catalog)(types)}),
		HasBean: func(name string) bool { _, ok := scope.Beans[name]; return ok },
		Bean: func(name string) (any, error) {
			if strings.HasPrefix(name, "&") {
				return compiled.GetFactory[any](b, scope.Beans[name])
			}
			return compiled.Get[any](b, scope.Beans[name])
		},
	})
	if err != nil {
		return typed, err
	}
	return values.Convert[T](value)
}
