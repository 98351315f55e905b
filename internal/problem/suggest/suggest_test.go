package suggest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/problem/suggest"
)

func TestClosest(t *testing.T) {
	candidates := []string{"", "a", "bookDao", "cookDao", "dataSource", "größe", "shop"}
	reversed := slices.Clone(candidates)
	slices.Reverse(reversed)
	for name, want := range map[string]string{
		"shp": "shop", "shops": "shop", "shpo": "shop", "SHOP": "shop", "grösse": "größe", "dataSauce": "dataSource",
		"lookDao": "bookDao", "shop": "", "b": "", "": "", "store": "", strings.Repeat("a", 1000): "",
	} {
		assert.Equal(t, want, suggest.Closest(name, candidates), name)
		assert.Equal(t, want, suggest.Closest(name, reversed), name)
	}
	assert.Equal(t, `did you mean "shop"?`, suggest.Hint("shp", candidates))
	assert.Empty(t, suggest.Hint("shp", nil))
}

func TestLongListsAreCutShort(t *testing.T) {
	names := strings.Split("abcdefghijkl", "")
	assert.Equal(t, "a, b", suggest.List(names[:2]))
	assert.Equal(t, "a, b, c, d, e, f, g, h and 4 more", suggest.List(names))
	assert.Equal(t, "a -> b", suggest.Path(names[:2]))
	assert.Equal(t, "a -> b -> c -> d -> e -> (2 more) -> h -> i -> j -> k -> l", suggest.Path(names))
}
