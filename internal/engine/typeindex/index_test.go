package typeindex_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/typeindex"
)

var (
	reader  = reflect.TypeFor[io.Reader]()
	buffer  = reflect.TypeFor[*bytes.Buffer]()
	builder = reflect.TypeFor[*strings.Builder]()
	factory = reflect.TypeFor[beans.FactoryBean]()
)

type bean struct {
	typeindex.Listing
	name   string // of one letter, which is also its order
	will   typeindex.Prediction
	madeBy *bean // if not nil, it has the type of that one's product
	hidden bool
}

func (b *bean) Name() string { return b.name }
func (b *bean) Order() int   { return int(b.name[0]) }

func of(name string, t reflect.Type) *bean {
	return &bean{name: name, will: typeindex.Prediction{Type: t}}
}

type source struct {
	*typeindex.Index[*bean]
	all         []*bean
	revision    atomic.Uint64
	predictions int
}

func newSource(all ...*bean) *source {
	s := &source{all: all}
	s.Index = typeindex.New[*bean](s, &s.revision)
	return s
}

func (s *source) Beans() []*bean { return s.all }

func (s *source) Definition(b *bean) (*beans.Definition, bool) { return nil, b.hidden }

func (s *source) Predictor(listed func(*bean) typeindex.Types) func(*bean) typeindex.Prediction {
	return func(b *bean) typeindex.Prediction {
		if s.predictions++; b.madeBy == nil {
			return b.will
		}
		t := listed(b.madeBy).Product
		return typeindex.Prediction{Type: t, Retry: t == nil}
	}
}

func (s *source) names(t *testing.T, wanted reflect.Type) (all string) {
	answer, err := s.Lookup(wanted)
	require.NoError(t, err)
	for _, candidate := range answer.All {
		all += candidate.Name
	}
	return all
}

func TestAnInstanceCorrectsItsPrediction(t *testing.T) {
	a, hidden := of("a", builder), of("h", buffer)
	hidden.hidden = true
	s := newSource(of("c", buffer), a, of("b", reader), hidden)
	assert.Equal(t, "bc", s.names(t, reader))
	s.SetInstance(a, buffer)
	assert.Equal(t, "abc", s.names(t, reader))
	assert.Empty(t, s.names(t, builder))
	assert.Equal(t, 4, s.predictions, "only the stale bean is listed anew")
	s.SetInstance(a, nil)
	assert.Equal(t, "a", s.names(t, builder))
}

func TestAProductCountsOnceItsFactoryIsAsked(t *testing.T) {
	f := of("f", factory)
	s := newSource(&bean{name: "a", madeBy: f}, f)
	assert.Equal(t, []*bean{f}, s.Unasked())
	assert.Empty(t, s.names(t, reader))
	s.SetProduct(f, buffer, true)
	assert.Empty(t, s.Unasked())
	assert.Equal(t, "af", s.names(t, reader))
	assert.Equal(t, "&f", s.names(t, factory))
	assert.Equal(t, []string{"a", "&f"}, s.Find(func(reflect.Type) bool { return true }))
}

func TestBeansThatMakeEachOtherHaveNoType(t *testing.T) {
	a, b := &bean{name: "a"}, &bean{name: "b"}
	a.madeBy, b.madeBy = b, a
	assert.Zero(t, newSource(a, b).Listed(a))
}

func TestABrokenDefinitionFailsEveryLookupUntilItIsMended(t *testing.T) {
	broken := &bean{name: "a", will: typeindex.Prediction{Err: errors.ErrUnsupported}}
	s := newSource(broken)
	_, err := s.Lookup(reader)
	require.ErrorIs(t, err, errors.ErrUnsupported)
	broken.will = typeindex.Prediction{Type: buffer}
	s.revision.Add(1)
	assert.False(t, s.Current())
	assert.Equal(t, "a", s.names(t, reader))
}

func TestAChoiceLastsUntilSomethingChanges(t *testing.T) {
	for name, change := range map[string]func(*source){
		"revision": func(s *source) { s.revision.Add(1) },
		"new bean": func(s *source) { s.Add(of("b", buffer)) },
		"instance": func(s *source) { s.SetInstance(s.all[0], builder) },
	} {
		s := newSource(of("a", buffer))
		answer, err := s.Lookup(reader)
		require.NoError(t, err)
		choice := &typeindex.Choice[*bean]{Bean: s.all[0]}
		s.Choose(reader, answer, choice)
		s.SetInstance(s.all[0], buffer) // as predicted
		assert.Same(t, choice, s.Chosen(reader), name)
		change(s)
		s.Choose(reader, answer, choice)
		assert.Nil(t, s.Chosen(reader), name)
	}
}
