package pointcut_test

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

type (
	Order  struct{}
	Base   struct{}
	Finder interface {
		FindOrder(context.Context, string) (*Order, error)
	}
	Store struct{ Base }
)

func (Base) Close() error                                        { return nil }
func (*Store) FindOrder(context.Context, string) (*Order, error) { return nil, nil }
func (*Store) SaveOrder(context.Context, *Order) error           { return nil }
func (*Store) Reorder(int, ...string) bool                       { return false }

// selected lists the methods of a Store named "orderStore" that a pointcut selects.
func selected(p *pointcut.Pointcut) string {
	types := beans.NewTypeRegistry()
	beans.Register[Store](types, beans.Named("com.shop.dao.Store"))
	beans.Register[Finder](types)
	beans.Register[io.Closer](types, beans.ExactName())
	matcher := pointcut.NewMatcher(catalog.Stack{(*catalog.Catalog)(types)})
	bean := pointcut.Bean{Names: []string{"orderStore", "orders"}, Type: typedesc.For[*Store]()}
	var names []string
	for _, method := range bean.Type.Methods() {
		if matcher.Match(p, bean, method) == pointcut.Yes {
			names = append(names, method.Name)
		}
	}
	return strings.Join(names, " ")
}

const all = "Close FindOrder Reorder SaveOrder"

var selections = map[string]string{
	"execution(* *(..))":                                       all,
	"execution(* saveOrder(..))":                               "SaveOrder",
	"execution(* *Order(..))":                                  "FindOrder SaveOrder",
	"execution(public void *(..))":                             "Close SaveOrder",
	"execution(* *())":                                         "Close",
	"execution(Order *(String))":                               "FindOrder",
	"execution(boolean *(int, String...))":                     "Reorder",
	"execution(* *(.., []string))":                             "Reorder",
	"execution(* com.shop.dao.*.find*(*))":                     "FindOrder",
	"execution(* com.shop..*(..))":                             all,
	"execution(* com.other.web.*.*(..))":                       "",
	"execution(* org.x.pointcut_test.Finder.*(..))":            "FindOrder",
	"execution(* Finder+.*(..))":                               all,
	"execution(* Base.*(..))":                                  "Close",
	"execution(* io.Closer.*(..))":                             "Close",
	"within(github.com/beanrun/beanrun..*)":              all,
	"within(Finder)":                                           "",
	"within(Finder+)":                                          all,
	"target(io.Closer)":                                        all,
	"within(Finder || Store)":                                  all,
	"within(com.shop..* && !(Store or Order))":                 "",
	"target(not io.Closer)":                                    "",
	"execution(!void *(..))":                                   "FindOrder Reorder",
	"execution(! boolean *(!String, ..))":                      "SaveOrder",
	"args(Order)":                                              "SaveOrder",
	"args()":                                                   "Close",
	"bean(*Store) and not args(..,String)":                     "Close Reorder SaveOrder",
	"bean(orders) && !(args() || args(*))":                     "Reorder",
	"bean(other) or args() and execution(* close())":           "Close",
	"(bean(other) or args(*))\n\tAND execution(void *(Order))": "SaveOrder",
}

func TestSelection(t *testing.T) {
	for source, want := range selections {
		p, err := pointcut.Parse(source)
		require.NoError(t, err, source)
		assert.Equal(t, want, selected(p), source)
	}
}

var mistakes = map[string]string{
	"":                               "column 1: expected a designator",
	"execution(* *(..)":              `column 18: expected ")", found the end`,
	"execution(save*(..))":           "column 16: expected a result type",
	"execution(private * *(..))":     `column 11: the modifier "private"`,
	"execution(* *(..) throws Boom)": `column 19: expected ")", found "throws"`,
	"bean(é) and @annotation(Timed)": `column 13: "@annotation" is not supported`,
	"this(Store)":                    `column 1: "this" is not supported`,
	"args(id)":                       `column 6: "id" is no type`,
	"within(shop.)":                  `column 8: "shop." is not a type pattern`,
	"within(a.B or )":                "column 15: expected a type",
	"bean(a) bean(b)":                `column 9: expected "and", "or" or the end`,
}

func TestMistakesNameTheirColumn(t *testing.T) {
	for source, want := range mistakes {
		_, err := pointcut.Parse(source)
		require.ErrorIs(t, err, fault.ErrBadDefinition, source)
		assert.ErrorContains(t, err, want, source)
	}
}

func TestLimits(t *testing.T) {
	for _, source := range []string{strings.Repeat("(", 100), strings.Repeat("!", 100), strings.Repeat("bean(a) or ", 2000) + "bean(a)"} {
		_, err := pointcut.Parse(source)
		assert.ErrorIs(t, err, fault.ErrLimit)
	}
}

// FuzzParse wants no panic, and the same selection from the two texts that the linker derives.
func FuzzParse(f *testing.F) {
	for _, table := range []map[string]string{selections, mistakes} {
		for source := range table {
			f.Add(source)
		}
	}
	f.Fuzz(func(t *testing.T, source string) {
		p, err := pointcut.Parse(source)
		if err != nil {
			require.Regexp(t, `column \d+|limit`, err.Error())
			return
		}
		p.MayName("example.com/shop", "Store")
		for _, text := range []string{p.String(), p.For([]string{"orderStore", "orders"})} {
			again, err := pointcut.Parse(text)
			if err != nil {
				require.ErrorIs(t, err, fault.ErrLimit, text)
				continue
			}
			require.Equal(t, selected(p), selected(again), text)
		}
	})
}
