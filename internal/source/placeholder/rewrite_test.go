package placeholder_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// everywhere returns a definition with the text in each place that is rewritten.
func everywhere(s string) *beans.Definition {
	text := beans.Text{Value: s, Type: s}
	args := func() []beans.Arg { return []beans.Arg{{Type: s, Value: text, Name: "old"}} }
	return &beans.Definition{
		Class: s, Parent: s, Scope: s, FactoryBean: s, FactoryMethod: s, DependsOn: []string{"first", s, "last"},
		Args: args(), Calls: []beans.Call{{Method: s, Args: args()}},
		Init: beans.Callback{Name: s}, Destroy: beans.Callback{Name: s},
		Service:      &beans.Service{RunMethod: s, StopMethod: s, HealthMethod: s},
		Lookups:      []beans.LookupMethod{{Bean: s}},
		Replacements: []beans.ReplacedMethod{{Replacer: s}},
		Qualifiers:   []beans.Qualifier{{Value: s}},
		Description:  "old",
		Properties: []beans.Property{{Name: "old", Value: beans.List{ValueType: s, Items: []beans.Value{
			beans.Null{}, beans.Ref{Name: s}, beans.IDRef{Name: s}, beans.Autowired{Qualifier: s}, beans.BoundMethod{Bean: s, Method: s},
			beans.Map{KeyType: s, ValueType: s, Entries: []beans.Entry{{Key: text, Value: text}}},
			beans.Inner{Definition: &beans.Definition{Class: s}},
		}}}},
	}
}

func replacing(old, with string) placeholder.Rewriter {
	return func(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
		text.Value = strings.ReplaceAll(text.Value, old, with)
		return text, text.Value == "null"
	}
}

func TestRewriteReachesEveryPlace(t *testing.T) {
	def := everywhere("old")
	replacing("old", "new").Definition(def)
	assert.Equal(t, everywhere("new"), def)
}

func TestRewriteLeavesSharedValuesAlone(t *testing.T) {
	value := func() beans.Value {
		return beans.List{Items: []beans.Value{beans.Map{Entries: []beans.Entry{{Key: beans.Text{Value: "old"}, Value: beans.Null{}}}}}}
	}
	def := &beans.Definition{Properties: []beans.Property{{Value: value()}}}
	clone := def.Clone()
	replacing("old", "new").Definition(def)
	assert.Equal(t, value(), clone.Properties[0].Value)
	assert.NotEqual(t, value(), def.Properties[0].Value)
}

func TestRewriteToNull(t *testing.T) {
	pos := beans.Position{Line: 3}
	def := &beans.Definition{Scope: "old", DependsOn: []string{"old"}, Args: []beans.Arg{{Value: beans.Text{Value: "old", Pos: pos}}}}
	replacing("old", "null").Definition(def)
	assert.Equal(t, &beans.Definition{DependsOn: []string{}, Args: []beans.Arg{{Value: beans.Null{Pos: pos}}}}, def)
}

func TestRewriteSplitsDependsOn(t *testing.T) {
	def := &beans.Definition{DependsOn: []string{"a", "old", "z"}}
	replacing("old", "b, c;d").Definition(def)
	assert.Equal(t, []string{"a", "b", "c", "d", "z"}, def.DependsOn)
}

func TestNoPlaceholderNoAllocation(t *testing.T) {
	def, resolver := everywhere("plain"), sample()
	rewriter := placeholder.Rewriter(func(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
		text, _ = resolver.Resolve(text)
		return text, false
	})
	assert.Zero(t, testing.AllocsPerRun(10, func() { rewriter.Definition(def) }))
}
