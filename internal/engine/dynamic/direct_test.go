package dynamic

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

type (
	label   string
	handle  *payload
	payload struct{ text string }
	userKey struct{}
)

var errRefused = errors.New("refused")

// sink has a method of every shape. Each calls before, and only then uses what it was given.
type sink struct {
	got    any
	before func()
}

func keep[T any](s *sink, value T) error {
	if s.before != nil {
		s.before()
	}
	s.got = value
	return errRefused
}

func (s *sink) SetPointer(v *payload)             { _ = keep(s, v) }
func (s *sink) SetPointerErr(v *payload) error    { return keep(s, v) }
func (s *sink) SetHandle(v handle)                { _ = keep(s, v) }
func (s *sink) SetString(v string)                { _ = keep(s, v) }
func (s *sink) SetStringErr(v label) error        { return keep(s, v) }
func (s *sink) SetBool(v bool)                    { _ = keep(s, v) }
func (s *sink) SetBoolErr(v bool) error           { return keep(s, v) }
func (s *sink) SetInt(v int)                      { _ = keep(s, v) }
func (s *sink) SetIntErr(v time.Month) error      { return keep(s, v) }
func (s *sink) SetInt64(v int64)                  { _ = keep(s, v) }
func (s *sink) SetInt64Err(v time.Duration) error { return keep(s, v) }
func (s *sink) SetFloat(v float64)                { _ = keep(s, v) }
func (s *sink) SetFloatErr(v float64) error       { return keep(s, v) }

func (s *sink) SetInt32(v int32)                               { _ = keep(s, v) }
func (s *sink) SetAny(v any)                                   { _ = keep(s, v) }
func (s *sink) SetMany(v ...string)                            { _ = keep(s, v) }
func (s *sink) SetFluent(v string) *sink                       { _ = keep(s, v); return s }
func (s *sink) SetPairErr(v string) (int, error)               { return 0, keep(s, v) }
func (s *sink) SetInContextErr(_ context.Context, v int) error { return keep(s, v) }

func (s *sink) Plain()                               { _ = keep(s, "called") }
func (s *sink) PlainErr() error                      { return keep(s, "called") }
func (s *sink) ContextErr(ctx context.Context) error { return keep(s, ctx.Value(userKey{})) }
func (s *sink) Context(ctx context.Context)          { _ = keep(s, ctx.Value(userKey{})) }
func (s *sink) Variadic(...int)                      { _ = keep(s, "called") }
func (s *sink) ResultErr() (int, error)              { return 0, keep(s, "called") }

// The compiler makes wrappers for the methods of these, which move or follow the receiver.
type (
	embedding struct {
		_ [3]int
		sink
	}
	pointing struct {
		_ string
		*sink
	}
	generic[T any] struct {
		_ T
		sink
	}
)

func receivers(before func()) map[any]*sink {
	own, e, p, g := new(sink), new(embedding), &pointing{sink: new(sink)}, new(generic[string])
	all := map[any]*sink{own: own, e: &e.sink, p: p.sink, g: &g.sink}
	for _, s := range all {
		s.before = before
	}
	return all
}

// churn moves the stack, collects, and overwrites what was freed, so that a pointer which the
// runtime did not see would show.
func churn() {
	var deep func(n int) byte
	deep = func(n int) byte {
		var frame [512]byte
		if frame[n%len(frame)] = byte(n); n > 0 {
			frame[0] += deep(n - 1)
		}
		return frame[0]
	}
	deep(200)
	runtime.GC()
	junk := make([]*payload, 200)
	for i := range junk {
		junk[i] = &payload{strings.Repeat("#", 40)}
	}
	runtime.KeepAlive(junk)
}

func wantedError(method string) error {
	if strings.HasSuffix(method, "Err") {
		return errRefused
	}
	return nil
}

func TestEveryShapeOfSetter(t *testing.T) {
	fresh := func() string { return strings.Repeat("x", 40) }
	for _, c := range []struct {
		property string
		direct   bool
		value    func() any // made anew, so that nothing else keeps it alive
	}{
		{"Pointer", true, func() any { return &payload{fresh()} }},
		{"Pointer", true, func() any { return (*payload)(nil) }},
		{"PointerErr", true, func() any { return &payload{fresh()} }},
		{"Handle", true, func() any { return handle(&payload{fresh()}) }},
		{"String", true, func() any { return fresh() }},
		{"StringErr", true, func() any { return label(fresh()) }},
		{"Bool", true, func() any { return true }},
		{"BoolErr", true, func() any { return false }},
		{"Int", true, func() any { return math.MinInt }},
		{"IntErr", true, func() any { return time.May }},
		{"Int64", true, func() any { return int64(math.MaxInt64) }},
		{"Int64Err", true, func() any { return -time.Hour }},
		{"Float", true, func() any { return math.Pi }},
		{"FloatErr", true, func() any { return math.Inf(-1) }},
		{"Int32", false, func() any { return int32(-1) }},
		{"Any", false, func() any { return &payload{fresh()} }},
		{"Many", false, func() any { return []string{fresh()} }},
		{"Fluent", false, func() any { return fresh() }},
		{"PairErr", false, func() any { return fresh() }},
		{"InContextErr", false, func() any { return 1 }},
	} {
		for _, before := range []func(){nil, churn} {
			for receiver, s := range receivers(before) {
				setter, err := New(nil).TypeOf(reflect.TypeOf(receiver)).Setter(c.property)
				require.NoError(t, err)
				assert.Equal(t, c.direct, setter.direct != nil, c.property)
				err = setter.Set(t.Context(), reflect.ValueOf(receiver), reflect.ValueOf(c.value()))
				assert.Equal(t, wantedError(c.property), err, "%s of %T", c.property, receiver)
				assert.Equal(t, c.value(), s.got, "%s of %T", c.property, receiver)
			}
		}
	}
}

func callbackOf(t *testing.T, receiver any, name string) *Callback {
	t.Helper()
	known := New(nil).TypeOf(reflect.TypeOf(receiver))
	method, err := known.Callback(name)
	require.NoError(t, err)
	return known.CallbackFor(method)
}

func TestEveryShapeOfCallback(t *testing.T) {
	for name, direct := range map[string]bool{"Plain": true, "PlainErr": true, "ContextErr": true, "Context": false, "Variadic": false, "ResultErr": false} {
		for _, before := range []func(){nil, churn} {
			for receiver, s := range receivers(before) {
				callback := callbackOf(t, receiver, name)
				assert.Equal(t, direct, callback.direct != nil, name)
				assert.Equal(t, wantedError(name), callback.Call(context.WithValue(t.Context(), userKey{}, "called"), receiver))
				assert.Equal(t, "called", s.got, "%s of %T", name, receiver)
			}
		}
	}
}

type tally map[string]int

func (t tally) Count() { t["calls"]++ }

func TestOnlyAPointerReceiverIsCalledDirectly(t *testing.T) {
	counts := tally{}
	for _, c := range []struct {
		receiver any
		direct   bool
	}{{counts, false}, {&counts, true}} {
		callback := callbackOf(t, c.receiver, "Count")
		assert.Equal(t, c.direct, callback.direct != nil)
		require.NoError(t, callback.Call(t.Context(), c.receiver))
	}
	assert.Equal(t, tally{"calls": 2}, counts)
}

func TestAPanicInADirectCallIsCaught(t *testing.T) {
	for _, receiver := range []any{&sink{before: func() { panic("boom") }}, new(pointing)} {
		setter, err := New(nil).TypeOf(reflect.TypeOf(receiver)).Setter("int")
		require.NoError(t, err)
		assert.ErrorAs(t, setter.Set(t.Context(), reflect.ValueOf(receiver), reflect.ValueOf(1)), new(*fault.Panic))
		assert.ErrorAs(t, callbackOf(t, receiver, "Plain").Call(t.Context(), receiver), new(*fault.Panic))
	}
}

func BenchmarkSetter(b *testing.B) {
	target, value := reflect.ValueOf(new(sink)), reflect.ValueOf(new(payload))
	direct, err := New(nil).TypeOf(target.Type()).Setter("pointer")
	require.NoError(b, err)
	reflected := *direct
	reflected.direct = nil
	for _, c := range []struct {
		name   string
		setter *Setter
	}{{"direct", direct}, {"reflect.Value.Call", &reflected}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for ctx := b.Context(); b.Loop(); {
				if err := c.setter.Set(ctx, target, value); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
