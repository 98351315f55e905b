package compile_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// graph writes a random bean file.
type graph struct {
	*rand.Rand
	kinds []string // of the beans b0, b1, ...
	at    int      // the bean being written
	wild  bool     // references may point forward, and so make cycles
}

func randomGraph(seed uint64) string {
	g := &graph{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.wild = g.chance(50)
	kinds := []string{"Node", "Node", "Node", "Full", "Full", "Closer", "Closer", "Service", "Listener", "Disk", "Client", "made", "made"}
	if g.chance(40) {
		kinds = append(kinds, "Maker", "Maker", "Hidden", "Hidden")
	}
	if g.chance(30) {
		kinds = append(kinds, "Tracer", "Tracer", "OrderedTracer")
	}
	for range 2 + g.IntN(7) {
		g.kinds = append(g.kinds, g.pick(kinds...))
	}
	parts := []string{g.maybe(50, "<context:annotation-config/>"), "<context:property-placeholder/>",
		`<bean id="parent" abstract="true" destroy-method="Cleanup"><property name="text" value="${given}"/></bean>`}
	for _, i := range g.Perm(len(g.kinds)) {
		g.at = i
		parts = append(parts, g.bean(fmt.Sprintf(` id="b%d"%s`, i, g.scope()), g.kinds[i], 0))
	}
	if g.chance(30) {
		parts = slices.Insert(parts, g.IntN(len(parts)), g.advice())
	}
	return strings.Join(parts, "\n")
}

// advice selects some of the beans whose types are known.
func (g *graph) advice() string {
	selected := "bean(none)"
	for i, kind := range g.kinds {
		if kind != "Maker" {
			selected += g.maybe(50, fmt.Sprintf(" or bean(b%d)", i))
		}
	}
	return `<bean id="spy" class="@.Spy"` + g.pick("", ` lazy-init="true"`, ` scope="prototype"`) + `/>` +
		`<aop:config><aop:advisor advice-ref="spy" pointcut="(` + selected + `) and execution(* ID())"/></aop:config>`
}

func (g *graph) chance(percent int) bool { return g.IntN(100) < percent }

func (g *graph) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *graph) maybe(percent int, text string) string {
	if g.chance(percent) {
		return text
	}
	return ""
}

func (g *graph) scope() string {
	if strings.HasSuffix(g.kinds[g.at], "Tracer") {
		return ""
	}
	return g.maybe(35, g.pick(` lazy-init="true"`, ` lazy-init="true"`, ` scope="prototype"`, ` scope="prototype"`, g.maybe(50, ` scope="request"`)))
}

// other returns the name of a bean, or "" if there is none to refer to.
func (g *graph) other(mayLoop bool) string {
	switch {
	case mayLoop && g.wild:
		return fmt.Sprint("b", g.IntN(len(g.kinds)))
	case g.at > 0:
		return fmt.Sprint("b", g.IntN(g.at))
	default:
		return ""
	}
}

func (g *graph) part(depth int, mayLoop bool) string {
	if depth < 2 && g.chance(15) {
		return g.bean("", g.pick("Node", "Full", "Closer", "made", "Listener", "Maker"), depth+1)
	}
	if name := g.other(mayLoop); name != "" {
		return `<ref bean="` + name + `"/>`
	}
	return "<null/>"
}

func property(name, value string) string {
	return `<property name="` + name + `">` + value + "</property>"
}

func text(name string, value any) string {
	return fmt.Sprintf(`<property name=%q value="%v"/>`, name, value)
}

func (g *graph) bean(attributes, kind string, depth int) string {
	if name := g.other(g.chance(20)); name != "" {
		attributes += g.maybe(15, ` depends-on="`+name+`"`)
	}
	class, content, hasMembers := g.maker(kind, depth)
	if hasMembers {
		attributes += g.maybe(40, ` init-method="Init"`) + g.maybe(15, ` parent="parent"`) +
			g.maybe(40, ` destroy-method="`+g.pick("Cleanup", "Cleanup", "(inferred)", "")+`"`)
		if depth == 0 && kind != "Maker" && kind != "Service" && !strings.Contains(attributes, "scope") {
			attributes += g.maybe(12, fmt.Sprintf(` go:start-method="Begin" go:stop-method="End" go:phase="%d"`, g.IntN(3)))
		}
		content += g.members(kind, depth)
	}
	return "<bean" + attributes + class + ">" + content + "</bean>"
}

func (g *graph) maker(kind string, depth int) (attributes, content string, hasMembers bool) {
	argument := func() string { return "<constructor-arg>" + g.part(depth, g.chance(10)) + "</constructor-arg>" }
	function := func(name string) string { return ` class="@" factory-method="` + name + `"` }
	switch kind {
	case "Client":
		return ` class="@.Client"` + g.maybe(50, ` autowire="byType"`), "", false
	case "Hidden":
		return function(kind), `<constructor-arg value="` + g.pick("Node", "Full", "Closer", "Service", "Listener", "Disk") + `"/>`, false
	case "made":
	default:
		return ` class="@.` + kind + `"`, "", true
	}
	switch name := g.pick("Of", "Of", "Of", "Pair", "Pair", "Opened", "Opened", "Private", "Spawn", g.pick("Nothing", "Broken")); name {
	case "Of":
		return function(name), argument(), true
	case "Pair":
		return function(name), argument() + argument(), true
	case "Spawn":
		for i, kind := range g.kinds[:g.at] {
			if kind == "Node" || kind == "Full" {
				return fmt.Sprintf(` factory-bean="b%d" factory-method="Spawn"`, i), "", true
			}
		}
		return function("Opened"), "", true
	default:
		return function(name), "", name != "Nothing"
	}
}

func (g *graph) members(kind string, depth int) string {
	var all []string
	add := func(percent int, member func() string) {
		if g.chance(percent) {
			all = append(all, member())
		}
	}
	part := func() string { return g.part(depth, true) }
	calls := append([]string{"SetA", "Init", "Cleanup", "Link", "Begin", "End"}, map[string][]string{
		"Full": {"PostConstruct", "AfterPropertiesSet", "Ready", "PreDestroy", "DestroyBean", "CheckHealth"}, "Closer": {"Close"},
		"Service": {"Start", "Stop"}, "Listener": {"OnEvent"}, "Maker": {"GetObject"}, "Tracer": {"before", "after"}, "made": {"cleanup"},
	}[kind]...)
	add(30, func() string { return text("failOn", g.maybe(25, "panic in ")+g.pick(calls...)) })
	add(55, func() string { return property("a", part()) })
	add(20, func() string { return property("b", part()) })
	add(12, func() string {
		tag := g.pick("list", "set")
		return property("parts", "<"+tag+">"+part()+part()+part()+"</"+tag+">")
	})
	add(6, func() string { return property("table", `<map><entry key="k">`+part()+"</entry></map>") })
	if name := g.other(true); name != "" {
		add(12, func() string { return property("fetch", `<ref bean="`+name+`"/>`) })
	}
	switch kind {
	case "Service":
		all = append(all, text("phase", g.IntN(3)))
	case "Listener", "Disk", "OrderedTracer":
		all = append(all, text("order", g.IntN(3)))
	case "Maker":
		all = append(all, text("fresh", g.chance(40)), text("makes", g.pick("Node", "Full", "Closer", "Disk")))
	case "Tracer":
		all = append(all, text("wraps", g.maybe(60, fmt.Sprint("b", g.IntN(len(g.kinds))))), text("early", g.chance(50)))
	}
	add(10, func() string { return `<go:call method="Link">` + part() + "</go:call>" })
	return strings.Join(all, "")
}
