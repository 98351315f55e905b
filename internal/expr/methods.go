package expr

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
)

// method is one of Java's methods, on a Go value.
type method struct {
	least, most int // arguments
	run         func(c *call) any
}

const anyNumber = math.MaxInt

type methodTable map[string]method

func (t methodTable) names() []string { return slices.Collect(maps.Keys(t)) }

// call is a built-in method under way. It keeps the first error, and its accessors then return zero
// values, so that a method reads as one expression.
type call struct {
	*evaluator
	target any
	args   []any
	err    error
}

func (e *evaluator) callBuiltIn(target any, m method, name string, args []any) (any, error) {
	if len(args) < m.least || len(args) > m.most {
		return nil, failure("%s takes %s, not %d", name, m.arity(), len(args))
	}
	c := &call{evaluator: e, target: target, args: args}
	result := m.run(c)
	if text, ok := result.(string); ok {
		c.check(e.reserve(int64(len(text))))
	}
	if c.err != nil {
		return nil, c.err
	}
	return result, nil
}

func (m method) arity() string {
	count := strconv.Itoa(m.least)
	switch {
	case m.most == anyNumber:
		count += " or more"
	case m.most > m.least:
		count += " or " + strconv.Itoa(m.most)
	case m.most == 1:
		return "1 argument"
	}
	return count + " arguments"
}

// check records err, and reports whether the call is still without one.
func (c *call) check(err error) bool {
	if c.err == nil {
		c.err = err
	}
	return c.err == nil
}

// result passes on the value of a helper that may have failed.
func (c *call) result(value any, err error) any {
	c.check(err)
	return value
}

func (c *call) has(i int) bool { return i < len(c.args) }

// self returns the string that the method is called on.
func (c *call) self() string {
	text, _ := asString(c.target)
	if !c.check(c.spend(int64(len(text)))) {
		return ""
	}
	return text
}

func (c *call) string(i int) string {
	if c.args[i] == nil {
		c.check(failure("argument %d must not be null", i+1))
	}
	text, err := c.text(c.args[i])
	c.check(err)
	return text
}

func (c *call) int(i int) int {
	n, err := toInt(c.args[i])
	c.check(err)
	return n
}

func builtInMethods(target any) methodTable {
	if _, ok := target.(environment); ok {
		return environmentMethods
	}
	switch v := indirect(target); {
	case v.Kind() == reflect.String:
		return stringMethods
	case isList(v):
		return listMethods
	case v.Kind() == reflect.Map:
		return mapMethods
	case v.CanInt() || v.CanUint() || v.CanFloat():
		return numberMethods
	default:
		return nil
	}
}

var objectMethods = methodTable{
	"toString": {0, 0, func(c *call) any { return c.result(c.sprint(true, c.target)) }},
	"equals":   {1, 1, func(c *call) any { return c.result(c.equal(c.target, c.args[0], 0)) }},
}

var numberMethods = methodTable{
	"intValue":    cast(func(x number) any { return x.int() }),
	"longValue":   cast(func(x number) any { return x.long() }),
	"floatValue":  cast(func(x number) any { return float32(x.at(rankFloat)) }),
	"doubleValue": cast(func(x number) any { return x.double() }),
}

func cast(convert func(number) any) method {
	return method{0, 0, func(c *call) any {
		x, _ := asNumber(c.target)
		return convert(x)
	}}
}
