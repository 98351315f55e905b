package expr

import (
	"reflect"
	"slices"
	"time"
)

// stepCost is the work of visiting one item of a collection.
const stepCost = 16

// equal compares numbers, strings and collections by content whatever their Go types, and beans by
// identity.
func (e *evaluator) equal(left, right any, depth int) (bool, error) {
	if depth > maxDepth {
		return false, tooDeep()
	}
	left, right = nullable(left), nullable(right)
	leftText, leftIsText := asString(left)
	rightText, rightIsText := asString(right)
	if err := e.spend(stepCost + int64(min(len(leftText), len(rightText)))); err != nil {
		return false, err
	}
	a, b := indirect(left), indirect(right)
	switch {
	case left == nil || right == nil:
		return left == nil && right == nil, nil
	case leftIsText || rightIsText:
		return leftIsText == rightIsText && leftText == rightText, nil
	case isList(a) && isList(b):
		return e.equalLists(a, b, depth)
	case a.Kind() == reflect.Map && b.Kind() == reflect.Map:
		return e.equalMaps(a, b, depth)
	}
	if order, ordered, known := compare(left, right); known {
		return ordered && order == 0, nil
	}
	return hashable(left) && hashable(right) && left == right, nil
}

func (e *evaluator) equalLists(a, b reflect.Value, depth int) (bool, error) {
	if a.Len() != b.Len() {
		return false, nil
	}
	for i := range a.Len() {
		if same, err := e.equal(a.Index(i).Interface(), b.Index(i).Interface(), depth+1); !same {
			return false, err
		}
	}
	return true, nil
}

func (e *evaluator) equalMaps(a, b reflect.Value, depth int) (bool, error) {
	if a.Len() != b.Len() {
		return false, nil
	}
	entries, err := e.entries(a)
	if err != nil {
		return false, err
	}
	for _, entry := range entries {
		other, found, err := e.entry(b, entry.key)
		if !found {
			return false, err
		}
		if same, err := e.equal(entry.value, other, depth+1); !same {
			return false, err
		}
	}
	return true, nil
}

// compare orders numbers, strings, booleans and times, and puts null before everything. Known is
// false for any other pair, and ordered is false for NaN.
func compare(left, right any) (order int, ordered, known bool) {
	if x, ok := asNumber(left); ok {
		if y, ok := asNumber(right); ok {
			order, ordered = compareNumbers(x, y)
			return order, ordered, true
		}
	}
	switch a, b := indirect(left), indirect(right); {
	case !a.IsValid() || !b.IsValid():
		order = compareBools(a.IsValid(), b.IsValid())
	case a.Kind() == reflect.String && b.Kind() == reflect.String:
		order = slices.Compare(units(a.String()), units(b.String()))
	case a.Kind() == reflect.Bool && b.Kind() == reflect.Bool:
		order = compareBools(a.Bool(), b.Bool())
	case a.Type() == reflect.TypeFor[time.Time]() && b.Type() == a.Type():
		order = a.Interface().(time.Time).Compare(b.Interface().(time.Time))
	default:
		return 0, false, false
	}
	return order, true, true
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	default:
		return -1
	}
}

func (e *evaluator) inOrder(operator string, left, right any) (bool, error) {
	leftText, _ := asString(left)
	rightText, _ := asString(right)
	if err := e.spend(int64(len(leftText) + len(rightText))); err != nil {
		return false, err
	}
	order, ordered, known := compare(left, right)
	switch {
	case !known:
		return false, failure("cannot compare %s with %s", describe(left), describe(right))
	case !ordered:
		return false, nil
	case order == 0:
		return operator == "<=" || operator == ">=", nil
	default:
		return (order < 0) == (operator[0] == '<'), nil
	}
}

func (e *evaluator) between(value, bounds any) (bool, error) {
	list := indirect(bounds)
	if !isList(list) || list.Len() != 2 {
		return false, failure("between takes a list of two values, as in {1, 10}")
	}
	if above, err := e.inOrder(">=", value, list.Index(0).Interface()); !above {
		return false, err
	}
	return e.inOrder("<=", value, list.Index(1).Interface())
}
