package compiled

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/once"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// Need builds the singletons that the bean under construction is about to be given, unless they exist.
func (b *Build) Need(singletons ...int) error {
	if b.epoch != 0 {
		return nil // this much is inlined
	}
	return b.needAll(singletons)
}

func (b *Build) needAll(singletons []int) error {
	for _, id := range singletons {
		if s := b.solo; s != nil && s.stages[id] >= exposed {
			s.record(b.top().id, id)
		} else if err := b.need(b, id); err != nil {
			return err
		}
	}
	return nil
}

func (b *Build) needInstance(id int) error {
	if _, err := b.instance(id); err != nil {
		return b.placed(err)
	}
	b.record(id)
	return nil
}

// Get returns a bean, or a FactoryBean's product, for the one under construction.
func Get[T any](b *Build, bean int) (T, error) { return as[T](b, bean, false) }

// GetFactory is Get for a FactoryBean itself.
func GetFactory[T any](b *Build, bean int) (T, error) { return as[T](b, bean, true) }

func as[T any](b *Build, id int, wantsFactory bool) (T, error) {
	bean, err := b.use(id, wantsFactory)
	typed, ok := fit[T](bean)
	if !ok {
		err = wrongType[T](b.c.beans[id].Name, bean, beans.ErrConversion)
	}
	return typed, b.placed(err)
}

func (b *Build) use(id int, wantsFactory bool) (any, error) {
	if b.epoch != 0 {
		if o := b.c.node(id).instance.Load(); o != nil {
			return o.Bean, nil
		}
		return nil, closedProblem()
	}
	inner := b.c.beans[id].Is.has(Inner)
	if inner {
		b.record(id) // so that it is destroyed if its holder fails
	}
	bean, err := b.get(id, wantsFactory)
	if err == nil {
		b.record(id)
	}
	return bean, err
}

// record notes that the bean at the top of the chain holds another.
func (b *Build) record(used int) {
	if s := b.solo; s != nil {
		s.record(b.top().id, used)
	} else {
		b.c.link(b.c.node(b.top().id), b.c.node(used))
	}
}

func (c *Container) link(user, used *node) {
	if used.def.Is.has(Inner) {
		c.graph.AddInner(user, used)
	} else {
		c.graph.Add(user, used)
	}
}

func (b *Build) get(id int, wantsFactory bool) (any, error) {
	instance, err := b.instance(id)
	if err != nil {
		return nil, err
	}
	return b.objectFor(id, instance, wantsFactory)
}

// instance finds or builds a bean's own instance.
func (b *Build) instance(id int) (instance once.Result, err error) {
	def := &b.c.beans[id]
	if def.Is.hasCell() {
		instance, err = b.cachedSingleton(id)
	} else if def.Is.has(Recursive) && !def.Is.has(Inner) {
		err = b.refuseRecursion(id)
	}
	if instance.Is != once.Missing || err != nil {
		return instance, err
	}
	b.chain = append(b.chain, link{id: id})
	var mark once.Mark
	if len(def.DependsOn) > 0 {
		mark, err = b.buildDependsOn(def)
	}
	if err == nil {
		instance, err = b.createInScope(id, mark)
	}
	b.pop()
	return instance, err
}

func (b *Build) cachedSingleton(id int) (once.Result, error) {
	if s := b.solo; s != nil {
		if s.stages[id] < exposed {
			return once.Result{}, nil
		}
		return once.Result{Bean: s.instances[id], Is: once.Finished}, nil
	}
	cell := &b.c.node(id).instance
	if o := cell.Load(); o != nil {
		return once.Result{Bean: o.Bean, Is: once.Finished}, nil
	}
	if b.identify(); !cell.Claimed() {
		return once.Result{}, nil
	}
	instance, err := b.builder.Get(cell)
	return instance, b.explainLoop(id, err, wording.ConstructorLoop)
}

// refuseRecursion fails if the chain is already creating an instance of a bean that has no cell to tell.
func (b *Build) refuseRecursion(id int) error {
	b.identify()
	if slices.ContainsFunc(b.links(), func(l link) bool { return l.id == id && l.doing == creating }) {
		return wording.Loop(b.loopTo(id), wording.PrototypeLoop)
	}
	return nil
}

func (b *Build) buildDependsOn(def *Bean) (once.Mark, error) {
	if def.Is.has(Request) {
		b.identify()
	}
	mark := b.builder.Mark()
	for _, id := range def.DependsOn {
		err := b.recordDependsOn(id)
		if err == nil {
			_, err = b.get(id, false)
		}
		if err != nil {
			return mark, b.Fail(def.Place, wording.Part("depends-on", b.c.beans[id].Name), err)
		}
		b.record(id) // again: another goroutine's failed attempt may have dropped the edge
	}
	return mark, nil
}

// recordDependsOn records the edge before the bean is built, and fails if that bean needs this one.
func (b *Build) recordDependsOn(id int) (err error) {
	if b.solo != nil { // the compiler has followed this start, and met no loop
		b.record(id)
		return nil
	}
	user, used := b.c.node(b.top().id), b.c.node(id)
	b.c.builds.Update(func(tx *once.Tx) {
		builder := tx.Builder(&user.instance)
		harmless := user.def.Is.has(Inner) || user.def.Is.isSingleton() &&
			(used.instance.Load() != nil || user.instance.Load() != nil || builder != nil && builder != b.builder)
		if !harmless {
			if path := b.c.graph.Path(used, user); path != nil {
				err = wording.DependsOnLoop(append([]string{user.Name()}, namesOf(path)...))
				return
			}
		}
		b.c.graph.Add(user, used)
	})
	return err
}

func namesOf(nodes []*node) []string {
	names := make([]string, len(nodes))
	for i, n := range nodes {
		names[i] = n.Name()
	}
	return names
}

func (b *Build) createInScope(id int, mark once.Mark) (instance once.Result, err error) {
	switch is := b.c.beans[id].Is; {
	case is.has(Inner | Prototype):
		instance.Is = once.Unshared
		instance.Bean, err = b.create()
	case is.has(Request):
		instance.Is = once.Unshared
		instance.Bean, err = b.createInRequest(id, mark)
	case b.solo != nil:
		instance.Is = once.Finished
		instance.Bean, err = b.createSolo(id)
	default:
		instance, err = b.createSingleton(id, mark)
	}
	return instance, err
}

func (b *Build) createSingleton(id int, mark once.Mark) (once.Result, error) {
	b.tieToContainer()
	n := b.c.node(id)
	instance, err := b.builder.Build(n, &n.instance, func(build *once.Build) (any, error) {
		if b.top().build = build; len(n.def.DependsOn) > 0 {
			build.JoinSince(mark)
		}
		bean, err := b.create()
		if err == nil {
			b.keepContext()
		}
		return bean, err
	})
	return instance, b.explainLoop(id, err, wording.ConstructorLoop)
}

// explainLoop replaces once.ErrLoop by the beans of the loop and its cure.
func (b *Build) explainLoop(id int, err error, cure string) error {
	if err == once.ErrLoop { //nolint:errorlint // it is never wrapped
		return wording.Loop(b.loopTo(id), cure)
	}
	return err
}
