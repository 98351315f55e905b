package xmlconfig_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/beevik/etree"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// workload returns beans from first on, each with a text, a number and two references. Head gives
// the attributes that name bean i.
func workload(first, count int, head func(i int) string) string {
	var text strings.Builder
	text.WriteString(`<beans xmlns="http://www.springframework.org/schema/beans">` + "\n")
	for i := first; i < first+count; i++ {
		fmt.Fprintf(&text, `  <bean%s class="bench.Item" init-method="init">
    <property name="name" value="item %d"/>
    <property name="size" value="%[2]d"/>
    <property name="left" ref="b%d"/>
    <property name="right" ref="b%d"/>
  </bean>
`, head(i), i, i/2, i/3)
	}
	return text.String() + "</beans>\n"
}

func withID(i int) string { return fmt.Sprintf(` id="b%d"`, i) }

func benchmarkRead(b *testing.B, tree files) {
	root := tree.fs()
	b.ReportAllocs()
	for b.Loop() {
		require.NoError(b, xmlconfig.NewReader(support.NewFactory(nil), xmlconfig.WithClasspath(root)).Read("app.xml"))
	}
}

// BenchmarkRead sets a whole Read beside etree's parse of the same bytes.
func BenchmarkRead(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count, "/etree"), func(b *testing.B) {
			data := []byte(workload(0, count, withID))
			b.ReportAllocs()
			for b.Loop() {
				require.NoError(b, etree.NewDocument().ReadFromBytes(data))
			}
		})
		b.Run(fmt.Sprint(count, "/named"), func(b *testing.B) {
			benchmarkRead(b, files{"app.xml": workload(0, count, withID)})
		})
		b.Run(fmt.Sprint(count, "/anonymous"), func(b *testing.B) {
			benchmarkRead(b, files{"app.xml": workload(0, count, func(int) string { return "" })})
		})
		b.Run(fmt.Sprint(count, "/aliases"), func(b *testing.B) {
			benchmarkRead(b, files{"app.xml": workload(0, count, func(i int) string { return fmt.Sprintf(` name="b%d,x%[1]d,y%[1]d"`, i) })})
		})
		b.Run(fmt.Sprint(count, "/imports"), func(b *testing.B) {
			tree := files{"app.xml": inBeans(imports("parts/*.xml"))}
			for first := 0; first < count; first += 100 {
				tree[fmt.Sprint("parts/", first, ".xml")] = workload(first, 100, withID)
			}
			benchmarkRead(b, tree)
		})
	}
}
