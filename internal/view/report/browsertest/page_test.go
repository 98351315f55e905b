package browsertest

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/support"
)

const shop = `
<bean id="shop" class="Part" depends-on="cache">
  <property name="next" ref="storage"/><property name="delay" value="5ms"/>
</bean>
<bean id="db" name="storage" class="Part">
  <property name="delay" value="40ms"/><property name="password" value="hunter2"/>
</bean>
<bean id="cache" class="Part"><property name="delay" value="10ms"/></bean>
<bean id="hen" class="Part"><property name="next" ref="egg"/></bean>
<bean id="egg" class="Part"><property name="next" ref="hen"/></bean>
<bean id="spare" class="Part" lazy-init="true"/>`

func TestOpensOnTheSlowestBean(t *testing.T) {
	b := open(t, boot(t, shop))
	assert.Equal(t, "started", b.text("#status"))
	assert.Equal(t, []string{"6", "5", "55 ms", "45 ms"}, b.texts("#totals dd"))
	assert.Equal(t, []string{"shop", "db"}, b.texts("#path button"))
	assert.Equal(t, []string{"shop", "db", "cache", "hen", "egg", "spare"}, b.texts("#list .name"))
	assert.Len(t, b.texts("#graph .node"), 6)
	assert.ElementsMatch(t, []string{"hen → egg: property next", "egg → hen: property next"}, b.texts(".edge.cycle"))
	assert.Subset(t, b.texts("#timeline button"), []string{"shop5 ms", "db40 ms", "cache10 ms"})

	assert.Equal(t, "db", b.text("#detail h2"))
	assert.Subset(t, b.texts("#detail dd"), []string{"storage", "*browsertest.Part", "app.xml:5:1", "40 ms"})
	assert.Contains(t, b.text(".xml"), `<property name="password" value="******"/>`)
}

func TestSearch(t *testing.T) {
	b := open(t, boot(t, shop))
	for words, want := range map[string][]string{
		"STOR": {"db"}, "cycle": {"hen", "egg"}, "part lazy": {"spare"}, "nothing": {},
	} {
		b.search(words)
		assert.Equal(t, want, b.texts("#list .name"), words)
	}
	b.search("cycle" + kb.Enter)
	assert.Equal(t, "hen", b.text("#detail h2"))
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	assert.Equal(t, "egg", b.text("#detail h2"))
	assert.Equal(t, "2 of 6", b.text("#count"))
}

func TestEveryViewSelects(t *testing.T) {
	b := open(t, boot(t, shop))
	for _, step := range [][2]string{
		{`#list [data-bean="2"]`, "cache"},
		{`#detail .dependents button`, "shop"},
		{`#graph [data-bean="3"]`, "hen"},
		{`#timeline [data-bean="4"]`, "egg"},
		{`#path button`, "shop"},
	} {
		b.click(step[0])
		assert.Equal(t, step[1], b.text("#detail h2"))
		assert.Equal(t, step[1], b.text("#list .selected .name"))
		assert.Equal(t, step[1], b.text("#graph .selected title"))
	}
	assert.Equal(t, []string{"cachedepends-on", "dbproperty next (storage)"}, b.texts(".dependencies button"))
}

func TestPanAndZoom(t *testing.T) {
	b := open(t, boot(t, shop))
	place := func() [2]float64 {
		return evaluate[[2]float64](b, `(({x, width}) => [x, width])(document.querySelector(".node rect").getBoundingClientRect())`)
	}
	fitted := place()
	b.do(chromedp.DragAndDropXY(300, 150, 400, 150))
	assert.InDelta(t, fitted[0]+100, place()[0], 1)
	b.click("#zoom-in")
	assert.InDelta(t, fitted[1]*1.5, place()[1], 1)
	b.click("#zoom-fit")
	assert.Equal(t, fitted, place())
}

func TestFailedBoot(t *testing.T) {
	b := open(t, boot(t, strings.Replace(shop, `value="40ms"/>`, `value="40ms"/><property name="fail" value="hunter2 was refused"/>`, 1)))
	assert.Equal(t, "failed", b.text("#status"))
	assert.Contains(t, b.text("#failures"), "****** was refused")
	assert.Equal(t, "db", b.text("#detail h2"))
	assert.Equal(t, "db", b.text(".node.failed title"))
	assert.Equal(t, "shop", b.text(".node.blocked title"))
	assert.Len(t, b.texts("#timeline .own.failed"), 1)
}

func TestUnreadableFile(t *testing.T) {
	b := open(t, boot(t, "<bean"))
	assert.Equal(t, "failed", b.text("#status"))
	assert.Contains(t, b.text("#failures"), "app.xml:1:")
	b.click("#show-near")
	assert.Empty(t, b.texts("#graph .node"))
}

func TestHostileNamesStayText(t *testing.T) {
	names := []string{
		`</script><script>document.title='taken'</script>`, `<img src=x onerror="document.title='taken'">`,
		`<!--<script>`, `"'><b>`, `__proto__`, `a&lt;b`, "two\nlines", "\u009b31m\u202eesrever",
	}
	var body strings.Builder
	for _, name := range names {
		text := strings.ReplaceAll(html.EscapeString(name), "\n", "&#10;")
		fmt.Fprintf(&body, `<bean id="%s" class="Part"><property name="note" value="%[1]s"/><property name="next" ref="%[1]s"/></bean>`, text)
	}
	body.WriteString(`<bean id="last" class="Part"><property name="fail" value="&lt;img src=y>"/></bean>`)
	b := open(t, boot(t, body.String()))

	names[6], names[7] = `two\nlines`, `\u009b31m\u202eesrever`
	assert.Equal(t, append(names, "last"), b.texts("#list .name"))
	assert.Contains(t, b.text("#failures"), "<img src=y>")
	for i, name := range names {
		b.click(fmt.Sprintf(`#list [data-bean="%d"]`, i))
		assert.Equal(t, name, b.text("#detail h2"))
		assert.Empty(t, b.texts("img, b"))
	}
	assert.Len(t, b.texts("script"), 2)
	assert.Equal(t, "app.xml - beanrun report", b.text("head title"))
}

func TestThousandBeansInParallel(t *testing.T) {
	var body strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&body, `<bean id="part%d" class="Part"><property name="delay" value="%dms"/>`, i, 1+i*7%13)
		if i > 0 {
			fmt.Fprintf(&body, `<property name="next" ref="part%d"/><property name="other" ref="part%d"/>`, i/3, i/7)
		}
		body.WriteString("</bean>")
	}
	b := open(t, boot(t, body.String(), support.WithParallel(4)))
	assert.Equal(t, "1000 of 1000", b.text("#count"))
	assert.Len(t, b.texts("#timeline button"), 1000)
	assert.Len(t, b.texts("#timeline .lane"), 4)

	b.search("part123" + kb.Enter)
	around := b.texts("#graph .node title")
	assert.Subset(t, around, []string{"part123", "part41", "part17", "part369", "part861"})
	assert.Less(t, len(around), 30)
	b.click("#show-all")
	assert.Len(t, b.texts("#graph .node"), 1000)
}

func TestLongChain(t *testing.T) {
	var body strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&body, `<bean id="link%d" class="Part"><property name="delay" value="1ms"/><property name="next" ref="link%d"/></bean>`, i, i+1)
	}
	b := open(t, boot(t, body.String()+`<bean id="link1000" class="Part"/>`))
	assert.Len(t, b.texts("#graph .node"), 3)
	b.click("#show-all")
	assert.Len(t, b.texts("#graph .node"), 1001)
}
