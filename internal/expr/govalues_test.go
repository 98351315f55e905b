package expr_test

import (
	"context"
	"errors"
	"log/slog"
	"math"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

var errBroken = errors.New("broken")

type colour string

type small int8

type shop struct {
	Name    string
	Next    *shop
	Port    *uint16
	Big     int
	Huge    uint64
	Colour  colour
	Small   small
	Sizes   []int64
	None    []string
	ByID    map[int64]string
	Set     map[string]struct{}
	Query   url.Values
	Opened  time.Time
	Timeout time.Duration
}

func (s *shop) IsOpen() bool                            { return true }
func (s *shop) Greet(name string, times int) string     { return strings.Repeat(name, times) }
func (s *shop) Asked(ctx context.Context) (bool, error) { return ctx != nil, nil }
func (s *shop) Fail() (int, error)                      { return 0, errBroken }
func (s *shop) Panic() int                              { panic(errBroken) }

func goHost() (expr.Host, *shop) {
	s := &shop{
		Name: "books", Port: new(uint16(80)), Big: math.MaxInt, Huge: math.MaxUint64, Colour: "red", Small: 100,
		Sizes: []int64{1, 2}, ByID: map[int64]string{10: "ten", 9: "nine"}, Set: map[string]struct{}{"a": {}},
		Query: url.Values{"q": {"go", "xml"}}, Opened: time.Unix(1, 0).UTC(), Timeout: time.Minute,
	}
	types := beans.NewTypeRegistry()
	beans.RegisterConst(types, "time.Second", time.Second)
	beans.RegisterConst(types, "log/slog.LevelInfo", slog.LevelInfo)
	beans.RegisterFunc(types, "time.ParseDuration", time.ParseDuration)
	beans.RegisterFunc(types, "time.Unix", time.Unix)
	beans.RegisterFunc(types, "gopkg.in/some-lib.v2.Join", strings.Join)
	host := expr.HostOf(beans.Environment{}, map[string]any{"shop": s, "twin": new(*s), "&shop": "factory", "pointed": &[]any{1}})
	host.Runtime = dynamic.New(builtin.Stack(types))
	return host, s
}

func TestGoValues(t *testing.T) {
	host, s := goHost()
	for source, want := range map[string]any{
		"shop":                     s,
		"&shop":                    "factory",
		"shop.name":                "books",
		"shop['name']":             "books",
		"shop.getName()":           "books",
		"shop.open":                true,
		"shop.isOpen()":            true,
		"shop.greet('ho', '2')":    "hoho",
		"shop.asked()":             true,
		"shop.next":                nil,
		"shop.next?.name ?: 'end'": "end",
		"shop.next == null":        true,
		"shop == shop":             true,
		"shop == twin":             false,
		"shop.port + 1":            81,
		"'port ' + shop.port":      "port 80",
		"shop.big + 0 == shop.big": true,
		"shop.huge > 0":            true,
		"shop.colour == 'red'":     true,
		"shop.colour.length()":     3,
		"shop.small + 27":          small(127),
		"shop.sizes.contains(2)":   true,
		"shop.sizes == {1, 2}":     true,
		"shop.none.size()":         0,
		"shop.byID[10]":            "ten",
		"shop.byID['x']":           nil,
		"shop.byID.values()":       []any{"nine", "ten"},
		"shop.set.contains('a')":   true,
		"shop.query.get('q')":      "go",
		"shop.query['q'][1]":       "xml",
		"shop.opened.year":         1970,
		"pointed[0]":               1,

		"shop.opened < T(time).Unix(2, 0)":  true,
		"shop.opened == T(time).Unix(1, 0)": true,

		"5 * T(time).Second":              5 * time.Second,
		"T(time).SECOND * 0.3":            300 * time.Millisecond,
		"-shop.timeout":                   -time.Minute,
		"shop.timeout / 4":                15 * time.Second,
		"shop.timeout / T(time).Second":   int64(60),
		"shop.timeout > T(time).Second":   true,
		"shop.timeout.seconds()":          60.0,
		"'' + shop.timeout":               "1m0s",
		"T(time).parseDuration('2s') * 2": 4 * time.Second,
		"T(log/slog).LevelInfo + 4":       slog.LevelWarn,
		"T(Math).max(1, 2L)":              int64(2),
		"T(Math).min(2, 1.5)":             1.5,

		"T(gopkg.in/some-lib.v2).Join({'a', 'b'}, '-')": "a-b",
		"{a: 1}":       map[string]any{"a": 1},
		"{a: 1, 2: 3}": map[any]any{"a": 1, 2: 3},
		"{}":           []any{},
	} {
		got, err := expr.Evaluate("#{"+source+"}", host)
		if assert.NoError(t, err, source) {
			assert.Equal(t, want, got, source)
		}
	}
}

func TestAUsersFailureKeepsItsKind(t *testing.T) {
	host, _ := goHost()
	for _, text := range []string{"#{shop.fail()}", "#{shop.fail}", "#{shop.panic()}"} {
		_, err := expr.Evaluate(text, host)
		require.ErrorIs(t, err, errBroken, text)
		assert.Equal(t, beans.ErrBeanFailed, locate.Kind(err), text)
		assert.ErrorContains(t, err, "column 8", text)
	}
}

func TestABeansErrorIsReturnedAsItIs(t *testing.T) {
	failure := &beans.Error{Kind: beans.ErrInCreation}
	_, err := expr.Evaluate("a#{!(1 + {x}[0].y)}", expr.Host{
		HasBean: func(string) bool { return true },
		Bean:    func(string) (any, error) { return nil, failure },
	})
	assert.Same(t, failure, err)
}

func TestEnvironment(t *testing.T) {
	t.Setenv("DB_URL", "from-env")
	t.Setenv("SPRING_PROFILES_ACTIVE", "")
	dir, err := os.Getwd()
	require.NoError(t, err)
	env := beans.Environment{Properties: map[string]string{"file.encoding": "GBK", "spring.profiles.default": "a, b"}}
	for source, want := range map[string]any{
		"systemEnvironment['DB_URL']":        "from-env",
		"systemEnvironment.DB_URL":           "from-env",
		"systemProperties['DB_URL']":         nil,
		"environment['db.url']":              "from-env",
		"systemProperties['user.dir']":       dir,
		"environment['java.io.tmpdir']":      os.TempDir(),
		"T(System).getProperty('user.dir')":  dir,
		"systemProperties['file.encoding']":  "GBK",
		"environment.activeProfiles":         []string{},
		"environment.defaultProfiles":        []string{"a", "b"},
		"environment.matchesProfiles('a&b')": true,
		"environment":                        env,
		"{environment}":                      []any{env},
	} {
		got, err := expr.Evaluate("#{"+source+"}", expr.Host{Environment: env})
		if assert.NoError(t, err, source) {
			assert.Equal(t, want, got, source)
		}
	}
}

func TestABeanHidesABuiltInName(t *testing.T) {
	got, err := expr.Evaluate("#{environment}", expr.HostOf(beans.Environment{}, map[string]any{"environment": "mine"}))
	require.NoError(t, err)
	assert.Equal(t, "mine", got)
}
