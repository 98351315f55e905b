package expr

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/internal/base/limit"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// node is a parsed expression. The errors of eval already have their column; the helpers that it
// calls return errors without one.
type node interface {
	eval(e *evaluator) (any, error)
}

// evaluator is the state of one evaluation.
type evaluator struct {
	ctx      context.Context
	host     Host
	source   string
	work     int64
	builtIns map[string]any

	concealing bool
	secrets    []string // for Host.Conceal
	noted      int      // how many values have been searched for them
}

// spend counts work, in bytes read or written, against maxWork.
func (e *evaluator) spend(bytes int64) error {
	if e.work += bytes; e.work > maxWork {
		return fault.New(fault.ErrLimit, "the evaluation passes the limit of %d MiB of text handled", maxWork>>20)
	}
	return nil
}

// reserve is called before a string of that many bytes is built.
func (e *evaluator) reserve(bytes int64) error {
	if bytes > limit.Expansion {
		return tooLong("the result")
	}
	return e.spend(bytes)
}

func (e *evaluator) all(nodes []node) ([]any, error) {
	values := make([]any, len(nodes))
	for i, n := range nodes {
		value, err := n.eval(e)
		if err != nil {
			return nil, err
		}
		values[i] = export(value)
	}
	return values, nil
}

func (e *evaluator) condition(pos int, n node) (bool, error) {
	value, err := n.eval(e)
	if err != nil {
		return false, err
	}
	truth, err := toBool(value)
	return truth, e.at(pos, err)
}

type literal struct{ value any }

func (n literal) eval(*evaluator) (any, error) { return n.value, nil }

// unresolved is a placeholder that nothing has replaced.
type unresolved struct{ pos int }

func (n unresolved) eval(e *evaluator) (any, error) {
	return nil, e.at(n.pos, failure("a ${...} placeholder has not been replaced").Hint("add <context:property-placeholder/>"))
}

type ternary struct {
	pos                        int
	condition, then, otherwise node
}

func (n ternary) eval(e *evaluator) (any, error) {
	truth, err := e.condition(n.pos, n.condition)
	switch {
	case err != nil:
		return nil, err
	case truth:
		return n.then.eval(e)
	default:
		return n.otherwise.eval(e)
	}
}

type elvis struct{ value, fallback node }

func (n elvis) eval(e *evaluator) (any, error) {
	value, err := n.value.eval(e)
	if text, isText := asString(value); err == nil && (value == nil || isText && text == "") {
		return n.fallback.eval(e)
	}
	return value, err
}

// logic is a run of "or" or of "and". It stops at the first operand whose value is decidedBy.
type logic struct {
	decidedBy bool
	operands  []part
}

func (n logic) eval(e *evaluator) (any, error) {
	for _, operand := range n.operands {
		truth, err := e.condition(operand.pos, operand.node)
		if err != nil {
			return nil, err
		}
		if truth == n.decidedBy {
			return truth, nil
		}
	}
	return !n.decidedBy, nil
}

// operation is an operator with its right operand.
type operation struct {
	pos      int
	operator string
	operand  node
}

type binary struct {
	first node
	rest  []operation
}

func (n binary) eval(e *evaluator) (any, error) {
	left, err := n.first.eval(e)
	if err != nil {
		return nil, err
	}
	for _, o := range n.rest {
		right, err := o.operand.eval(e)
		if err != nil {
			return nil, err
		}
		if left, err = e.operate(o.operator, left, right); err != nil {
			return nil, e.at(o.pos, err)
		}
	}
	return left, nil
}

type unary operation

func (n unary) eval(e *evaluator) (any, error) {
	if n.operator == "!" {
		truth, err := e.condition(n.pos, n.operand)
		return !truth, err
	}
	value, err := n.operand.eval(e)
	if err != nil {
		return nil, err
	}
	x, ok := asNumber(value)
	if !ok {
		return nil, e.at(n.pos, failure("cannot apply %q to %s", n.operator, describe(value)))
	}
	if n.operator == "-" {
		x = x.negated()
	}
	value, err = x.value()
	return value, e.at(n.pos, err)
}

type inlineList struct {
	pos   int
	items []node
}

func (n inlineList) eval(e *evaluator) (any, error) {
	items, err := e.all(n.items)
	if err != nil {
		return nil, err
	}
	return items, e.at(n.pos, e.collect(items))
}

type inlineMap struct {
	pos           int
	keysAndValues []node
}

func (n inlineMap) eval(e *evaluator) (any, error) {
	values, err := e.all(n.keysAndValues)
	if err != nil {
		return nil, err
	}
	if err := e.collect(values); err != nil {
		return nil, e.at(n.pos, err)
	}
	byAny, byString := map[any]any{}, map[string]any{}
	for i := 0; i < len(values); i += 2 {
		key, value := values[i], values[i+1]
		if !hashable(key) {
			return nil, e.at(n.pos, failure("%s cannot be the key of a map", describe(key)))
		}
		byAny[key] = value
		if text, ok := key.(string); ok {
			byString[text] = value
		}
	}
	if len(byString) == len(byAny) {
		return byString, nil
	}
	return byAny, nil
}

// collect holds the strings of an inline collection, together, to the size limit.
func (e *evaluator) collect(items []any) error {
	var size int64
	for _, item := range items {
		text, _ := item.(string)
		size += int64(len(text))
	}
	return e.reserve(size)
}

func hashable(key any) bool { return key == nil || reflect.ValueOf(key).Comparable() }
