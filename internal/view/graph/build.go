package graph

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

type builder struct {
	Graph
	names    definition.Names
	analysed map[*beans.Definition]*analysis.Bean // by the definition as it is written
	secret   []string                             // the names that came from a secret's key
	index    map[string]int                       // of each node, by name
	seen     map[Edge]bool                        // without positions
}

// Build returns the graph of the definitions, each with what it inherits. It builds no bean.
func Build(names definition.Names) *Graph { return build(names, nil) }

// Analysed is Build with the scanned components, the edges that autowiring finds, and advice.
func Analysed(result *analysis.Result) *Graph {
	analysed := map[*beans.Definition]*analysis.Bean{}
	for _, b := range slices.Concat(result.Beans, result.Inner) {
		analysed[b.Written] = b
	}
	return build(result.Registry, analysed)
}

func build(names definition.Names, analysed map[*beans.Definition]*analysis.Bean) *Graph {
	b := &builder{names: names, analysed: analysed, secret: placeholder.AllSecretNames(names), index: map[string]int{}, seen: map[Edge]bool{}}
	defined := names.DefinitionNames()
	defs := make([]*beans.Definition, len(defined))
	for i, name := range defined {
		defs[i] = inherited(names, name)
		b.addNode(describe(name, defs[i], Defined))
		b.scans = b.scans || defs[i].Class == annotation.ScannerClass
	}
	for i, def := range defs {
		b.addEdges(i, def)
	}
	for _, alias := range slices.Sorted(maps.Keys(names.AliasTargets())) {
		node := &b.Nodes[b.resolve(alias)]
		node.Aliases = append(node.Aliases, alias)
	}
	b.MarkCycles()
	b.hideNames(b.secret)
	return &b.Graph
}

// inherited returns the merged definition, with its parent still named. If the parent is missing or
// in a loop it returns the definition alone, and the graph shows why.
func inherited(names definition.Names, name string) *beans.Definition {
	own := names.Definition(name)
	merged, _ := definition.Inherit(names, name, own)
	if merged == own {
		return own
	}
	def := *merged
	def.Parent = own.Parent
	return &def
}

func describe(name string, def *beans.Definition, origin Origin) Node {
	n := Node{
		Name: name, Class: def.Class, Scope: def.Scope, Pos: def.Pos,
		Origin: origin, Autowire: def.Autowire, Abstract: def.Abstract, Lazy: def.Lazy,
	}
	if origin == Inner {
		n.Scope, n.Lazy = "", false // it lives and dies with its holder
	}
	if def.Element != "" {
		n.Class = "<" + def.Element + ">"
	}
	return n
}

func (b *builder) addNode(n Node) int {
	n.Holder, b.index[n.Name] = len(b.Nodes), len(b.Nodes)
	b.Nodes = append(b.Nodes, n)
	return n.Holder
}

func (b *builder) addEdges(top int, def *beans.Definition) {
	owners := b.addInner(top, def)
	for _, need := range definition.Needs(def) {
		edge := Edge{From: owners[need.Site.Owner], Kind: need.Kind, Member: member(need.Site), Pos: need.Pos}
		// A child may have the name of its parent, which is then in the parent context.
		if need.InParent || need.Kind == definition.ByParent && need.Name == b.ownName(edge.From) {
			edge.To = b.node(need.Name+" (parent context)", External)
			b.addEdge(edge)
		} else {
			b.link(edge, need.Name)
		}
	}
	definition.Nested(def, func(d *beans.Definition) {
		kind := kindTarget
		if strings.HasSuffix(d.Class, "CreatingFactoryBean") { // of an ObjectFactory or a Provider
			kind = kindProvider
		}
		for _, name := range builtin.NamedNeeds(b.ownName(owners[d]), d).Beans {
			b.link(Edge{From: owners[d], Kind: kind, Pos: d.Pos}, name)
		}
		if d == def {
			b.addAnalysed(top, b.names.Definition(b.ownName(top)))
		} else {
			b.addAnalysed(owners[d], d)
		}
	})
	definition.Values(def, func(site definition.Site, value beans.Value) bool {
		for _, name := range b.inExpression(value) {
			b.link(Edge{From: owners[site.Owner], Kind: kindExpression, Member: member(site), Pos: value.Position()}, name)
		}
		return true
	})
}

func (b *builder) addAnalysed(from int, written *beans.Definition) {
	bean := b.analysed[written]
	if bean == nil {
		return
	}
	if bean.Proxy != nil {
		b.AddAdvice(from, bean.Proxy.Methods, b.secret, func(name string) (int, bool) { return b.resolve(name), true })
	}
	for _, need := range bean.Needs {
		if !need.Autowired {
			continue
		}
		edge, name := Edge{From: from, Kind: Autowired, Member: need.Member, Pos: need.Pos}, need.Bean.Name
		if need.Deferred {
			edge.Kind = need.Kind // a lookup-method that goes by its result type
		}
		if need.Factory {
			name = "&" + name
		}
		b.link(edge, name)
	}
}

// ownName is empty for an inner bean, whose node has a made-up name.
func (b *builder) ownName(node int) string {
	if b.Nodes[node].Origin == Inner {
		return ""
	}
	return b.Nodes[node].Name
}

// addInner gives each inner bean a node, and returns the node of each definition.
func (b *builder) addInner(top int, def *beans.Definition) map[*beans.Definition]int {
	owners := map[*beans.Definition]int{def: top}
	definition.Values(def, func(site definition.Site, value beans.Value) bool {
		inner, ok := value.(beans.Inner)
		if !ok || inner.Definition == nil {
			return true
		}
		name := b.Nodes[top].Name + "/inner#" + strconv.Itoa(len(owners))
		for _, taken := b.index[name]; taken; _, taken = b.index[name] {
			name += "'"
		}
		node := b.addNode(describe(name, inner.Definition, Inner))
		b.Nodes[node].Holder, owners[inner.Definition] = top, node
		b.addEdge(Edge{From: owners[site.Owner], To: node, Kind: kindInner, Member: member(site), Pos: inner.Position()})
		return true
	})
	return owners
}

// inExpression returns the beans that a text's expressions name. A malformed one names none.
func (b *builder) inExpression(value beans.Value) []string {
	text, ok := value.(beans.Text)
	if !ok || !expr.Has(text.Value) {
		return nil
	}
	template, err := expr.Parse(text.Value)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(template.Names()), func(name string) bool {
		return !b.names.IsNameInUse(strings.TrimLeft(name, "&"))
	})
}

func member(site definition.Site) string {
	switch {
	case site.Property != nil:
		return site.Property.Name
	case site.Call != nil:
		_, function := catalog.Split(site.Call.Func)
		return cmp.Or(function, site.Call.Method)
	case site.Arg != nil && site.Arg.Name == "" && site.Arg.Indexed:
		return strconv.Itoa(site.Arg.Index)
	case site.Arg != nil:
		return site.Arg.Name
	default:
		return ""
	}
}

// link adds an edge to the bean that a name stands for.
func (b *builder) link(edge Edge, name string) {
	if edge.To = b.resolve(name); b.Nodes[edge.To].Name != name {
		edge.Via = name
	}
	b.addEdge(edge)
}

func (b *builder) addEdge(edge Edge) {
	key := edge
	key.Pos = beans.Position{}
	if !b.seen[key] {
		b.seen[key] = true
		b.Edges = append(b.Edges, edge)
	}
}

// resolve returns the node for a name, which may be an alias or start with "&".
func (b *builder) resolve(name string) int {
	name = b.names.CanonicalName(name)
	switch {
	case expr.Has(name) || strings.Contains(name, "${"):
		return b.node(name, Unresolved)
	case b.names.ContainsBean(name):
		return b.node(name, External)
	default:
		return b.node(name, Missing)
	}
}

// node returns the node of that name, which has the given origin if there was none.
func (b *builder) node(name string, origin Origin) int {
	if node, ok := b.index[name]; ok {
		return node
	}
	return b.addNode(Node{Name: name, Origin: origin})
}
