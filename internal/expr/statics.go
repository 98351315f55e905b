package expr

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"
)

// javaLang completes the short name of a class of java.lang, which needs no package in Java.
func javaLang(owner string) string {
	if slices.Contains([]string{"Math", "System", "String", "Boolean", "Byte", "Short", "Integer", "Long", "Float", "Double"}, owner) {
		return "java.lang." + owner
	}
	return owner
}

// javaConstants and javaFunctions are the everyday static members of java.lang. They are here and
// not in a catalog because their results follow Java's number rules.
var javaConstants = map[string]any{
	"java.lang.Math.PI":           math.Pi,
	"java.lang.Math.E":            math.E,
	"java.lang.Boolean.TRUE":      true,
	"java.lang.Boolean.FALSE":     false,
	"java.lang.Integer.MAX_VALUE": math.MaxInt32,
	"java.lang.Integer.MIN_VALUE": math.MinInt32,
	"java.lang.Long.MAX_VALUE":    int64(math.MaxInt64),
	"java.lang.Long.MIN_VALUE":    int64(math.MinInt64),
	"java.lang.Double.MAX_VALUE":  math.MaxFloat64,
}

var javaFunctions = methodTable{
	"java.lang.Math.max":    extreme(1),
	"java.lang.Math.min":    extreme(-1),
	"java.lang.Math.abs":    {1, 1, abs},
	"java.lang.Math.floor":  onDouble(math.Floor),
	"java.lang.Math.ceil":   onDouble(math.Ceil),
	"java.lang.Math.sqrt":   onDouble(math.Sqrt),
	"java.lang.Math.round":  {1, 1, round},
	"java.lang.Math.pow":    {2, 2, func(c *call) any { return math.Pow(c.number(0).double(), c.number(1).double()) }},
	"java.lang.Math.random": {0, 0, func(*call) any { return rand.Float64() }},

	"java.lang.Integer.parseInt":     {1, 2, parseInt},
	"java.lang.Integer.valueOf":      {1, 2, parseInt},
	"java.lang.Long.parseLong":       {1, 2, parseLong},
	"java.lang.Long.valueOf":         {1, 2, parseLong},
	"java.lang.Double.parseDouble":   onDouble(func(f float64) float64 { return f }),
	"java.lang.Double.valueOf":       onDouble(func(f float64) float64 { return f }),
	"java.lang.Boolean.parseBoolean": {1, 1, parseBoolean},
	"java.lang.Boolean.valueOf":      {1, 1, parseBoolean},
	"java.lang.String.valueOf":       {1, 1, func(c *call) any { return c.result(c.sprint(true, c.args[0])) }},

	"java.lang.System.getProperty":       lookUpIn("systemProperties", 2),
	"java.lang.System.getenv":            lookUpIn("systemEnvironment", 1),
	"java.lang.System.lineSeparator":     {0, 0, func(*call) any { return lineSeparator() }},
	"java.lang.System.currentTimeMillis": {0, 0, func(*call) any { return time.Now().UnixMilli() }},
}

func isJavaStatic(owner, name string) bool {
	_, isFunction := javaFunctions[owner+"."+name]
	return isFunction || javaConstants[owner+"."+name] != nil
}

func (e *evaluator) javaStatic(n static, args []any) (any, error) {
	function, isFunction := javaFunctions[n.owner+"."+n.name]
	switch {
	case isFunction && n.called:
		return e.callBuiltIn(nil, function, n.name, args)
	case isFunction:
		return nil, failure("%s is a function: write %s(...)", n.name, n.name)
	case n.called:
		return nil, failure("%s is a constant, not a function", n.name)
	default:
		return javaConstants[n.owner+"."+n.name], nil
	}
}

func onDouble(f func(float64) float64) method {
	return method{1, 1, func(c *call) any { return f(c.number(0).double()) }}
}

// extreme is max for 1 and min for -1.
func extreme(sign int) method {
	return method{2, 2, func(c *call) any {
		x, y := c.number(0), c.number(1)
		named, err := resultType("max or min", x, y)
		c.check(err)
		r := max(x.rank, y.rank)
		if order, _ := compareNumbers(y, x); order == sign {
			x = y
		}
		return c.result(number{r, x.whole, x.double(), named}.value())
	}}
}

func abs(c *call) any {
	x := c.number(0)
	if x.double() < 0 {
		x = x.negated()
	}
	return c.result(x.value())
}

// round takes a half upwards, and gives a long for a double and an int for a float.
func round(c *call) any {
	x := c.number(0)
	rounded := number{rank: rankDouble, fraction: math.Floor(x.double())}
	if x.double()-rounded.fraction >= 0.5 {
		rounded.fraction++
	}
	if x.rank == rankFloat {
		return rounded.int()
	}
	return rounded.long()
}

func parseWhole(c *call, bits int, what string) int64 {
	base := 10
	if c.has(1) {
		base = c.int(1)
	}
	n, err := strconv.ParseInt(c.string(0), base, bits)
	if err != nil || base == 0 {
		c.check(failure("the text is not %s", what))
	}
	return n
}

func parseInt(c *call) any  { return int(parseWhole(c, 32, "an int")) }
func parseLong(c *call) any { return parseWhole(c, 64, "a long") }

func parseBoolean(c *call) any { return c.args[0] != nil && strings.EqualFold(c.string(0), "true") }

func lookUpIn(name string, mostArgs int) method {
	return method{1, mostArgs, func(c *call) any {
		c.target = c.builtIn(name)
		return valueOrDefault(c)
	}}
}
