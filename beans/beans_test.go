package beans_test

import (
	"context"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
)

func TestAMistakeInRegisteringIsKept(t *testing.T) {
	shelf := func(options ...beans.TypeOption) func(*beans.TypeRegistry) {
		return func(types *beans.TypeRegistry) { beans.Register[Shelf](types, options...) }
	}
	for _, c := range []struct {
		register func(*beans.TypeRegistry)
		want     string
	}{
		{shelf(beans.Constructor("NewShelf")), "registering beans_test.Shelf: want a function, not string"},
		{shelf(beans.Constructor((func() *Shelf)(nil))), "want a function, not a nil func() *beans_test.Shelf"},
		{shelf(beans.Constructor(NewShop)), "the constructor beans_test.NewShop must return a *beans_test.Shelf"},
		{shelf(beans.Constructor(func() {})), "must return a *beans_test.Shelf"},
		{shelf(beans.Constructor(func(int) *Shelf { return nil }, "a", "b")), "needs a name for each parameter: it has 1, not 2"},
		{shelf(beans.Named("Taken")), `the class name "Taken" is registered for both`},
		{func(types *beans.TypeRegistry) { beans.RegisterFunc(types, "NewShop", NewShop) }, "the name must be qualified"},
		{func(types *beans.TypeRegistry) { beans.RegisterFunc(types, "shop.New", nil) }, "want a function, not <nil>"},
		{func(types *beans.TypeRegistry) { beans.RegisterConst(types, "example.com/shop", 1) }, "the name must be qualified"},
		{func(types *beans.TypeRegistry) { beans.RegisterVar[int](types, "shop.Size", nil) }, "the pointer is nil"},
		{func(types *beans.TypeRegistry) { beans.RegisterConverter[int](types, nil) }, "the function is nil"},
	} {
		types := beans.NewTypeRegistry()
		beans.Register[Shop](types, beans.Named("Taken"))
		require.NoError(t, types.Err())
		c.register(types)
		assert.ErrorContains(t, types.Err(), c.want)
		assert.ErrorIs(t, types.Err(), beans.ErrBadDefinition)
		assert.ErrorAs(t, types.Err(), new(*beans.Error))
	}
}

func TestRegisteringAgainAddsNamesAndReplacesConstructors(t *testing.T) {
	holding := func(title string) beans.TypeOption {
		return beans.Constructor(func(_ context.Context, more string) Books { return &Shelf{Holds: []string{title, more}} }, "ctx", "more")
	}
	types := beans.NewTypeRegistry()
	beans.Register[Shelf](types, beans.Named("First"), holding("old"))
	beans.Register[*Shelf](types, holding("new"), beans.TypeOption{})
	beans.Register[Shelf](types, beans.Named("Second"))
	for _, class := range []string{"First", "Second"} {
		app, err := load(types, `<beans><bean id="it" class="`+class+`"><constructor-arg name="more" value="x"/></bean></beans>`)
		require.NoError(t, err)
		shelf, err := beans.Get[Shelf](app, "it")
		require.NoError(t, err)
		assert.Equal(t, []string{"new", "x"}, shelf.Holds)
	}
}

func TestAVariableIsReadWhenABeanNeedsIt(t *testing.T) {
	title, shelf := "old", Shelf{}
	types := beans.NewTypeRegistry()
	beans.RegisterVar(types, "shop.Title", &title)
	beans.RegisterVar(types, "shop.MainShelf", &shelf)
	beans.RegisterConst[Books](types, "shop.NoBooks", nil)
	title = "new"
	app, err := load(types, `<beans><bean id="all" class="java.util.ArrayList"><constructor-arg><list>
		<value>#{T(shop).title}</value><value>#{T(shop).MAIN_SHELF}</value><value>#{T(shop).NoBooks}</value>
	</list></constructor-arg></bean></beans>`)
	require.NoError(t, err)
	all, err := beans.Get[[]any](app, "all")
	require.NoError(t, err)
	assert.Equal(t, []any{"new", &shelf, nil}, all)
	assert.Same(t, &shelf, all[1])
}

func TestErrorText(t *testing.T) {
	long := make([]string, 100)
	for i := range long {
		long[i] = strconv.Itoa(i)
	}
	for want, err := range map[string]beans.Error{
		"m":                      {Message: "m"},
		"a.xml: m":               {Pos: beans.Position{File: "a.xml"}, Message: "m"},
		`a.xml:1: bean "b": m`:   {Pos: beans.Position{File: "a.xml", Line: 1}, Bean: "b", Message: "m", Chain: []string{"b"}},
		"a.xml:1:2: m\n    hint": {Pos: beans.Position{File: "a.xml", Line: 1, Column: 2}, Message: "m", Hints: []string{"hint"}},
		`x://u:******@h \x1b[2J`: {Message: "x://u:pw@h \x1b[2J"},

		"m\n    needed by: 0 -> 1 -> 2 -> 3 -> 4 -> (90 more) -> 95 -> 96 -> 97 -> 98 -> 99": {Message: "m", Chain: long},
	} {
		assert.Equal(t, want, err.Error())
	}
	assert.Less(t, len((&beans.Error{Message: strings.Repeat("x", 1<<20)}).Error()), 2000)
}

func TestEnvironment(t *testing.T) {
	t.Setenv("SHOP_PAGE_SIZE", "from the process")
	t.Setenv("SHOP_NAME", "from the process")
	t.Setenv("SPRING_PROFILES_ACTIVE", "")
	t.Setenv("SPRING_PROFILES_DEFAULT", "")
	environment := beans.Environment{Properties: map[string]string{"shop.name": "given"}}
	for key, want := range map[string]string{"shop.name": "given", "shop.page-size": "from the process", "shop.other": ""} {
		value, ok := environment.Property(key)
		assert.Equal(t, want, value)
		assert.Equal(t, want != "", ok)
	}

	assert.Equal(t, []string{"default"}, environment.ActiveProfiles())
	environment.Properties["spring.profiles.default"] = "c"
	assert.Equal(t, []string{"c"}, environment.ActiveProfiles())
	t.Setenv("SPRING_PROFILES_ACTIVE", "a, b,a")
	assert.Equal(t, []string{"a", "b"}, environment.ActiveProfiles())
	environment.Profiles = []string{"d"}
	assert.Equal(t, []string{"d"}, environment.ActiveProfiles())
}

func TestACloneCanBeChangedAlone(t *testing.T) {
	define := func() *beans.Definition {
		return &beans.Definition{
			Args: make([]beans.Arg, 1), Properties: []beans.Property{{Name: "a"}}, DependsOn: []string{"x"},
			Calls: []beans.Call{{Args: make([]beans.Arg, 1)}}, Meta: map[string]string{}, Service: &beans.Service{Phase: new(1)},
			Lookups: make([]beans.LookupMethod, 1), Replacements: []beans.ReplacedMethod{{ArgTypes: []string{"int"}}},
			Qualifiers: []beans.Qualifier{{Attributes: map[string]string{}}},
		}
	}
	original := define()
	c := original.Clone()
	c.SetProperty("a", beans.Null{})
	c.SetProperty("b", beans.Null{})
	c.Args[0].Name, c.DependsOn[0], c.Calls[0].Args[0].Name, c.Meta["k"], c.Lookups[0].Name = "n", "n", "n", "n", "n"
	c.Service.RunMethod, *c.Service.Phase, c.Replacements[0].ArgTypes[0], c.Qualifiers[0].Attributes["k"] = "n", 2, "n", "n"
	assert.Equal(t, define(), original)
	assert.Equal(t, []beans.Property{{Name: "a", Value: beans.Null{}}, {Name: "b", Value: beans.Null{}}}, c.Properties)
}
