package beanlist_test

import (
	"context"
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/view/beanlist"
	"github.com/beanrun/beanrun/support"
)

type Dao struct{ ID int }

type Shop struct{ Dao *Dao }

type Maker struct{ ID int }

func (*Maker) GetObject(context.Context) (any, error) { return "made", nil }
func (*Maker) ObjectType() reflect.Type               { return reflect.TypeFor[string]() }

type stepCounter struct{ steps int }

func (c *stepCounter) Observe(beans.Step) { c.steps++ }

func boot(t *testing.T) (*support.Factory, *stepCounter) {
	t.Helper()
	types := beans.NewTypeRegistry()
	beans.Register[Dao](types, beans.Named("Dao"))
	beans.Register[Shop](types, beans.Named("Shop"))
	beans.Register[Maker](types, beans.Named("Maker"))
	counter := &stepCounter{}
	f := support.NewFactory(types, support.WithObserver(counter))
	define := func(name string, def beans.Definition) { require.NoError(t, f.RegisterDefinition(name, &def)) }
	define("dao", beans.Definition{Class: "Dao"})
	define("shop", beans.Definition{Class: "Shop", Autowire: beans.AutowireByName})
	define("base", beans.Definition{Abstract: true, Properties: []beans.Property{{Name: "dao", Value: beans.Ref{Name: "store"}}}})
	define("cart", beans.Definition{Class: "Shop", Parent: "base", Scope: beans.ScopePrototype})
	define("maker", beans.Definition{Class: "Maker"})
	define("later", beans.Definition{Class: "Maker", Lazy: true})
	require.NoError(t, f.RegisterAlias("dao", "store"))
	require.NoError(t, f.RegisterSingleton("a\t\n\x1b", 7))
	require.NoError(t, f.PreInstantiateSingletons(t.Context()))
	counter.steps = 0
	return f, counter
}

func TestTable(t *testing.T) {
	f, counter := boot(t)
	var out strings.Builder
	require.NoError(t, beanlist.Table(&out, f))
	assert.Equal(t, `NAME       ALIASES  TYPE                              SCOPE            DEPENDENCIES
dao        store    *beanlist_test.Dao                singleton        -
shop       -        *beanlist_test.Shop               singleton        dao
base       -        -                                 abstract         dao
cart       -        *beanlist_test.Shop               prototype        dao
maker      -        string from *beanlist_test.Maker  singleton        -
later      -        from *beanlist_test.Maker         singleton, lazy  -
a\t\n\x1b  -        int                               singleton        -
`, out.String())
	assert.Zero(t, counter.steps, "nothing is built")
}

func TestJSON(t *testing.T) {
	f, _ := boot(t)
	var out strings.Builder
	require.NoError(t, beanlist.JSON(&out, f))
	var decoded struct{ Beans []json.RawMessage }
	require.NoError(t, json.Unmarshal([]byte(out.String()), &decoded))
	require.Len(t, decoded.Beans, 7)
	assert.JSONEq(t, `{"name": "shop", "aliases": [], "type": "*beanlist_test.Shop", "scope": "singleton", "dependencies": ["dao"], "built": true}`,
		string(decoded.Beans[1]))

	out.Reset()
	require.NoError(t, beanlist.JSON(&out, support.NewFactory(nil)))
	assert.JSONEq(t, `{"beans": []}`, out.String())
}
