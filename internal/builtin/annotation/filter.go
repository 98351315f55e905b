package annotation

import (
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// filter is an <include-filter> or an <exclude-filter>.
type filter func(candidate) bool

type filters []filter

func (fs filters) match(c candidate) bool {
	return slices.ContainsFunc(fs, func(f filter) bool { return f(c) })
}

func isMarked(c candidate) bool { return c.Component != nil }

// cutFilter splits "type:expression".
func cutFilter(spec string) (kind, expression string) {
	kind, expression, _ = strings.Cut(spec, ":")
	return strings.TrimSpace(kind), strings.TrimSpace(expression)
}

func parseFilters(specs []string, classes catalog.Stack) (parsed filters, problems []error) {
	for _, spec := range specs {
		if f, err := parseFilter(spec, classes); err != nil {
			problems = append(problems, err)
		} else {
			parsed = append(parsed, f)
		}
	}
	return parsed, problems
}

func parseFilter(spec string, classes catalog.Stack) (filter, error) {
	switch kind, expression := cutFilter(spec); kind {
	case "regex":
		return regexFilter(expression)
	case "assignable":
		class, err := classes.Class(expression)
		if err != nil {
			return nil, err
		}
		return func(c candidate) bool { return isA(c.Type, class.Type) }, nil
	case "annotation":
		if expression != "Component" && expression != "org.springframework.stereotype.Component" {
			return nil, mistake("the annotation %s has no Go twin", redact.Quote(expression)).
				Hint("Component, for " + directive + `, is the only one: choose other types with type="regex" or type="assignable"`)
		}
		return isMarked, nil
	default:
		kinds := []string{"regex", "assignable", "annotation"}
		return nil, mistake("the filter type %s is not supported", redact.Quote(kind)).Hint(suggest.Hint(kind, kinds), "the types are "+suggest.List(kinds))
	}
}

// regexFilter matches the whole of a name, as in Spring.
func regexFilter(expression string) (filter, error) {
	pattern, err := regexp.Compile(expression)
	if err != nil {
		return nil, mistake("the regex filter is not valid: %v", err)
	}
	pattern.Longest()
	return func(c candidate) bool {
		return slices.ContainsFunc(c.names(), func(name string) bool { return pattern.FindString(name) == name })
	}, nil
}

// isA is Java's assignability: t is the other type, implements it or, for want of subclasses, embeds it.
func isA(t, other typedesc.Type) bool {
	if t.AssignableTo(other) || t.Pointer().AssignableTo(other) {
		return true
	}
	return t.Kind() == reflect.Struct && slices.ContainsFunc(t.Fields(), func(f typedesc.Field) bool {
		return f.Embedded && typedesc.Indirect(f.Type) == other
	})
}
