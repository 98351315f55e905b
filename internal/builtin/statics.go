package builtin

import (
	"math"
	"math/rand/v2"
	"os"
	"time"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/source/expand"
)

const (
	mathPrefix   = "java.lang.Math."
	systemPrefix = "java.lang.System."
)

func registerMath(types *beans.TypeRegistry) {
	beans.RegisterConst(types, mathPrefix+"PI", math.Pi)
	beans.RegisterConst(types, mathPrefix+"E", math.E)
	registerArithmetic[int](types)
	registerArithmetic[int64](types)
	registerArithmetic[float64](types)
	for name, fn := range map[string]any{
		"ceil": math.Ceil, "floor": math.Floor, "rint": math.RoundToEven, "round": round,
		"pow": math.Pow, "sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "random": rand.Float64,
	} {
		beans.RegisterFunc(types, mathPrefix+name, fn)
	}
}

func registerArithmetic[T int | int64 | float64](types *beans.TypeRegistry) {
	beans.RegisterFunc(types, mathPrefix+"max", func(a, b T) T { return max(a, b) })
	beans.RegisterFunc(types, mathPrefix+"min", func(a, b T) T { return min(a, b) })
	beans.RegisterFunc(types, mathPrefix+"abs", func(a T) T { return max(a, -a) })
}

// round rounds halves up, and not away from zero, and stops at the ends of the range.
func round(x float64) int64 {
	switch whole := math.Floor(x); {
	case math.IsNaN(x):
		return 0
	case x >= math.MaxInt64:
		return math.MaxInt64
	case x <= math.MinInt64:
		return math.MinInt64
	case x-whole >= 0.5:
		return int64(whole) + 1
	default:
		return int64(whole)
	}
}

func registerSystem(types *beans.TypeRegistry) {
	registerGetProperty(types, beans.Environment{})
	beans.RegisterFunc(types, systemPrefix+"getenv", expr.Variables)
	beans.RegisterFunc(types, systemPrefix+"getenv", func(name string) any { return orNull(os.LookupEnv(name)) }, "name")
	beans.RegisterFunc(types, systemPrefix+"currentTimeMillis", func() int64 { return time.Now().UnixMilli() })
	beans.RegisterFunc(types, systemPrefix+"lineSeparator", expr.LineSeparator)
	beans.RegisterVar(types, systemPrefix+"in", &os.Stdin)
	beans.RegisterVar(types, systemPrefix+"out", &os.Stdout)
	beans.RegisterVar(types, systemPrefix+"err", &os.Stderr)
}

// registerGetProperty lets the environment stand in for Java's system properties.
func registerGetProperty(types *beans.TypeRegistry, environment beans.Environment) {
	asGiven := expand.Environment(environment.Properties).Lookup
	beans.RegisterFunc(types, systemPrefix+"getProperty", func(key, fallback string) string {
		if value, ok := asGiven(key); ok {
			return value
		}
		return fallback
	}, "key", "def")
	beans.RegisterFunc(types, systemPrefix+"getProperty", func(key string) any { return orNull(asGiven(key)) }, "key")
}

func orNull(value string, ok bool) any {
	if !ok {
		return nil
	}
	return value
}
