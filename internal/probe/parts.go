package probe

import (
	"context"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

// Node is the plain bean, with several constructors and factory methods.
type Node struct{ linked }

func (l *Log) newNode(args ...any) *Node { return &Node{l.newLinked("Node", args...)} }

// Spawn serves as a factory method.
func (n *Node) Spawn() *Node {
	n.mustDo("spawn")
	return n.log.newNode()
}

// SpawnNamed serves as a factory method with an argument.
func (n *Node) SpawnNamed(name string) *Node {
	n.mustDo("spawnNamed", name)
	return n.log.newNode(name)
}

// Shutdown is what destroy-method="(inferred)" finds.
func (n *Node) Shutdown() error { return n.did("shutdown") }

// Full takes every Aware and lifecycle callback.
type Full struct {
	linked
	factory beans.Factory
	fetch   string
}

func (l *Log) newFull() *Full { return &Full{linked: l.newLinked("Full")} }

// SetFetch names a bean to ask the factory for while initialising.
func (f *Full) SetFetch(beanName string) { f.fetch = beanName }

// SetBeanName implements [beans.NameAware].
func (f *Full) SetBeanName(name string) { f.mustDo("setBeanName", stem(name)) }

// SetBeanFactory implements [beans.FactoryAware].
func (f *Full) SetBeanFactory(factory beans.Factory) {
	f.mustDo("setBeanFactory")
	f.factory = factory
}

// SetApplicationContext implements [appctx.Aware].
func (f *Full) SetApplicationContext(*appctx.Context) { f.mustDo("setApplicationContext") }

// AfterPropertiesSet implements [beans.Initializer].
func (f *Full) AfterPropertiesSet(context.Context) error {
	if err := f.did("afterPropertiesSet"); err != nil || f.fetch == "" {
		return err
	}
	bean, err := f.factory.GetBean(f.fetch)
	if err != nil {
		return err
	}
	return f.did("fetched", bean)
}

// AfterSingletonsInstantiated implements [beans.SingletonsReady].
func (f *Full) AfterSingletonsInstantiated(context.Context) error {
	return f.did("afterSingletonsInstantiated")
}

// DestroyBean implements [beans.Disposer].
func (f *Full) DestroyBean(context.Context) error { return f.did("destroy") }

// Closer is closed without being told to.
type Closer struct{ linked }

// Close implements [io.Closer].
func (c *Closer) Close() error { return c.did("close") }

// Service is a lifecycle bean with a phase.
type Service struct {
	linked
	phase int
}

// SetPhase sets what BeanPhase returns.
func (s *Service) SetPhase(phase int) { s.phase = phase }

// BeanPhase implements [beans.Phased].
func (s *Service) BeanPhase() int { return s.phase }

// StartBean implements [beans.Lifecycle].
func (s *Service) StartBean(context.Context) error { return s.did("start") }

// StopBean implements [beans.Lifecycle].
func (s *Service) StopBean(context.Context) error { return s.did("stop") }

// Listener logs the context's own events.
type Listener struct{ linked }

// OnApplicationEvent implements [beans.Listener].
func (l *Listener) OnApplicationEvent(_ context.Context, event any) error {
	switch event.(type) {
	case appctx.Refreshed:
		return l.did("onRefreshed")
	case appctx.Closed:
		return l.did("onClosed")
	default:
		return nil
	}
}

// Proxy is what a [Wrapper] puts in a bean's place.
type Proxy struct{ probe }

func (l *Log) newProxy(target any) *Proxy { return &Proxy{l.newProbe("Proxy", target)} }

func (*Proxy) isPart() {}

// Maker is a FactoryBean whose product is a Node. It is no Part itself.
type Maker struct {
	probe
	fresh, empty bool
}

// SetShared says whether there is one product, as there is by default.
func (m *Maker) SetShared(shared bool) { m.fresh = !shared }

// SetEmpty makes the product nil.
func (m *Maker) SetEmpty(empty bool) { m.empty = empty }

// SetA logs the call.
func (m *Maker) SetA(part Part) { m.mustDo("setA", part) }

// GetObject implements [beans.FactoryBean].
func (m *Maker) GetObject(context.Context) (any, error) {
	if err := m.did("getObject"); err != nil || m.empty {
		return nil, err
	}
	return m.log.newNode(), nil
}

// ObjectType implements [beans.FactoryBean].
func (*Maker) ObjectType() reflect.Type { return reflect.TypeFor[*Node]() }

// FreshObjects implements [beans.UnsharedFactoryBean].
func (m *Maker) FreshObjects() bool { return m.fresh }
