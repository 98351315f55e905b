package appctx_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/beanrun/beanrun/beans"
)

// sampleTypes registers the types of these tests under their bare names, and some of the standard library.
func sampleTypes() *beans.TypeRegistry {
	types := beans.NewTypeRegistry()
	for _, register := range []func(*beans.TypeRegistry, ...beans.TypeOption){
		bare[Knobs], bare[Crate], bare[English], bare[French], bare[Lobby], bare[Hinge], bare[Latch], bare[Valve], bare[Faucet],
		bare[Blank], bare[Hook], bare[Labels], bare[Fetcher], bare[Echo], bare[Pages], bare[Ear], bare[Pulse], bare[Motor], bare[Mint],
		beans.Register[http.Server], beans.Register[http.Client], beans.Register[http.HandlerFunc], beans.Register[http.Dir], beans.Register[http.Header],
		beans.Register[http.ServeMux], beans.Register[slog.HandlerOptions], beans.Register[slog.Level], beans.Register[strings.Builder],
	} {
		register(types)
	}
	bare[Greeter](types)
	bare[Kiosk](types,
		beans.Constructor(NewKiosk, "greeter", "size"), beans.Constructor(NewSizedKiosk, "size"),
		beans.FallbackConstructor(NewTitledKiosk, "title", "greeter", "size"))
	bare[Plaque](types, beans.Constructor(NewPlaque))
	bare[Choir](types, beans.Constructor(NewChoir))
	bare[Dialer](types, beans.Constructor(NewDialer, "host", "options"))
	bare[Vault](types, beans.Constructor(NewVault, "user", "password"), beans.Constructor(NewPinVault, "user", "secretPin", "tries"))
	beans.Register[slog.Logger](types, beans.Constructor(slog.New, "h"))
	beans.Register[slog.TextHandler](types, beans.Constructor(slog.NewTextHandler, "w", "opts"))
	for name, fn := range map[string]any{
		"database/sql.Open": sql.Open, "database/sql.OpenDB": sql.OpenDB, "net/http.NotFound": http.NotFound,
		"net/http.FileServer": http.FileServer, "net/http.StripPrefix": http.StripPrefix, "net/http.TimeoutHandler": http.TimeoutHandler,
		"strings.Fields": strings.Fields, "strings.Cut": strings.Cut, "strings.ToUpper": strings.ToUpper,
		"Dialer.WithRetries": WithRetries, "Dialer.WithTag": WithTag, "Kiosk.Nothing": func() *Kiosk { return nil },
		"Kiosk.Broken": func() (*Kiosk, error) { return nil, errSample }, "Kiosk.Exploding": func() *Kiosk { panic("boom") },
	} {
		beans.RegisterFunc(types, name, fn)
	}
	beans.RegisterConst(types, "log/slog.LevelDebug", slog.LevelDebug)
	beans.RegisterVar(types, "net/http.DefaultClient", &http.DefaultClient)
	beans.RegisterConverter(types, parseSpot)
	return types
}

func bare[T any](types *beans.TypeRegistry, options ...beans.TypeOption) {
	beans.Register[T](types, append(options, beans.Named(reflect.TypeFor[T]().Name()))...)
}

var errSample = errors.New("the sample failed")

type (
	Colour string
	Spot   struct{ X, Y int }
	Labels map[string]string
	Blank  struct{}
)

func parseSpot(text string) (spot Spot, err error) {
	_, err = fmt.Sscanf(text, "%d/%d", &spot.X, &spot.Y)
	return spot, err
}

// Knobs has a field for each kind of target.
type Knobs struct {
	Text     string
	Flag     bool
	Int      int
	Small    int8
	Port     uint16
	Letter   rune
	Ratio    float32
	Wave     complex128
	Colour   Colour
	Mode     fs.FileMode
	MaybeInt *int
	MaybeStr *string
	Wait     time.Duration
	When     time.Time
	Zone     *time.Location
	URL      url.URL
	Link     *url.URL
	Bytes    []byte
	IP       net.IP
	Addr     netip.AddrPort
	Level    slog.Level
	Pattern  *regexp.Regexp
	Spot     Spot
	SpotPtr  *Spot
	Spots    []Spot
	Any      any
	Words    []string
	Waits    []time.Duration
	Pair     [2]int
	Grid     [][]int
	Members  map[string]struct{}
	Switches map[int]bool
	Limits   map[string]int
	Routes   map[Colour][]string
	ByAny    map[any]string
	Labels   Labels
	Greeters []Greeter
	Blanks   []*Blank
	Options  []DialOption
	English  English
	Upper    func(string) string
	Handler  http.Handler
	Password string
	APIToken int
}

// Crate has every way to reach a property.
type Crate struct {
	Stamp
	*Seal
	UserID  string
	Both    string
	Case    string
	CASE    string
	Inner   Stamp
	Next    *Crate
	Items   []Stamp
	Table   map[string]int
	Copies  map[string]Stamp
	Log     []string
	private *Stamp
}

type (
	Stamp struct{ Mark string }
	Seal  struct{ Wax string }
)

func (c *Crate) SetBoth(v string)       { c.Log = append(c.Log, "both "+v) }
func (c *Crate) SetTags(v ...string)    { c.Log = append(c.Log, v...) }
func (c *Crate) SetFluent(v int) *Crate { c.Log = append(c.Log, strconv.Itoa(v)); return c }
func (c *Crate) SetRange(_, _ int)      {}
func (c *Crate) Put(key, value string)  { c.Log = append(c.Log, key+"="+value) }
func (c *Crate) Snapshot() Crate        { return *c }
func (c *Crate) GetHidden() *Stamp      { return c.Hidden() }

func (c *Crate) Hidden() *Stamp {
	if c.private == nil {
		c.private = new(Stamp)
	}
	return c.private
}

func (c *Crate) SetChecked(ctx context.Context, v string) error {
	if v == "bad" {
		return errSample
	}
	c.Log = append(c.Log, "checked "+v)
	return ctx.Err()
}

type Greeter interface{ Greet() string }

type (
	English struct{ Name string }
	French  struct{ Rank int }
)

func (e *English) Greet() string { return strings.TrimSpace("hello " + e.Name) }
func (*French) Greet() string    { return "bonjour" }
func (f *French) BeanOrder() int { return f.Rank }

// Kiosk has overloads, and remembers which was taken.
type Kiosk struct {
	By      string
	Greeter Greeter
	Size    int
}

func NewKiosk(greeter Greeter, size int) *Kiosk { return &Kiosk{"both", greeter, size} }

func NewSizedKiosk(ctx context.Context, size int) (Kiosk, error) {
	if size < 0 {
		return Kiosk{}, fmt.Errorf("size %d: %w", size, errSample)
	}
	return Kiosk{By: "size", Size: size}, ctx.Err()
}

func NewTitledKiosk(title string, greeter Greeter, size int) *Kiosk {
	return &Kiosk{title, greeter, size}
}

// Plaque has a constructor whose parameters' names are not registered.
type Plaque struct{ Top, Bottom string }

func NewPlaque(top, bottom string) *Plaque { return &Plaque{top, bottom} }

type Choir struct {
	Lead   *English
	Voices []Greeter
}

func NewChoir(lead *English, voices ...Greeter) *Choir { return &Choir{lead, voices} }

// Lobby is for autowiring. It keeps the default of Preset.
type Lobby struct {
	Greeter   Greeter
	Preset    *English
	All       []Greeter
	ByName    map[string]Greeter
	Container beans.Container
	Title     string
	Any       any
	host      *French
}

func (l *Lobby) SetHost(host *French) { l.host = host }

// Dialer takes functional options.
type Dialer struct {
	Host    string
	Retries int
	Tags    []string
}

type DialOption func(*Dialer)

func WithRetries(n int) DialOption  { return func(d *Dialer) { d.Retries = n } }
func WithTag(tag string) DialOption { return func(d *Dialer) { d.Tags = append(d.Tags, tag) } }

func NewDialer(host string, options ...DialOption) *Dialer {
	d := &Dialer{Host: host}
	for _, option := range options {
		option(d)
	}
	return d
}

// Vault quotes its secrets in its errors, as careless code does.
type Vault struct {
	Password, DSN string
	Settings      map[string]string
}

func NewVault(user, password string) (*Vault, error) {
	return nil, fmt.Errorf("%s cannot log in with %s", user, password)
}

func NewPinVault(string, int, int) *Vault    { return new(Vault) }
func (*Vault) SetSecret(secret string) error { return fmt.Errorf("weak secret %q", secret) }
func (*Vault) SetAPIKey(key string)          { panic("bad key " + key) }
func (v *Vault) Open() error                 { return fmt.Errorf("refused: %s %s %v", v.Password, v.DSN, v.Settings) }
