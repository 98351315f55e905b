package support_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

type (
	pebble        struct{ N int }
	pebblePointer *pebble
	boulder       struct{ N int }
	tally         []int
	sealed        interface{ seal() }
	sealedReader  interface {
		io.Reader
		sealForGood()
	}
)

func (*boulder) Read([]byte) (int, error) { return 0, io.EOF }
func (*boulder) seal()                    {}
func (*boulder) sealForGood()             {}
func (tally) String() string              { return "tally" }

func supplied(declared reflect.Type, bean any) *beans.Definition {
	return &beans.Definition{Lazy: true, Type: declared, Supplier: func(context.Context) (any, error) { return bean, nil }}
}

// The beans are declared as one type and turn out to be another, between lookups whose answers are kept.
func TestTheTypeIndexAgreesWithTryingEveryBean(t *testing.T) {
	samples := []any{
		new(pebble), pebblePointer(new(pebble)), pebble{}, new(boulder), new(struct{ N int }), tally{}, []int{},
		make(chan int), new(strings.Reader), new(strings.Builder), func() {},
	}
	wanted := []reflect.Type{
		reflect.TypeFor[any](), reflect.TypeFor[io.Reader](), reflect.TypeFor[io.ReadSeeker](), reflect.TypeFor[fmt.Stringer](),
		reflect.TypeFor[sealed](), reflect.TypeFor[sealedReader](), reflect.TypeFor[<-chan int](), reflect.TypeFor[boulder](),
	}
	for _, sample := range samples {
		wanted = append(wanted, reflect.TypeOf(sample))
	}
	fits := func(have, want reflect.Type) bool {
		return have.AssignableTo(want) || have.Kind() == reflect.Pointer && want.Kind() == reflect.Struct && have.Elem().AssignableTo(want)
	}
	for seed := range uint64(20) {
		random, f := rand.New(rand.NewPCG(seed, 0)), support.NewFactory(nil)
		var types []reflect.Type
		for range 30 {
			if i := random.IntN(2*len(types) + 1); i < len(types) {
				bean, err := f.GetBean(strconv.Itoa(i))
				require.NoError(t, err)
				types[i] = reflect.TypeOf(bean)
			} else {
				declared, bean := wanted[random.IntN(len(wanted))], samples[random.IntN(len(samples))]
				require.NoError(t, f.RegisterDefinition(strconv.Itoa(len(types)), supplied(declared, bean)))
				types = append(types, declared)
			}
			for _, want := range wanted {
				var names []string
				for i, have := range types {
					if fits(have, want) {
						names = append(names, strconv.Itoa(i))
					}
				}
				got, err := f.BeanNames(want)
				require.NoError(t, err)
				require.Equal(t, names, got, "seed %d, %s", seed, want)
			}
		}
	}
}

func TestARemovedNameIsFoundByTypeWhenItComesBack(t *testing.T) {
	stone := reflect.TypeFor[*pebble]()
	for how, restore := range map[string]func(*support.Factory) error{
		"defined":    func(f *support.Factory) error { return f.RegisterDefinition("it", supplied(stone, new(pebble))) },
		"registered": func(f *support.Factory) error { return f.RegisterSingleton("it", new(pebble)) },
	} {
		t.Run(how, func(t *testing.T) {
			f := support.NewFactory(nil)
			after := func(err error) []string {
				require.NoError(t, err)
				names, err := f.BeanNames(stone)
				require.NoError(t, err)
				return names
			}
			assert.Equal(t, []string{"it"}, after(f.RegisterDefinition("it", supplied(stone, new(pebble)))))
			assert.Empty(t, after(f.RemoveDefinition("it")))
			assert.Equal(t, []string{"it"}, after(restore(f)))
		})
	}
}

func TestAStartDoesNotFixTheTypeOfALazyBean(t *testing.T) {
	types := beans.NewTypeRegistry()
	f := support.NewFactory(types)
	require.NoError(t, f.RegisterDefinition("it", &beans.Definition{Class: "Pebble", Lazy: true}))
	require.NoError(t, f.PreInstantiateSingletons(t.Context()))
	beans.Register[pebble](types, beans.Named("Pebble"))
	_, err := beans.GetByType[*pebble](f)
	assert.NoError(t, err)
}

// BenchmarkOneBeanOfEachType should take ten times as long for ten times the types.
func BenchmarkOneBeanOfEachType(b *testing.B) {
	for _, n := range []int{300, 3000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			types := make([]reflect.Type, n)
			for i := range types {
				types[i] = reflect.PointerTo(reflect.ArrayOf(i, reflect.TypeFor[byte]()))
			}
			for b.Loop() {
				f := support.NewFactory(nil)
				for i, t := range types {
					require.NoError(b, f.RegisterDefinition(strconv.Itoa(i), supplied(t, nil)))
				}
				for _, t := range types {
					names, err := f.BeanNames(t)
					require.NoError(b, err)
					require.Len(b, names, 1)
				}
			}
		})
	}
}
