package match

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Step is one part of a property path: a name, or what stands in brackets.
type Step struct {
	Name  string
	IsKey bool
}

// IsPath reports whether a property name has more than one step.
func IsPath(name string) bool {
	for i := range len(name) { // names are too short for strings.ContainsAny to pay off
		if name[i] == '.' || name[i] == '[' {
			return true
		}
	}
	return false
}

// ParsePath splits "a.b[0]['c.d']" into its steps.
func ParsePath(path string) ([]Step, error) {
	malformed := func() error { return fault.New(fault.ErrNoSuchProperty, "%q is not a property path", path) }
	var steps []Step
	for rest := "." + path; rest != ""; {
		if rest[0] == '[' {
			key, after, closed := strings.Cut(rest[1:], "]")
			if !closed {
				return nil, malformed()
			}
			steps, rest = append(steps, Step{Name: unquote(key), IsKey: true}), after
			continue
		}
		end := strings.IndexAny(rest[1:]+".", ".[") + 1
		if rest[0] != '.' || end == 1 {
			return nil, malformed()
		}
		steps, rest = append(steps, Step{Name: rest[1:end]}), rest[end:]
	}
	return steps, nil
}

func unquote(key string) string {
	if n := len(key); n >= 2 && key[0] == key[n-1] && (key[0] == '\'' || key[0] == '"') {
		return key[1 : n-1]
	}
	return key
}

// Index checks a key against the type that it is applied to, and returns it as a number for a slice
// or an array.
func Index(rules convert.Rules, collection typedesc.Type, key string) (int, error) {
	switch collection.Kind() {
	case reflect.Map:
		return 0, rules.CheckText(key, collection.Key())
	case reflect.Slice, reflect.Array:
		i, err := strconv.Atoi(strings.TrimSpace(key))
		if err != nil || i < 0 || collection.Kind() == reflect.Array && i >= collection.Len() {
			return 0, fault.New(fault.ErrNoSuchProperty, "[%s] is not an index of %s", key, collection)
		}
		return i, nil
	default:
		return 0, fault.New(fault.ErrNoSuchProperty, "%s cannot be indexed with [%s]", collection, key)
	}
}

// PathType returns the type of the value that a path sets or, without write, reads. It returns nil
// if that depends on what an interface on the way holds.
func PathType(rules convert.Rules, shapeOf func(typedesc.Type) *Shape, t typedesc.Type, path string, write bool) (typedesc.Type, error) {
	members, err := Path(rules, shapeOf, t, path, write)
	if members == nil {
		return nil, err
	}
	return members[len(members)-1].Type, nil
}

// Path is PathType with the member of each step. That of a key has the key as its name, and neither a
// method nor a field.
func Path(rules convert.Rules, shapeOf func(typedesc.Type) *Shape, t typedesc.Type, path string, write bool) ([]Member, error) {
	steps, err := ParsePath(path)
	if err != nil {
		return nil, err
	}
	members := make([]Member, len(steps))
	for i, step := range steps {
		switch {
		case step.IsKey:
			if _, err = Index(rules, typedesc.Indirect(t), step.Name); err == nil {
				members[i] = Member{Name: step.Name, Type: typedesc.Indirect(t).Elem()}
			}
		case write && i == len(steps)-1:
			members[i], err = shapeOf(typedesc.Instance(t)).Writable(step.Name)
		default:
			members[i], _, err = shapeOf(typedesc.Instance(t)).Readable(step.Name)
		}
		if err != nil && t.Kind() != reflect.Interface {
			return nil, err
		}
		if t = members[i].Type; t == nil {
			return nil, nil
		}
	}
	return members, nil
}
