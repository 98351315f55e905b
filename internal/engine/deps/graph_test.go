package deps

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

type bean struct {
	Node[*bean]
	name string
}

type world struct {
	Graph[*bean]
	named   map[string]*bean
	spared  string
	removed []*bean
}

// newWorld takes edges such as "a>b", for a needs b, and "a+b", for an inner bean.
func newWorld(edges string) *world {
	w := &world{named: map[string]*bean{}}
	for e := range strings.FieldsSeq(edges) {
		if user, used, ok := strings.Cut(e, ">"); ok {
			w.Add(w.get(user), w.get(used))
		} else if holder, inner, ok := strings.Cut(e, "+"); ok {
			w.AddInner(w.get(holder), w.get(inner))
		}
	}
	return w
}

func (w *world) get(name string) *bean {
	if w.named[name] == nil {
		w.named[name] = &bean{name: name}
	}
	return w.named[name]
}

func (w *world) Enter(b *bean) bool { return b.name != w.spared }
func (w *world) Removed(b *bean)    { w.removed = append(w.removed, b) }

func spelt(beans []*bean) (all string) {
	for _, b := range beans {
		all += b.name
	}
	return all
}

func TestRemoveTakesDependentsFirstAndInnerBeansLast(t *testing.T) {
	for edges, want := range map[string]string{
		"a>x b>x c>a x>z": "cabx",
		"x>a a>x":         "ax",
		"x+i i>z a>x":     "axi",
		"s>x a>s":         "x",
	} {
		w := newWorld(edges)
		w.spared = "s"
		epoch := w.Epoch()
		w.Remove(w.get("x"), w)
		assert.Equal(t, want, spelt(w.removed), edges)
		assert.NotEqual(t, epoch, w.Epoch())
		assert.Empty(t, w.Neighbours(w.get("z"), true), edges)
		assert.Empty(t, w.Neighbours(w.get("s"), false), edges)
	}
}

func TestAnEdgeCountsOnceAndKeepsItsPlace(t *testing.T) {
	for _, n := range []int{3, 3 * scanLimit} {
		w := newWorld("")
		var want []*bean
		for i := range 2 * n {
			used := w.get(strconv.Itoa(i % n))
			if w.Add(w.get("user"), used); i < n {
				want = append(want, used)
			}
		}
		assert.Equal(t, want, w.Neighbours(w.get("user"), false))
		assert.Len(t, w.Neighbours(want[0], true), 1)
	}
}

func TestVoidEdgesDoNotPileUp(t *testing.T) {
	w := newWorld("a>shared")
	for range 1000 {
		w.Add(w.get("rebuilt"), w.get("shared"))
		w.Remove(w.get("rebuilt"), w)
	}
	assert.Equal(t, "a", spelt(w.Neighbours(w.get("shared"), true)))
	assert.LessOrEqual(t, int(w.get("shared").dependents.length), 2*scanLimit+1)
}

func TestPath(t *testing.T) {
	w := newWorld("a>b b>c c>d a>e e>a f>d g>d")
	for ends, want := range map[string]string{"ad": "abcd", "ec": "eabc", "aa": "a", "da": "", "af": "", "ba": ""} {
		assert.Equal(t, want, spelt(w.Path(w.get(ends[:1]), w.get(ends[1:]))), ends)
	}
}

func TestOnlyUnrelatedBeansGoSideBySide(t *testing.T) {
	w := newWorld("a>c b>d c>d d>c d>e")
	steps := []*bean{w.get("a"), w.get("b"), w.get("c"), w.get("d"), w.get("e")}
	after := w.Snapshot(steps).After(steps)
	assert.Empty(t, after[0])
	assert.Empty(t, after[1])
	assert.Subset(t, after[2], []int{0, 1}, "a cycle follows the dependents of all its members")
	assert.Contains(t, after[3], 2)
	assert.Contains(t, after[4], 3)
}
