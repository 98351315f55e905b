package analysis

import (
	"cmp"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// inChildContext is the doubt about what needs a parent factory, in files that are checked without one.
const inChildContext = "that is right only in a child context"

// progress guards a step that may lead back to the bean that it is taken for.
type progress uint8

const (
	notStarted progress = iota
	underWay
	done
)

// bean is what is known of one definition, inner or not.
type bean struct {
	*Bean
	node   loops.Node
	raw    *beans.Definition // as written
	def    *beans.Definition // merged, unless orphan is set
	holder *bean             // of an inner bean
	path   string            // of an inner bean: its holder's name or path, and its number there
	from   origins

	// orphan is set if a parent is missing, so that any part of def may be.
	orphan bool
	// damaged is set if the reader has had to leave something out.
	damaged   bool
	hasChild  bool
	inherits  bool
	innerSeen int

	merged, predicted, proxied, visited progress
	typing                              bool // the type of the proxy that it makes is being worked out

	instance typedesc.Type // nil if unknown; an interface if only that much is known
	factory  bool          // the instance is a FactoryBean
	maker    *maker
	contents *Value // the list or map of a collection's FactoryBean
	secrets  *wording.Secrets
}

// origins are the places of the definitions that a bean has its attributes from.
type origins struct {
	maker, factoryBean, scope, init, destroy, service beans.Position
}

func (b *bean) root() *bean {
	for b.holder != nil {
		b = b.holder
	}
	return b
}

func (c *analyzer) collectBeans() {
	damaged := map[string]bool{}
	for _, failure := range c.Errors {
		damaged[failure.Bean] = true
	}
	names := c.DefinitionNames()
	c.byName = make(map[string]*bean, len(names))
	for _, name := range names {
		b := &bean{Bean: &Bean{Name: name}, raw: c.Definition(name), damaged: damaged[name]}
		c.beans, c.byName[name] = append(c.beans, b), b
	}
	for _, b := range c.beans {
		if !b.raw.Abstract {
			c.merge(b)
		}
	}
}

// innerBean names an inner bean as the factory does. Children share those of their parent.
func (c *analyzer) innerBean(holder *bean, inner beans.Inner) *bean {
	def := inner.Definition
	if b := c.inner[def]; b != nil {
		return b
	}
	if owner := c.written[def.Pos]; owner != nil && holder.inherits {
		holder = owner
	}
	holder.innerSeen++
	name, path := inner.Name, cmp.Or(holder.path, holder.Name)+"."+strconv.Itoa(holder.innerSeen)
	if name == "" || c.IsNameInUse(name) {
		name = wording.InnerStem(inner) + "#" + path
	}
	b := &bean{Bean: &Bean{Name: name}, raw: def, holder: holder, path: path, damaged: holder.damaged}
	c.inner[def], c.innerList = b, append(c.innerList, b)
	c.merge(b)
	return b
}

// heldBy says where an inner bean stands.
func (b *bean) heldBy() string {
	var steps []wording.Holding
	for ; b.holder != nil; b = b.holder {
		steps = append(steps, wording.Holding{Inner: b.raw, Holder: b.holder.def})
	}
	return wording.HeldBy(steps, b.Name)
}

// merge joins a bean to its parents.
func (c *analyzer) merge(b *bean) {
	if b.merged != notStarted {
		return
	}
	pos := b.raw.Pos
	b.merged, b.def, b.from = underWay, b.raw, origins{pos, pos, pos, pos, pos, pos}
	if b.raw.Parent != "" {
		b.orphan = !c.inherit(b)
	}
	switch scope := b.def.Scope; {
	case b.holder != nil:
		b.node.Life = loops.Inner
	case scope == beans.ScopePrototype:
		b.node.Life = loops.Prototype
	case scope != "" && scope != beans.ScopeSingleton:
		b.node.Life = loops.Scoped
	}
	b.merged = done
}

// inherit reports whether the bean's ancestors are all there.
func (c *analyzer) inherit(b *bean) bool {
	name := b.raw.Parent
	parent := c.byName[c.CanonicalName(name)]
	if parent == nil && !c.exists(b, name, b.raw.Pos, "parent") {
		return false
	}
	asked := b
	if parent != nil && parent.merged == underWay {
		asked = parent // the loop is told from its first bean
	} else if parent != nil {
		if c.merge(parent); parent.orphan {
			return false
		}
		b.adopt(parent)
		c.notePlaces(parent)
	}
	merged, err := definition.Inherit(c, asked.Name, asked.raw)
	if err != nil {
		failure := locate.At(b.raw.Pos, b.Name, "", err)
		hides := parent == b && name == b.Name && !c.hasParent()
		if hides {
			failure.Hints = append(failure.Hints, inChildContext)
		}
		if b.holder != nil && failure.Bean == b.Name {
			failure = wording.WithHint(failure, b.heldBy())
		}
		c.add(hides, failure)
		return false
	}
	b.def = merged
	return true
}

func (b *bean) adopt(parent *bean) {
	b.inherits, b.damaged = true, b.damaged || parent.damaged
	take := func(inherited bool, own *beans.Position, parents beans.Position) {
		if inherited {
			*own = parents
		}
	}
	raw := b.raw
	take(raw.Class+raw.FactoryMethod+raw.FactoryBean == "", &b.from.maker, parent.from.maker)
	take(raw.FactoryBean == "", &b.from.factoryBean, parent.from.factoryBean)
	take(raw.Scope == "", &b.from.scope, parent.from.scope)
	take(raw.Init == beans.Callback{}, &b.from.init, parent.from.init)
	take(raw.Destroy == beans.Callback{}, &b.from.destroy, parent.from.destroy)
	take(raw.Service == nil, &b.from.service, parent.from.service)
}

// notePlaces records what a parent has written, so that a mistake there is its own and not each child's.
func (c *analyzer) notePlaces(parent *bean) {
	if parent.hasChild {
		return
	}
	parent.hasChild = true
	def := parent.raw
	c.written[def.Pos] = parent
	definition.Values(def, func(site definition.Site, v beans.Value) bool {
		c.written[v.Position()] = parent
		if site.Property != nil {
			c.written[site.Property.Pos] = parent
		} else {
			c.written[site.Arg.Pos] = parent
		}
		_, isInner := v.(beans.Inner)
		return !isInner
	})
	for _, call := range def.Calls {
		c.written[call.Pos] = parent
	}
	if run := definition.Run(def); run != nil {
		c.written[run.Pos] = parent
	}
	for _, lookup := range def.Lookups {
		c.written[lookup.Pos] = parent
	}
	for _, replaced := range def.Replacements {
		c.written[replaced.Pos] = parent
	}
	delete(c.written, beans.Position{})
}

// isOpen reports whether a text has a placeholder whose value is not known.
func (c *analyzer) isOpen(text string) bool { return c.unresolved && placeholder.Has(text) }
