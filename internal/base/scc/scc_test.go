package scc_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/internal/base/scc"
)

func TestComponents(t *testing.T) {
	for _, c := range []struct{ roots, edges, want string }{
		{"", "ab", ""},
		{"ab", "", "a b"},
		{"a", "aa", "a"},
		{"a", "ab ac bd cd xa", "d b c a"},
		{"ba", "ab ba", "ba"},
		{"a", "ab bc ca cd de ed", "de abc"},
		{"a", "ab ba ac cb", "abc"},
		{"ac", "ab ba cb cd dc", "ab cd"},
	} {
		var got []string
		for _, component := range scc.Components([]byte(c.roots), func(from byte) (to []byte) {
			for edge := range strings.FieldsSeq(c.edges) {
				if edge[0] == from {
					to = append(to, edge[1])
				}
			}
			return to
		}) {
			got = append(got, string(component))
		}
		assert.Equal(t, c.want, strings.Join(got, " "), c.edges)
	}
}

func TestALongLoopIsOneComponent(t *testing.T) {
	const n = 100_000
	components := scc.Components([]int{0}, func(i int) []int { return []int{(i + 1) % n} })
	assert.Len(t, components, 1)
	assert.Len(t, components[0], n)
}
