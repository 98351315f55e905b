package expr

import (
	"math"
	"reflect"
	"strings"
)

// operate applies a binary operator other than "and" and "or".
func (e *evaluator) operate(operator string, left, right any) (any, error) {
	switch operator {
	case "==", "!=":
		same, err := e.equal(left, right, 0)
		return same == (operator == "=="), err
	case "<", "<=", ">", ">=":
		return e.inOrder(operator, left, right)
	case "between":
		return e.between(left, right)
	case "matches":
		return e.matches(left, right)
	}
	x, leftIsNumber := asNumber(left)
	y, rightIsNumber := asNumber(right)
	text, leftIsText := asString(left)
	_, rightIsText := asString(right)
	switch {
	case leftIsNumber && rightIsNumber:
		return calculate(operator, x, y)
	case operator == "+" && (leftIsText || rightIsText):
		return e.text(left, right)
	case operator == "*" && leftIsText && rightIsNumber && y.rank == rankInt:
		return e.repeat(text, int(y.whole))
	default:
		return nil, failure("cannot apply %q to %s and %s", operator, describe(left), describe(right))
	}
}

func (e *evaluator) repeat(text string, count int) (string, error) {
	if count < 0 {
		return "", failure("cannot repeat a string a negative number of times")
	}
	if err := e.reserve(int64(len(text)) * int64(count)); err != nil {
		return "", err
	}
	return strings.Repeat(text, count), nil
}

func calculate(operator string, x, y number) (any, error) {
	named, err := resultType(operator, x, y)
	if err != nil {
		return nil, err
	}
	result := number{rank: max(x.rank, y.rank), named: named}
	switch {
	case operator == "^":
		result = power(x, y, result)
	case !result.isWhole():
		result.fraction = calculateFractions(operator, x.at(result.rank), y.at(result.rank))
	case y.whole == 0 && (operator == "/" || operator == "%"):
		return nil, failure("division by zero")
	case named != nil && math.Abs(calculateFractions(operator, x.double(), y.double())) > math.MaxInt64:
		return nil, overflow(named)
	default:
		result.whole = calculateWholes(operator, x.whole, y.whole)
	}
	return result.value()
}

// resultType returns the defined type that a result keeps, if any. The ratio of two durations is a
// plain number.
func resultType(operator string, x, y number) (reflect.Type, error) {
	switch {
	case x.named == nil:
		return y.named, nil
	case y.named == nil:
		return x.named, nil
	case x.named != y.named:
		return nil, failure("cannot apply %q to a %s and a %s", operator, x.named, y.named)
	case operator == "/":
		return nil, nil
	default:
		return x.named, nil
	}
}

func calculateWholes(operator string, x, y int64) int64 {
	return apply(operator, x, y, func(x, y int64) int64 { return x % y })
}

func calculateFractions(operator string, x, y float64) float64 {
	return apply(operator, x, y, math.Mod)
}

func apply[T int64 | float64](operator string, x, y T, remainder func(T, T) T) T {
	switch operator {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/":
		return x / y
	default:
		return remainder(x, y)
	}
}

// power follows Spring: it works in doubles, and a power of ints that is too large becomes a long.
func power(x, y, result number) number {
	exact := number{rank: rankDouble, fraction: math.Pow(x.at(result.rank), y.at(result.rank)), named: result.named}
	switch {
	case !result.isWhole() || result.named != nil:
		return exact
	case result.rank == rankLong || exact.fraction > math.MaxInt32:
		return number{rank: rankLong, whole: exact.long()}
	default:
		return number{rank: rankInt, whole: int64(exact.int())}
	}
}
