package specimen

import (
	"context"
	"fmt"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/aop"
)

// Part is any specimen.
type Part interface{ ID() string }

// base logs its calls, and fails in the one that it is told to.
type base struct {
	id, failOn string
	fetch      func(context.Context) (Part, error)
}

func newBase(kind string, args ...any) base {
	id := nextID(kind)
	note("new "+id, args...)
	return base{id: id}
}

func (b *base) did(call string, args ...any) error {
	switch note(b.id+"."+call, args...); b.failOn {
	case call:
		return ErrFailure
	case "panic in " + call:
		panic(ErrFailure)
	}
	return nil
}

func (b *base) ID() string                     { return b.id }
func (b *base) SetFailOn(call string)          { b.failOn = call }
func (b *base) SetA(part Part) error           { return b.did("SetA", part) }
func (b *base) SetB(part Part)                 { _ = b.did("SetB", part) }
func (b *base) SetParts(parts []Part)          { _ = b.did("SetParts", parts) }
func (b *base) SetTable(parts map[string]Part) { _ = b.did("SetTable", parts) }
func (b *base) SetText(text string)            { _ = b.did("SetText", text) }
func (b *base) Link(part Part) error           { return b.did("Link", part) }
func (b *base) Cleanup() error                 { return b.did("Cleanup") }
func (b *base) Begin() error                   { return b.did("Begin") }
func (b *base) End() error                     { return b.did("End") }

func (b *base) SetFetch(fetch func(context.Context) (Part, error)) { b.fetch = fetch }

// Init uses the provider, if there is one.
func (b *base) Init(ctx context.Context) error {
	if err := b.did("Init"); err != nil || b.fetch == nil {
		return err
	}
	part, err := b.fetch(ctx)
	if err != nil {
		return err
	}
	return b.did("fetched", part)
}

func (b *base) Spawn() (*Node, error) {
	if err := b.did("Spawn"); err != nil {
		return nil, err
	}
	return NewNode(), nil
}

// Node has no callback that is called unasked.
type Node struct{ base }

func NewNode() *Node                { return &Node{newBase("Node")} }
func Of(first Part) *Node           { return &Node{newBase("Node", first)} }
func Pair(first, second Part) *Node { return &Node{newBase("Node", first, second)} }
func Nothing() *Node                { return nil }
func Broken() (*Node, error)        { return nil, ErrFailure }
func (n *Node) Shutdown() error     { return n.did("Shutdown") }

// Opened returns a cleanup.
func Opened(context.Context) (*Node, func() error, error) {
	n := NewNode()
	return n, func() error { return n.did("cleanup") }, nil
}

// Hidden returns a type that only the running program sees.
func Hidden(kind string) Part {
	switch kind {
	case "Full":
		return NewFull()
	case "Closer":
		return NewCloser()
	case "Service":
		return NewService()
	case "Disk":
		return NewDisk()
	case "Listener":
		return NewListener()
	default:
		return NewNode()
	}
}

type private struct{ base }

// Private returns a type that generated code cannot name.
func Private() *private         { return &private{newBase("private")} }
func (p *private) Close() error { return p.did("Close") }

// Full has every callback that compiled code can give.
type Full struct{ base }

func NewFull() *Full { return &Full{newBase("Full")} }

func (f *Full) SetBeanName(name string)                  { _ = f.did("SetBeanName", name) }
func (f *Full) PostConstruct() error                     { return f.did("PostConstruct") }
func (f *Full) AfterPropertiesSet(context.Context) error { return f.did("AfterPropertiesSet") }
func (f *Full) PreDestroy() error                        { return f.did("PreDestroy") }
func (f *Full) DestroyBean(context.Context) error        { return f.did("DestroyBean") }

func (f *Full) AfterSingletonsInstantiated(context.Context) error { return f.did("Ready") }

// CheckHealth logs nothing, since the checks run side by side.
func (f *Full) CheckHealth(context.Context) error {
	if f.failOn == "CheckHealth" {
		return ErrFailure
	}
	return nil
}

// Closer is an io.Closer.
type Closer struct{ base }

func NewCloser() *Closer       { return &Closer{newBase("Closer")} }
func (c *Closer) Close() error { return c.did("Close") }

// Service is started and stopped.
type Service struct {
	base
	Phase int
}

func NewService() *Service                         { return &Service{base: newBase("Service")} }
func (s *Service) BeanPhase() int                  { return s.Phase }
func (s *Service) StartBean(context.Context) error { return s.did("Start") }
func (s *Service) StopBean(context.Context) error  { return s.did("Stop") }

// Listener logs every event.
type Listener struct {
	base
	Order int
}

func NewListener() *Listener       { return &Listener{base: newBase("Listener")} }
func (l *Listener) BeanOrder() int { return l.Order }

func (l *Listener) OnApplicationEvent(_ context.Context, event any) error {
	return l.did("OnEvent", fmt.Sprintf("%T", event))
}

// Maker is a FactoryBean.
type Maker struct {
	base
	Fresh bool
	Makes string
}

func NewMaker() *Maker              { return &Maker{base: newBase("Maker")} }
func (m *Maker) FreshObjects() bool { return m.Fresh }

func (m *Maker) ObjectType() reflect.Type {
	if m.Makes == "Disk" {
		return reflect.TypeFor[*Disk]()
	}
	return reflect.TypeFor[Part]()
}

func (m *Maker) GetObject(context.Context) (any, error) {
	if err := m.did("GetObject"); err != nil {
		return nil, err
	}
	return Hidden(m.Makes), nil
}

// Store is what autowiring looks for.
type Store interface {
	Part
	isStore()
}

// Disk is a Store.
type Disk struct {
	base
	Order int
}

func NewDisk() *Disk           { return &Disk{base: newBase("Disk")} }
func (*Disk) isStore()         {}
func (d *Disk) BeanOrder() int { return d.Order }

// Client is autowired, through its tags or its setter.
type Client struct {
	id     string
	Stores []Store          `inject:",optional"`
	ByName map[string]Store `inject:",optional"`
	Size   int              `value:"${size:3}"`
}

func NewClient() *Client                 { return &Client{id: newBase("Client").id} }
func (c *Client) ID() string             { return c.id }
func (c *Client) SetDisks(disks []*Disk) { note(c.id+".SetDisks", disks) }
func (c *Client) AfterPropertiesSet()    { note(c.id+".AfterPropertiesSet", c.Stores, c.ByName, c.Size) }

// Spy is advice on ID, so that the log shows who has been given a proxy.
type Spy struct{ base }

func NewSpy() *Spy { return &Spy{newBase("Spy")} }

func (s *Spy) Intercept(call *aop.Call) error {
	if err := call.Proceed(); err != nil {
		return err
	}
	return call.SetResult(0, fmt.Sprint(s.id, " on ", call.Results()[0]))
}

// Tracer is a post-processor that may put a Node in the place of one bean.
type Tracer struct {
	base
	Wraps string
	Early bool
	early Part
}

func NewTracer() *Tracer { return &Tracer{base: newBase("Tracer")} }

func (t *Tracer) EarlyBeanReference(_ context.Context, bean any, name string) (any, error) {
	if part, ok := bean.(Part); ok && t.Early && name == t.Wraps {
		t.early = part
		return Of(part), nil
	}
	return bean, nil
}

func (t *Tracer) PostProcessBeforeInit(_ context.Context, bean any, name string) (any, error) {
	return bean, t.did("before", bean, name)
}

func (t *Tracer) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	err := t.did("after", bean, name)
	if part, ok := bean.(Part); ok && name == t.Wraps && part != t.early {
		return Of(part), err
	}
	return bean, err
}

// OrderedTracer is built before a Tracer, and also sees beans destroyed.
type OrderedTracer struct {
	Tracer
	Order int
}

func NewOrderedTracer() *OrderedTracer {
	return &OrderedTracer{Tracer: Tracer{base: newBase("OrderedTracer")}}
}

func (t *OrderedTracer) BeanOrder() int { return t.Order }

func (*OrderedTracer) RequiresDestruction(bean any) bool { return strings.HasSuffix(show(bean), "3") }

func (t *OrderedTracer) PostProcessBeforeDestruction(_ context.Context, bean any, name string) error {
	return t.did("beforeDestruction", bean, name)
}

// User wants the one Store.
type User struct {
	Store Store `inject:""`
}
