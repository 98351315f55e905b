package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/builtin/proxy"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/deps"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// mostEvents bounds an order, which prototypes that need each other can make grow exponentially.
const mostEvents = 1 << 20

// simulation takes a container's steps without any objects.
type simulation struct {
	Order
	result     *Result
	cells      map[cellKey]*cell
	graph      deps.Graph[*cell]
	disposable []*cell // once for each instance to destroy, oldest first
	// annotations and destruction tell of the post-processors that are in place.
	annotations, destruction bool
	failed                   bool
}

// cellKey tells apart the inner beans of the children of one definition.
type cellKey struct {
	bean   *Bean
	holder *cell
}

// cell is what a container keeps for one bean.
type cell struct {
	deps.Node[*cell]
	scope              string
	singleton          *Instance // once it can be handed out
	creating, finished bool
	asking             int // how many gets of it are under way
	produced           bool
	toDestroy          []*Instance
}

// user is an instance that is being built.
type user struct {
	*Instance
	cell *cell
}

func (s *simulation) ready() {
	s.Ready = len(s.Build)
	for _, b := range s.result.Beans {
		if c := s.cells[cellKey{bean: b}]; b.Ready != nil && c != nil && c.finished {
			s.Readied = append(s.Readied, c.singleton)
		}
	}
}

func (s *simulation) install(group []*Instance) {
	s.Processors = append(s.Processors, group)
	for _, p := range group {
		switch {
		case p == nil:
		case p.Bean.Definition.Class == annotation.ProcessorClass:
			s.annotations = true
		case p.Bean.Roles.Has(DestructionProcessor):
			s.destruction = true
			s.lacks(p.Bean, "it chooses the beans that it destroys, and is taken to choose all")
		}
	}
}

func (s *simulation) lacks(b *Bean, reason string) {
	if u := (Unknown{OfOrder, b.Name, b.Written.Pos, reason}); len(s.Unknown) < 100 && !slices.Contains(s.Unknown, u) {
		s.Unknown = append(s.Unknown, u)
	}
}

func (s *simulation) fail(b *Bean, reason string) {
	if !s.failed {
		s.lacks(b, reason)
	}
	s.failed = true
}

func (s *simulation) cellOf(b *Bean, by *user) *cell {
	key, scope := cellKey{bean: b}, b.Scope
	if b.Holder != nil {
		if key.holder = by.cell; scope == beans.ScopeSingleton {
			scope = by.cell.scope
		}
	}
	if s.cells[key] == nil {
		s.cells[key] = &cell{scope: scope}
	}
	return s.cells[key]
}

// get returns nil once the order has met a failure.
func (s *simulation) get(need *Need, by *user) *Instance {
	if s.failed {
		return nil
	}
	b, c := need.Bean, s.cellOf(need.Bean, by)
	instance := c.singleton
	switch {
	case b.Holder != nil:
		s.graph.AddInner(by.cell, c)
	case need.Kind == definition.ByDependsOn:
		s.graph.Add(by.cell, c)
	}
	if instance == nil {
		instance = s.build(b, c, by)
	}
	if need.IsProduct() && !c.produced && !s.failed {
		s.note(Produced, instance, 0)
		c.produced = c.finished && c.singleton != nil && s.sharesProduct(b)
	}
	if by != nil {
		s.graph.Add(by.cell, c)
	}
	return instance
}

func (s *simulation) sharesProduct(b *Bean) bool {
	switch {
	case b.Helper == fieldHelper || b.Helper == pathHelper:
		return false
	case b.Roles.Has(UnsharedFactoryBean) && (b.Helper == "" || builtin.PropertyOf(b.Definition, "singleton") != nil):
		s.lacks(b, "only the FactoryBean tells whether its product is shared, and it is taken to be")
	}
	return true
}

func (s *simulation) build(b *Bean, c *cell, by *user) *Instance {
	const loop = "it is in a loop that a container fails on, or gets round with another constructor"
	// One bean can be asked for again through its depends-on, but that cannot go on.
	if c.asking++; b.Holder == nil && (c.creating || c.asking > len(s.result.Beans)) {
		s.fail(b, loop)
		return nil
	}
	defer func() { c.asking-- }()
	u := &user{&Instance{Bean: b, Given: make([]*Instance, len(b.Needs))}, c}
	if b.Holder != nil {
		u.Holder = by.Instance
	}
	s.give(u, 0, definition.ByDependsOn)
	if c.singleton != nil {
		return c.singleton
	}
	shared := b.Holder == nil && c.scope == beans.ScopeSingleton
	c.creating, u.Processors = true, len(s.Processors)
	s.noteDoubts(u)
	s.give(u, 0, definition.ByFactoryBean, definition.ByConstructor)
	s.note(Instantiated, u.Instance, 0)
	if shared && !s.result.noCycles {
		c.singleton = u.Instance
	}
	s.give(u, 0, definition.ByProperty)
	s.note(Populated, u.Instance, 0)
	for i := range b.Calls {
		s.give(u, i, definition.ByCall)
		s.note(Called, u.Instance, i)
	}
	s.give(u, len(b.Calls), definition.ByCall)
	s.note(Initialized, u.Instance, 0)
	if c.creating, c.finished = false, true; shared {
		c.singleton = u.Instance
	}
	if c.scope == beans.ScopeSingleton && s.isDestroyed(u) {
		c.toDestroy, s.disposable = append(c.toDestroy, u.Instance), append(s.disposable, c)
	}
	return u.Instance
}

// give gets the needs of some kinds.
func (s *simulation) give(u *user, call int, kinds ...definition.NeedKind) {
	for i, need := range u.Bean.Needs {
		if !need.Deferred && need.Call == call && slices.Contains(kinds, need.Kind) {
			u.Given[i] = s.get(need, u)
		}
	}
}

func (s *simulation) note(kind EventKind, instance *Instance, call int) {
	if len(s.Build) == mostEvents {
		s.fail(instance.Bean, "there are too many instances to list")
	}
	if !s.failed {
		s.Build = append(s.Build, Event{kind, instance, call})
	}
}

func (s *simulation) noteDoubts(u *user) {
	b := u.Bean
	isTagged := func(p Property) bool { return p.Origin == FromTag }
	switch {
	case u.cell.scope != beans.ScopeSingleton && u.cell.scope != beans.ScopePrototype:
		s.lacks(b, "its scope decides when it is built")
	case !s.annotations && (b.PostConstruct != nil || b.PreDestroy != nil || slices.ContainsFunc(b.Properties, isTagged)):
		s.lacks(b, "it is built before the processor that heeds its tags, PostConstruct and PreDestroy")
	case slices.ContainsFunc(b.Properties, func(p Property) bool {
		return p.IfZero && (p.Value.Need != nil || p.Value.Autowired && p.Value.Items != nil)
	}):
		s.lacks(b, "its constructor may set a field that is otherwise autowired, and is taken not to")
	case s.fetches(b):
		s.lacks(b, "it asks for other beans by itself")
	case s.result.byType && b.Roles.Has(FactoryBean) && (b.Helper == "" || len(b.Needs) > 0):
		s.lacks(b, "autowiring may build the FactoryBean early, to learn the type of its product")
	}
}

// fetches reports whether a built-in class gets beans that are not among its needs.
func (s *simulation) fetches(b *Bean) bool {
	if b.Definition.Class == proxy.CreatorClass { // it gets advice only when that is called, unless it has to ask for its order
		return slices.ContainsFunc(s.result.Beans, func(other *Bean) bool {
			return other.Roles.Has(Ordered) && other.Helper == "" && !other.Roles.Has(BeanPostProcessor)
		})
	}
	return b.Helper == pathHelper ||
		b.Roles.Has(BeanPostProcessor|FactoryBean) && typedesc.Indirect(b.Type).PkgPath() == typedesc.For[proxy.Factory]().PkgPath()
}

func (s *simulation) isDestroyed(u *user) bool {
	b := u.Bean
	return len(b.Destroy) > 0 || b.Roles.Has(Listener) || b.Maker != nil && match.ReturnsCleanup(b.Maker.Func) ||
		u.Processors > 0 && !b.Definition.Synthetic && (s.destruction || s.annotations && b.PreDestroy != nil)
}

// Enter implements deps.Remover.
func (*simulation) Enter(*cell) bool { return true }

// Removed implements deps.Remover.
func (s *simulation) Removed(c *cell) {
	slices.Reverse(c.toDestroy)
	s.Destroy, c.toDestroy = append(s.Destroy, c.toDestroy...), nil
}
