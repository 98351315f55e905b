package lsp_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// openShops opens a file of n beans, and returns the offset of a property's name in the middle.
func openShops(t testing.TB, n int) (*editor, int) {
	lines := []string{disk}
	for i := range n {
		lines = append(lines, fmt.Sprintf(`<bean id="shop%d" class="~.Shop" factory-method="new">`, i),
			fmt.Sprintf(`  <property name="name" value="shop %d"/>`, i), `  <property name="discount" value="5"/>`, `  <property name="backup" ref="disk"/>`, `</bean>`)
	}
	e := start(t, shop(t), nil)
	e.set("new.xml", file(lines...))
	require.Empty(t, e.diagnostics("new.xml"))
	half := len(e.text("new.xml")) / 2
	return e, half + strings.Index(e.text("new.xml")[half:], "discount")
}

// BenchmarkKeystroke is for profiles. The figures come from the module bench.
func BenchmarkKeystroke(b *testing.B) {
	e, at := openShops(b, 1000)
	for name, key := range map[string]string{"misspelt": "x", "malformed": `"`} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				e.replace("new.xml", at, at, key)
				require.NotEmpty(b, e.diagnostics("new.xml"))
				e.replace("new.xml", at, at+1, "")
				require.Empty(b, e.diagnostics("new.xml"))
			}
		})
	}
}

func TestMemoryIsFlatOverEdits(t *testing.T) {
	e, at := openShops(t, 20)
	liveAfter := func(from, to int) uint64 {
		for i := from; i < to; i += 2 {
			word := fmt.Sprint("x", i) // never the same, so that a cache without a bound would show
			place := e.replace("new.xml", at, at, word)
			e.complete(place)
			require.Len(t, e.diagnostics("new.xml"), 1)
			e.hover(e.replace("new.xml", at, at+len(word), ""))
		}
		require.Empty(t, e.diagnostics("new.xml"))
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // which empties the pools
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	early := liveAfter(0, 20)
	assert.Less(t, liveAfter(20, 1020), early+256<<10, "one text that is kept for each edit would come to 4 MiB")
}
