package syntax_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

func TestAQuickRepairHasTheElementsOfAThoroughOne(t *testing.T) {
	const sample = `<beans>
  <bean id="é😀" class="a"> <property name="p" value="1"/>
	<!-- a note --><property name="q"><value>x &amp; y</value></property>
  </bean> <bean id="b"/>
  <!-- between --> <bean id="c"/>
<bean id="d"
      class="e"/>
  <alias name="d" alias="f"/>
</beans>`
	random, copies := rand.New(rand.NewPCG(3, 4)), 0
	for range 2000 {
		edited := strings.ReplaceAll(sample, "\n", []string{"\n", "\r\n", "\r"}[random.IntN(3)])
		at := 70 + random.IntN(len(edited)-71)
		edited = edited[:at] + []string{"", "<", ">", `"`, "&", "\n", "<x ", "</bean>", "<!--"}[random.IntN(9)] + edited[at+random.IntN(2):]
		tree := syntax.Parse(text.NewFile("a.xml", edited))
		offsets := func(repaired syntax.Repaired) (all []int, ok bool) {
			doc := xmldoc.Parse("a.xml", repaired.Text, nil)
			if doc.Errors != nil {
				return nil, false
			}
			var walk func([]xmldoc.Element)
			walk = func(elements []xmldoc.Element) {
				for _, e := range elements {
					offset, moved := repaired.Origin(e.Start().In("a.xml"))
					if !moved {
						offset = tree.OffsetOf(e.Start().In("a.xml"))
					}
					all = append(all, offset)
					walk(e.Children)
				}
			}
			for _, batch := range doc.Batches() {
				walk(batch.Elements)
			}
			return all, true
		}
		want, ok := offsets(tree.Repair(true))
		require.True(t, ok, edited)
		if got, ok := offsets(tree.Repair(false)); ok {
			require.Equal(t, want, got, edited)
			copies += strings.Count(tree.Repair(false).Text, "  <alias")
		}
	}
	require.Greater(t, copies, 500)
}
