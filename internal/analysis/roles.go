package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// contract is an interface that the container asks a bean for.
type contract struct {
	typedesc.Type
	role Role // none for those that only have a method called
}

var contracts = []contract{
	{typedesc.For[beans.NameAware](), 0},
	{typedesc.For[beans.TypeRegistryAware](), 0},
	{typedesc.For[beans.FactoryAware](), 0},
	{typedesc.For[beans.Phased](), Phased},
	{typedesc.For[beans.Listener](), Listener},
	{typedesc.For[beans.Ordered](), Ordered},
	{typedesc.For[beans.PriorityOrdered](), PriorityOrdered},
	{typedesc.For[beans.FactoryBean](), FactoryBean},
	{typedesc.For[beans.UnsharedFactoryBean](), UnsharedFactoryBean},
	{typedesc.For[beans.MethodReplacer](), 0},
	{typedesc.For[beans.Scope](), 0},
	{typedesc.For[beans.RegistryPostProcessor](), RegistryPostProcessor},
	{typedesc.For[beans.FactoryPostProcessor](), FactoryPostProcessor},
	{typedesc.For[beans.BeforeInstantiationProcessor](), BeforeInstantiationProcessor},
	{typedesc.For[beans.MergedDefinitionProcessor](), MergedDefinitionProcessor},
	{typedesc.For[beans.EarlyReferenceProcessor](), EarlyReferenceProcessor},
	{typedesc.For[beans.AfterInstantiationProcessor](), AfterInstantiationProcessor},
	{typedesc.For[beans.PropertiesProcessor](), PropertiesProcessor},
	{typedesc.For[beans.BeforeInitProcessor](), BeforeInitProcessor},
	{typedesc.For[beans.AfterInitProcessor](), AfterInitProcessor},
	{typedesc.For[beans.DestructionProcessor](), DestructionProcessor},
}

func (c *analyzer) rolesOf(t typedesc.Type) Role {
	roles, known := c.roles[t]
	if t != nil && !known {
		for _, contract := range contracts {
			if contract.role != 0 && t.AssignableTo(contract.Type) {
				roles |= contract.role
			}
		}
		c.roles[t] = roles
	}
	return roles
}

// noteCallbacks finds the methods that the container calls. Of an interface it finds those that it shows.
func (m *creation) noteCallbacks() {
	b, def, shape := m.b, m.b.def, m.shapeOf(m.t)
	at := func(pos beans.Position, method *typedesc.Method) *Callback {
		if method == nil {
			return nil
		}
		return &Callback{method, pos}
	}
	named := func(pos beans.Position, methods []*typedesc.Method, err error) (all []Callback) {
		if err != nil {
			b.lacks(OfMember, pos, "the bean is not known to have the method that is named")
		}
		for _, method := range methods {
			all = append(all, Callback{method, pos})
		}
		return all
	}
	b.Aware = named(def.Pos, awareMethods(m.t), nil)
	init, destroy := def.Init, def.Destroy
	if m.annotations && !def.Synthetic {
		b.PostConstruct, b.PreDestroy = at(def.Pos, shape.Conventional(annotation.PostConstruct)), at(def.Pos, shape.Conventional(annotation.PreDestroy))
		init, destroy = besides(shape, init, b.PostConstruct), besides(shape, destroy, b.PreDestroy)
	}
	methods, err := shape.InitMethods(init)
	b.Init = named(b.from.init, methods, err)
	methods, err = shape.DestroyMethods(destroy)
	if b.Maker != nil && match.ReturnsCleanup(b.Maker.Func) {
		methods = slices.DeleteFunc(slices.Clone(methods), func(method *typedesc.Method) bool { return match.CleanupReplaces(destroy, method.Name) })
	}
	b.Destroy = named(b.from.destroy, methods, err)
	if b.node.Life != loops.Singleton {
		return
	}
	b.Ready = at(def.Pos, shape.Conventional(match.AfterSingletonsInstantiated))
	spec, pos := def.Service, b.from.service
	if spec != nil && m.isFactory(b) {
		spec = nil
		b.lacks(OfMember, pos, "the methods that start and stop it are those of its product")
	}
	service, err := shape.Service(spec)
	named(pos, nil, err)
	b.Start, b.Run, b.Stop, b.Health = at(pos, service.Start), at(pos, service.Run), at(pos, service.Stop), at(pos, service.Health)
}

func awareMethods(t typedesc.Type) (all []*typedesc.Method) {
	for _, aware := range []struct {
		name string
		is   func(typedesc.Type) bool
	}{
		{"SetBeanName", implements[beans.NameAware]},
		{"SetTypeRegistry", implements[beans.TypeRegistryAware]},
		{"SetBeanFactory", implements[beans.FactoryAware]},
		{match.SetContext, isContextAware},
	} {
		if method, ok := t.Method(aware.name); ok && aware.is(t) {
			all = append(all, new(method))
		}
	}
	return all
}

func isContextAware(t typedesc.Type) bool {
	aware, ok := t.Method(match.SetContext)
	return ok && len(aware.In) == 1 && len(aware.Out) == 0 && aware.In[0].String() == "*appctx.Context"
}

// besides drops an init or destroy method that the annotation processor calls anyway.
func besides(shape *match.Shape, named beans.Callback, annotated *Callback) beans.Callback {
	if annotated != nil && named.Name != "" {
		if method, err := shape.Method(named.Name); err == nil && method.Name == annotated.Name {
			return beans.Callback{None: true}
		}
	}
	return named
}
