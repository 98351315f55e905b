package expr

import (
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// path is an operand with the steps after it: a.b?.c(d)[e].
type path struct {
	start node
	steps []step
}

// step is an index, if it has one, and otherwise a selector.
type step struct {
	pos   int
	safe  bool // written with "?."
	index node
	selector
}

type selector struct {
	name   string
	called bool
	args   []node
}

func (n path) eval(e *evaluator) (any, error) {
	value, err := n.start.eval(e)
	for _, s := range n.steps {
		if err != nil {
			break
		}
		value, err = s.apply(e, value)
		value = nullable(value)
		e.noteStep(value)
	}
	return value, err
}

func (s step) apply(e *evaluator, target any) (any, error) {
	switch {
	case target == nil && s.safe:
		return nil, nil
	case target == nil && s.index != nil:
		return nil, e.at(s.pos, failure("cannot index null"))
	case target == nil:
		return nil, e.at(s.pos, failure("null has no %s", quote(s.name)).Hint(`"?." in place of "." gives null for null`))
	case s.index != nil:
		key, err := s.key(e, target)
		if err != nil {
			return nil, err
		}
		value, err := e.index(target, key)
		return value, e.at(s.pos, err)
	case s.called:
		args, err := e.all(s.args)
		if err != nil {
			return nil, err
		}
		value, err := e.call(target, s.name, args)
		return value, e.at(s.pos, err)
	default:
		value, err := e.property(target, s.name)
		return value, e.at(s.pos, err)
	}
}

func (s step) key(e *evaluator, target any) (any, error) {
	_, isEnvironment := target.(environment)
	if bare, ok := s.index.(bareKey); ok && (isEnvironment || indirect(target).Kind() == reflect.Map) {
		return bare.name, nil
	}
	return s.index.eval(e)
}

func (e *evaluator) index(target, key any) (any, error) {
	switch v := indirect(target); v.Kind() {
	case reflect.Map:
		value, _, err := e.entry(v, key)
		return value, err
	case reflect.Slice, reflect.Array:
		return item(v, key)
	case reflect.String:
		return e.callBuiltIn(target, stringMethods["charAt"], "an index", []any{key})
	}
	name, ok := asString(key)
	if _, isEnvironment := target.(environment); ok && isEnvironment {
		return e.setting(name)
	}
	if !ok || strings.ContainsFunc(name, func(r rune) bool { return !isNameRune(r) }) {
		return nil, failure("cannot index %s, except by the name of a property", describe(target))
	}
	return e.property(target, name)
}

// property reads a map's entry, a built-in property such as "empty", or a Go getter or field.
func (e *evaluator) property(target any, name string) (any, error) {
	v := indirect(target)
	if v.Kind() == reflect.Map {
		if value, found, err := e.entry(v, name); found && err == nil {
			return value, nil
		}
	}
	methods := builtInMethods(target)
	if !hasGoMethod(target, name) {
		for _, getter := range [...]string{name, "get" + catalog.Capitalize(name), "is" + catalog.Capitalize(name)} {
			if m, ok := methods[getter]; ok && m.least == 0 {
				return e.callBuiltIn(target, m, name, nil)
			}
		}
	}
	if _, ok := target.(environment); ok {
		return e.setting(name)
	}
	switch {
	case isGoObject(target):
		return e.runtime().Read(target, name)
	case v.Kind() == reflect.Map:
		return nil, failure("the map has no key %s", quote(name)).Hint("an index, map['key'], gives null for a missing key")
	default:
		return nil, failure("%s has no property %s", describe(target), quote(name))
	}
}

// call prefers the value's own Go method to the built-in one of Java's that has the same name.
func (e *evaluator) call(target any, name string, args []any) (any, error) {
	if hasGoMethod(target, name) {
		return e.callMethod(target, name, args)
	}
	methods := builtInMethods(target)
	for _, table := range [...]methodTable{methods, objectMethods} {
		if m, ok := table[name]; ok {
			return e.callBuiltIn(target, m, name, args)
		}
	}
	if !isGoObject(target) {
		return nil, failure("%s has no method %s", describe(target), quote(name)).Hint(suggest.Hint(name, methods.names()))
	}
	if property, ok := getterOf(target, name); ok && len(args) == 0 {
		return e.runtime().Read(target, property)
	}
	return e.callMethod(target, name, args)
}

// getterOf finds the Name() or the field Name that Java's getName() or isName() stands for.
func getterOf(target any, method string) (string, bool) {
	property, ok := strings.CutPrefix(method, "get")
	if !ok {
		property, ok = strings.CutPrefix(method, "is")
	}
	if !ok || hasGoMethod(target, property) {
		return property, ok
	}
	v := indirect(target)
	if v.Kind() != reflect.Struct {
		return "", false
	}
	_, ok = v.Type().FieldByNameFunc(func(field string) bool { return strings.EqualFold(field, property) })
	return property, ok
}

func hasGoMethod(target any, name string) bool {
	t := reflect.TypeOf(target)
	for i := range t.NumMethod() {
		if strings.EqualFold(t.Method(i).Name, name) {
			return true
		}
	}
	return false
}

// isGoObject reports whether a value may have fields or methods of its own.
func isGoObject(target any) bool {
	_, isEnvironment := target.(environment)
	return !isEnvironment && (indirect(target).Kind() == reflect.Struct || reflect.TypeOf(target).NumMethod() > 0)
}
