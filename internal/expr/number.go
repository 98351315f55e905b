package expr

import (
	"cmp"
	"math"
	"reflect"
)

// rank is one of Java's four arithmetic types. An operation has the higher rank of its operands.
type rank uint8

const (
	rankInt rank = iota
	rankLong
	rankFloat
	rankDouble
)

// number is any Go number, as Java would see it.
type number struct {
	rank     rank
	whole    int64        // for rankInt and rankLong
	fraction float64      // for rankFloat and rankDouble
	named    reflect.Type // a defined type such as time.Duration, which results keep
}

func fitsInt(n int64) bool { return n == int64(int32(n)) }

func intOrLong(n int64) number {
	if fitsInt(n) {
		return number{rank: rankInt, whole: n}
	}
	return number{rank: rankLong, whole: n}
}

// asNumber never loses bits to make a number fit: a Go int beyond 32 bits is a long, and a uint64
// beyond 63 a double.
func asNumber(value any) (number, bool) {
	var x number
	v := indirect(value)
	switch {
	case v.Kind() == reflect.Int64:
		x = number{rank: rankLong, whole: v.Int()}
	case v.CanInt():
		x = intOrLong(v.Int())
	case v.CanUint() && v.Uint() > math.MaxInt64:
		x = number{rank: rankDouble, fraction: float64(v.Uint())}
	case v.Kind() == reflect.Uint8 || v.Kind() == reflect.Uint16:
		x = number{rank: rankInt, whole: int64(v.Uint())}
	case v.CanUint():
		x = number{rank: rankLong, whole: int64(v.Uint())}
	case v.Kind() == reflect.Float32:
		x = number{rank: rankFloat, fraction: v.Float()}
	case v.Kind() == reflect.Float64:
		x = number{rank: rankDouble, fraction: v.Float()}
	default:
		return x, false
	}
	if v.Type().PkgPath() != "" {
		// Java has no such types, so there is no 32-bit wrapping to imitate.
		x.named, x.rank = v.Type(), max(x.rank, rankLong)
	}
	return x, true
}

func (x number) isWhole() bool { return x.rank <= rankLong }

func (x number) double() float64 {
	if x.isWhole() {
		return float64(x.whole)
	}
	return x.fraction
}

// at returns the value as an operand of a float or double operation.
func (x number) at(r rank) float64 {
	if r == rankFloat && x.isWhole() {
		return float64(float32(x.whole))
	}
	return x.double()
}

// long is Java's cast: towards zero, the nearest end if out of range, and 0 for NaN.
func (x number) long() int64 {
	switch {
	case x.isWhole():
		return x.whole
	case math.IsNaN(x.fraction):
		return 0
	case x.fraction >= math.MaxInt64:
		return math.MaxInt64
	case x.fraction <= math.MinInt64:
		return math.MinInt64
	default:
		return int64(x.fraction)
	}
}

// int is Java's cast, which wraps a long but not a fraction.
func (x number) int() int {
	if x.isWhole() {
		return int(int32(x.whole))
	}
	return int(min(max(x.long(), math.MinInt32), math.MaxInt32))
}

func (x number) negated() number {
	x.whole, x.fraction = -x.whole, 0-x.fraction
	return x
}

// value returns the Go value. An int wraps here; a defined type that cannot hold it is an error.
func (x number) value() (any, error) {
	switch {
	case x.named != nil:
		return x.namedValue()
	case x.rank == rankInt:
		return x.int(), nil
	case x.rank == rankLong:
		return x.whole, nil
	case x.rank == rankFloat:
		return float32(x.fraction), nil
	default:
		return x.fraction, nil
	}
}

func (x number) namedValue() (any, error) {
	v := reflect.New(x.named).Elem()
	whole, inRange := x.whole, true
	if !x.isWhole() {
		whole, inRange = int64(math.Round(x.fraction)), math.Abs(x.fraction) < math.MaxInt64
	}
	switch {
	case v.CanFloat():
		v.SetFloat(x.double())
	case inRange && v.CanInt() && !v.OverflowInt(whole):
		v.SetInt(whole)
	case inRange && v.CanUint() && whole >= 0 && !v.OverflowUint(uint64(whole)):
		v.SetUint(uint64(whole))
	default:
		return nil, overflow(x.named)
	}
	return v.Interface(), nil
}

func overflow(t reflect.Type) error { return failure("the result does not fit a %s", t) }

// compareNumbers reports ordered as false if either is NaN.
func compareNumbers(x, y number) (order int, ordered bool) {
	r := max(x.rank, y.rank)
	if r <= rankLong {
		return cmp.Compare(x.whole, y.whole), true
	}
	return cmp.Compare(x.at(r), y.at(r)), !math.IsNaN(x.fraction) && !math.IsNaN(y.fraction)
}

// widened gives all the numbers the widest type among them, so that the choice of an overload of
// Math.min(1.5, 2) cannot cut off a fraction.
func widened(values []any) []any {
	widest := rankInt
	for _, value := range values {
		x, _ := asNumber(value)
		widest = max(widest, x.rank)
	}
	for i, value := range values {
		switch x, ok := asNumber(value); {
		case ok && widest == rankLong:
			values[i] = x.whole
		case ok && widest > rankLong:
			values[i] = x.double()
		}
	}
	return values
}
