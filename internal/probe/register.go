package probe

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
)

// Register registers every probe type, with constructors that write to log.
func Register(types *beans.TypeRegistry, log *Log) { register(types, log) }

// class is a type as the steps use it.
type class struct {
	instance reflect.Type
	get      func(c beans.Container, name string) (any, error)
}

func classOf[T any]() class {
	return class{reflect.TypeFor[T](), func(c beans.Container, name string) (any, error) { return beans.Get[T](c, name) }}
}

// registration fills a registry, and keeps the types that a step may name.
type registration struct {
	types   *beans.TypeRegistry
	classes map[string]class
}

func register(types *beans.TypeRegistry, log *Log) map[string]class {
	r := registration{types, map[string]class{
		"java.lang.Object":  classOf[any](),
		"java.lang.String":  classOf[string](),
		"java.lang.Integer": classOf[int](),
	}}
	addInterface[Part](r, "Part")
	addInterface[Dao](r, "Dao")
	r.parts(log)
	r.collaborators(log)
	r.processors(log)
	r.advised(log)
	return r.classes
}

func addInterface[T any](r registration, kind string) {
	beans.Register[T](r.types, beans.Named("probe."+kind))
	r.classes["probe."+kind] = classOf[T]()
}

func addStruct[T any](r registration, kind string, constructors ...beans.TypeOption) {
	beans.Register[T](r.types, append(constructors, beans.Named("probe."+kind))...)
	r.classes["probe."+kind] = classOf[*T]()
}

// add registers a type whose only constructor takes no arguments.
func add[T any](r registration, kind string, build func(kind string) *T) {
	addStruct[T](r, kind, beans.Constructor(func() *T { return build(kind) }))
}

func (r registration) parts(log *Log) {
	addStruct[Node](r, "Node",
		beans.Constructor(func() *Node { return log.newNode() }),
		beans.Constructor(func(first Part) *Node { return log.newNode(first) }, "first"),
		beans.Constructor(func(first, second Part) *Node { return log.newNode(first, second) }, "first", "second"),
		beans.Constructor(func(name string) *Node { return log.newNode(name) }, "name"),
		beans.Constructor(func(name string, size int) *Node { return log.newNode(name, size) }, "name", "size"))
	beans.RegisterFunc(r.types, "probe.Node.make", func() *Node {
		log.add(showCall("make"))
		return log.newNode()
	})
	beans.RegisterFunc(r.types, "probe.Node.makeFrom", func(first Part) *Node {
		log.add(showCall("makeFrom", first))
		return log.newNode(first)
	}, "first")
	addStruct[Full](r, "Full", beans.Constructor(log.newFull))
	addStruct[Proxy](r, "Proxy", beans.Constructor(log.newProxy, "target"))
	add(r, "Closer", func(kind string) *Closer { return &Closer{log.newLinked(kind)} })
	add(r, "Service", func(kind string) *Service { return &Service{linked: log.newLinked(kind)} })
	add(r, "Listener", func(kind string) *Listener { return &Listener{log.newLinked(kind)} })
	add(r, "Maker", func(kind string) *Maker { return &Maker{probe: log.newProbe(kind)} })
}

func (r registration) collaborators(log *Log) {
	addStruct[Client](r, "Client",
		beans.Constructor(func() *Client { return log.newClient() }),
		beans.Constructor(func(dao Dao) *Client { return log.newClient(dao) }, "dao"),
		beans.Constructor(func(dao Dao, cache *Cache) *Client { return log.newClient(dao, cache) }, "dao", "cache"))
	addStruct[Looker](r, "Looker", beans.Constructor(log.newLooker))
	add(r, "Values", func(kind string) *Values { return &Values{probe: log.newProbe(kind)} })
	add(r, "SqlDao", func(kind string) *SQLDao { return &SQLDao{log.newProbe(kind)} })
	add(r, "MemDao", func(kind string) *MemDao { return &MemDao{log.newProbe(kind)} })
	add(r, "Cache", func(kind string) *Cache { return &Cache{log.newProbe(kind)} })
	add(r, "Pool", func(kind string) *Pool { return &Pool{log.newProbe(kind)} })
	add(r, "Replacer", func(kind string) *Replacer { return &Replacer{log.newProbe(kind)} })
}

func (r registration) processors(log *Log) {
	add(r, "Wrapper", func(kind string) *Wrapper { return &Wrapper{probe: log.newProbe(kind)} })
	add(r, "Interceptor", func(kind string) *Interceptor { return &Interceptor{probe: log.newProbe(kind)} })

	add(r, "Tracer", func(kind string) *Tracer { return &Tracer{log.newTracing(kind)} })
	add(r, "OrderedTracer", func(kind string) *OrderedTracer { return &OrderedTracer{log.newTracing(kind)} })
	add(r, "PriorityTracer", func(kind string) *PriorityTracer { return &PriorityTracer{OrderedTracer{log.newTracing(kind)}} })

	add(r, "Editor", func(kind string) *Editor { return &Editor{log.newEditing(kind)} })
	add(r, "OrderedEditor", func(kind string) *OrderedEditor { return &OrderedEditor{log.newEditing(kind)} })
	add(r, "PriorityEditor", func(kind string) *PriorityEditor { return &PriorityEditor{OrderedEditor{log.newEditing(kind)}} })

	add(r, "Registrar", func(kind string) *Registrar { return &Registrar{log.newRegistering(kind)} })
	add(r, "OrderedRegistrar", func(kind string) *OrderedRegistrar { return &OrderedRegistrar{log.newRegistering(kind)} })
	add(r, "PriorityRegistrar", func(kind string) *PriorityRegistrar {
		return &PriorityRegistrar{OrderedRegistrar{log.newRegistering(kind)}}
	})
}
