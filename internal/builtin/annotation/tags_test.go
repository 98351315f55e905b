package annotation_test

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

type Audit struct {
	Log any `inject:"log"`
}

type Settings struct {
	Port int `value:"${port:80}"`
}

type tagged struct {
	*tagged //nolint:unused // a type that embeds itself must not make the search loop
	Audit
	*Settings
	Store  any    `json:"store" inject:""`
	Cache  any    `inject:" fast , optional"`
	UserID string `value:""`
	Plain  any    `json:"value" help:"inject \"value\" here"`
}

func (*tagged) SetUserId(string) {} //nolint:revive // differs from the field in case alone

func namesOf(properties []beans.Property) (names []string) {
	for _, p := range properties {
		names = append(names, p.Name)
	}
	return names
}

func TestProperties(t *testing.T) {
	got, err := annotation.Properties(typedesc.For[*tagged](), nil)
	require.NoError(t, err)
	assert.Equal(t, []beans.Property{
		{Name: "Log", Field: true, Value: beans.Autowired{Qualifier: "log"}},
		{Name: "Port", Field: true, Value: beans.Text{Value: "${port:80}"}},
		{Name: "Store", Field: true, Value: beans.Autowired{}},
		{Name: "Cache", Field: true, Value: beans.Autowired{Qualifier: "fast", Optional: true}},
		{Name: "UserID", Field: true, Value: beans.Text{}},
	}, got)
}

func TestOwnPropertiesBeatTags(t *testing.T) {
	for own, want := range map[string][]string{
		"store":      {"Log", "Port", "Cache", "UserID"},
		"LOG":        {"Port", "Store", "Cache", "UserID"},
		"userId":     {"Log", "Port", "Store", "Cache"},
		"settings":   {"Log", "Store", "Cache", "UserID"},
		"store.size": {"Log", "Port", "Store", "Cache", "UserID"},
		"unknown":    {"Log", "Port", "Store", "Cache", "UserID"},
	} {
		got, err := annotation.Properties(typedesc.For[*tagged](), []beans.Property{{Name: own}})
		require.NoError(t, err)
		assert.Equal(t, want, namesOf(got), own)
	}
}

func TestAnInjectedEmbeddedStructKeepsItsOwnFields(t *testing.T) {
	type holder struct {
		*Settings `inject:""`
	}
	got, err := annotation.Properties(typedesc.For[*holder](), nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"Settings"}, namesOf(got))
}

func TestOnlyStructsHaveTags(t *testing.T) {
	got, err := annotation.Properties(typedesc.For[map[string]int](), nil)
	require.NoError(t, err)
	assert.Empty(t, got)
}

func TestMalformedTags(t *testing.T) {
	for tag, want := range map[reflect.StructTag]string{
		`inject`:               "inject tag is malformed",
		`inject:name`:          "inject tag is malformed",
		`inject: "name"`:       "inject tag is malformed",
		`json:"a",inject:""`:   "inject tag is malformed",
		`value:"a\.b"`:         "value tag is malformed",
		`value:"${a}`:          "value tag is malformed",
		`inject:"" value:"a"`:  "both an inject tag and a value tag",
		`inject:"a,"`:          `unknown option ""`,
		`inject:"a,optionall"`: "unknown option \"optionall\"\n    did you mean \"optional\"?",
	} {
		holder := reflect.StructOf([]reflect.StructField{{Name: "Dao", Type: reflect.TypeFor[any](), Tag: tag}})
		_, err := annotation.Properties(typedesc.Of(holder), nil)
		require.ErrorIs(t, err, beans.ErrBadDefinition, tag)
		assert.Contains(t, locate.Split(err)[0].Error(), want, tag)
	}
}

func TestEveryFieldThatCannotBeSetIsReported(t *testing.T) {
	type holder struct {
		Audit
		Log  any
		dao  any `inject:""` //nolint:unused // only its tag matters
		Good any `inject:""`
	}
	got, err := annotation.Properties(typedesc.For[*holder](), nil)
	assert.EqualError(t, err, "field Audit.Log of annotation_test.holder: it has a tag but is hidden by another field of that name\n"+
		"field dao of annotation_test.holder: it has a tag but is not exported")
	assert.Equal(t, []string{"Good"}, namesOf(got))
}
