package specimen

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"log/slog"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"github.com/beanrun/beanrun/beans"
)

// Constants and variables for bean files to name.
const (
	Limit = 5
	Huge  = 1 << 40
	Label = "label"
)

var (
	Usual = Config{Size: 4}
	Sizes = []int{1, 2}
)

func Twice(n int) int { note("Twice", n); return 2 * n }

// Tally is a variable that the beans change. Reset gives each play the same start.
var Tally int

func Reset() *Config   { Tally = 0; return new(Config) }
func Count() int       { Tally++; return Tally }
func Counted() *Config { return &Config{Size: Count()} }

// Told logs its arguments.
func Told(first, second any) *Config { note("Told", first, second); return new(Config) }
func Copied(c Config, n int) *Config { return Told(c, n) }

// Mode is a named text.
type Mode string

// Shout parses itself.
type Shout string

func (s *Shout) UnmarshalText(text []byte) error {
	if *s = Shout(strings.ToUpper(string(text))); len(text) == 0 {
		return ErrFailure
	}
	return nil
}

// Config is a plain struct.
type Config struct {
	Size int
	Name string
	Next *Config
}

func (c *Config) Double() int         { note("Double"); return 2 * c.Size }
func (c *Config) Risky() (int, error) { return 0, ErrFailure }
func (c *Config) Add(n int) int       { return c.Size + n }
func (c *Config) Grow() int           { c.Size++; return c.Size }
func NoConfig() *Config               { return nil }
func ConfigValue(size int) Config     { return Config{Size: size} }

// Values has a field of each kind. Getting the bean logs them.
type Values struct {
	*Config
	Text     string
	Int      int
	Small    int8
	Count    uint
	Big      int64
	Ratio    float32
	Float    float64
	Flag     bool
	Rune     rune
	Bytes    []byte
	Mode     Mode
	Shout    Shout
	Shouts   []*Shout
	Wait     time.Duration
	When     time.Time
	Zone     *time.Location
	URL      *url.URL
	Addr     netip.Addr
	Level    slog.Level
	Perm     fs.FileMode
	Pointer  *int
	Any      any
	Texts    []string
	Ints     []int
	Pair     [2]int
	Anys     []any
	Set      map[string]struct{}
	Flags    map[int]bool
	Table    map[string]int
	Props    map[string]string
	Nested   map[string][]int
	Part     Part
	Node     *Node
	Parts    []Part
	Copy     Config
	Ref      *Config
	Writer   io.Writer
	Queue    chan int
	Source   <-chan int
	Func     func(int) int
	Handler  Handler
	Provide  func() (Part, error)
	Password string
}

// Handler is a named func.
type Handler func(int) int

// Probe calls the funcs.
func (v *Values) Probe() {
	if v.Func != nil {
		note("Func", v.Func(1))
	}
	if v.Handler != nil {
		note("Handler", v.Handler(1))
	}
	if v.Provide != nil {
		part, err := v.Provide()
		note("Provide", part, err == nil)
	}
}

func Variadic(name string, sizes ...int) *Config { note("Variadic", name, sizes); return new(Config) }
func Take(p *private, size int) *Config          { note("Take", p); return &Config{Size: size} }
func Register(v *Values, part Part)              { note("Register", part) }

// Box is generic.
type Box[T any] struct{ Item T }

func NewBox[T any](item T) *Box[T] { return &Box[T]{item} }

// Looker has funcs for lookup-method and replaced-method.
type Looker struct {
	Next  func() Part
	Greet func(who string) (string, error)
}

func (l *Looker) Probe() {
	if l.Next != nil {
		note("Next", l.Next(), l.Next())
	}
	if l.Greet != nil {
		text, err := l.Greet("you")
		note("Greet", text, err == nil)
	}
}

// Replacer is a beans.MethodReplacer.
type Replacer struct{}

func (*Replacer) ReimplementMethod(_ any, method string, args []any) (any, error) {
	return method + show(args), nil
}

// Outcome tells of a failure as a Redis command does.
type Outcome struct{ err error }

func (o *Outcome) Err() error { return o.err }

// Narrow is an error type of its own.
type Narrow struct{}

func (*Narrow) Error() string { return "narrow" }
func (*Narrow) Unwrap() error { return ErrFailure }

// Odd has callbacks with unusual results.
type Odd struct {
	Fails bool
	stop  chan struct{}
}

func NewOdd() *Odd               { return &Odd{stop: make(chan struct{})} }
func HiddenOdd(fails bool) any   { return &hiddenOdd{Odd{Fails: fails}} }
func NarrowOdd() (*Odd, *Narrow) { return NewOdd(), new(Narrow) }

func (o *Odd) Ping(context.Context) *Outcome {
	if note("Ping"); o.Fails {
		return &Outcome{ErrFailure}
	}
	return new(Outcome)
}

func (o *Odd) Check() (int, *Narrow) {
	if note("Check"); o.Fails {
		return 0, new(Narrow)
	}
	return 1, nil
}

func (o *Odd) Alive() bool { return !o.Fails }
func (o *Odd) Self() *Odd  { return o }
func (o *Odd) Serve(Part)  { <-o.stop }

func (o *Odd) Run(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }

func (o *Odd) Halt() <-chan error {
	done := make(chan error, 1)
	if close(o.stop); o.Fails {
		done <- ErrFailure
	}
	close(done)
	return done
}

type hiddenOdd struct{ Odd }

func (h *hiddenOdd) CheckHealth() bool                        { return h.Alive() }
func (h *hiddenOdd) DestroyBean(ctx context.Context) *Outcome { return h.Ping(ctx) }

// Announcer publishes an event when it is initialised.
type Announcer struct {
	Publish func(context.Context, any) error
}

func (a *Announcer) AfterPropertiesSet(ctx context.Context) error { return a.Publish(ctx, 1) }

// The rest cannot be compiled.

type Asker struct{}

func (*Asker) SetBeanFactory(beans.Factory) {}

type Holder struct{ Beans beans.Container }

type Editor struct{}

func (*Editor) PostProcessFactory(context.Context, beans.ConfigurableFactory) error {
	return errors.ErrUnsupported
}
