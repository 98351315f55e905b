package convert_test

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

type tree []tree

func TestScalars(t *testing.T) {
	for _, c := range []struct{ from, want any }{
		{"010", 10}, {"+7", 7}, {" 7\n", 7}, {"0x10", 16}, {"#ff", 255}, {"-0b11", -3}, {"0o17", 15},
		{"-9223372036854775808", int64(math.MinInt64)}, {"18446744073709551615", uint64(math.MaxUint64)},
		{"+1", uint(1)}, {"-0", uint(0)}, {"255", uint8(255)}, {"x", 'x'}, {" ", ' '}, {"7", int32(7)},
		{"1e3", 1000.0}, {"2.5D", 2.5}, {".5f", float32(0.5)}, {"Infinity", math.Inf(1)}, {"2i", complex64(2i)},
		{"TRUE", true}, {"on", true}, {"1", true}, {" no ", false}, {"0", time.Duration(0)},
		{300, int16(300)}, {2.9, 2}, {-0.5, uint(0)}, {int8(2), 2.0}, {time.Second, int64(1e9)},
		{7, "7"}, {2.0, "2.0"}, {float32(0.1), "0.1"}, {true, "true"}, {time.Second, "1s"}, {7, new("7")},
	} {
		to := reflect.TypeOf(c.want)
		got, err := convert.Rules{}.Value(c.from, to)
		require.NoError(t, err, "%#v to %s", c.from, to)
		assert.Equal(t, c.want, got.Interface())
		if text, ok := c.from.(string); ok {
			require.NoError(t, convert.Rules{}.CheckText(text, typedesc.Of(to)))
			got, _ = convert.Rules{}.Parser(to)(text)
			assert.Equal(t, c.want, got.Interface())
		}
	}
}

func TestScalarsThatDoNotConvert(t *testing.T) {
	const outOfRange, notWhole = "it is out of range", "want a whole number"
	for _, c := range []struct {
		from, to any
		want     string
	}{
		{"128", int8(0), outOfRange}, {"-1", uint(0), outOfRange}, {"-99999999999999999999", uint(0), outOfRange},
		{"9223372036854775808", int64(0), outOfRange}, {"1e39", float32(0), outOfRange},
		{"", 0, notWhole}, {"0x", 0, notWhole}, {"0x-1", 0, notWhole}, {"--1", 0, notWhole}, {"++1", uint(0), notWhole},
		{"1_000", 0, notWhole}, {"1.0", 0, notWhole}, {"xy", 'x', notWhole},
		{"", 0.0, "want a number"}, {"f", 0.0, "want a number"}, {"", false, "want true or false"},
		{256, uint8(0), outOfRange}, {1e300, 0, outOfRange}, {math.NaN(), 0, notWhole}, {uint64(math.MaxUint64), 0, outOfRange},
		{1, false, "cannot use an int as bool"}, {uint(1), time.Second, "cannot use a uint as time.Duration"},
		{nil, 0, "cannot use null as int"}, {(*int)(nil), 0, "cannot use null as int"},
		{"x", tree{}, `cannot use the text "x" as convert_test.tree`}, {1, tree{}, "cannot use an int"},
	} {
		to := reflect.TypeOf(c.to)
		_, err := convert.Rules{}.Value(c.from, to)
		assert.ErrorIs(t, err, fault.ErrConversion, "%#v to %s", c.from, to)
		assert.ErrorContains(t, err, c.want)
		if text, ok := c.from.(string); ok {
			assert.Equal(t, err, convert.Rules{}.CheckText(text, typedesc.Of(to)))
		}
	}
}

func TestWhichEntryIsBlamedDoesNotDependOnMapOrder(t *testing.T) {
	for range 50 {
		_, err := convert.Rules{}.Value(map[int]string{1: "a", 2: "b", 3: "c", 4: "d"}, reflect.TypeFor[map[int]int]())
		require.ErrorContains(t, err, `the text "a"`)
	}
}

//go:noinline // so that all its closures have the same code
func returning(n int) func() int { return func() int { return n } }

func TestSame(t *testing.T) {
	type holder struct{ any }
	pointer, table, list, closure := new(1), map[int]int{}, []int{1, 2}, returning(1)
	for _, value := range []any{nil, 1, "a", pointer, table, list, closure, holder{list}} {
		assert.True(t, identity.Same(value, value), "%T", value)
	}
	for _, pair := range [][2]any{
		{nil, (*int)(nil)}, {1, int64(1)}, {pointer, new(1)}, {table, map[int]int{}}, {list, list[:1]}, {list, []int{1, 2}},
		{closure, returning(2)}, {holder{list}, holder{1}},
	} {
		assert.False(t, identity.Same(pair[0], pair[1]), "%T", pair[0])
	}
}
