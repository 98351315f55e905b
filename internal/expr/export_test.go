package expr

import (
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
)

// What follows is exported for the tests of package expr_test, which need the built-in classes.

// Evaluate parses and evaluates a text.
func Evaluate(text string, host Host) (any, error) {
	template, err := Parse(text)
	if err != nil {
		return nil, err
	}
	return template.Eval(context.Background(), host)
}

// HostOf returns a host with the given beans.
func HostOf(environment beans.Environment, all map[string]any) Host {
	return Host{
		Environment: environment,
		HasBean:     func(name string) bool { _, ok := all[name]; return ok },
		Bean:        func(name string) (any, error) { return all[name], nil },
		BeanNames:   func() []string { return slices.Collect(maps.Keys(all)) },
	}
}

// Show spells a result with its Java type: 1, 1L, 1.0f, 1.0, 'a', [1], {'a': 1}.
func Show(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case string:
		return "'" + v + "'"
	case int64:
		return fmt.Sprint(v, "L")
	case float32:
		return formatFraction(float64(v), 32) + "f"
	case float64:
		return formatFraction(v, 64)
	}
	var items []string
	switch v := reflect.ValueOf(value); v.Kind() {
	case reflect.Slice:
		for _, item := range v.Seq2() {
			items = append(items, Show(item.Interface()))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case reflect.Map:
		for key, item := range v.Seq2() {
			items = append(items, Show(key.Interface())+": "+Show(item.Interface()))
		}
		slices.Sort(items)
		return "{" + strings.Join(items, ", ") + "}"
	default:
		return fmt.Sprint(value)
	}
}
