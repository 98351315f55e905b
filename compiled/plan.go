package compiled

// Plan is what generated code tells its container. Everywhere, a bean is known by its index in Beans.
type Plan struct {
	Beans []Bean // in definition order, and the inner beans last

	// Static says that no bean is given a way to ask for others, and that there is no FactoryBean and
	// no post-processor. A start then needs no lock.
	Static  bool
	Dynamic Dynamic
	// Aspects are the singletons that <aop:config> gets once the eager ones are built. It does so before
	// the bean at AspectsAt is told of that.
	Aspects   []int
	AspectsAt int
	// Advisable reports whether advice may select a bean of some type. It is set if there is a post-processor.
	Advisable func(bean any) bool
	Abstract  []string // the names of the definitions that are only parents
	// Secrets are the texts in the bean files that no error may show.
	Secrets []string
	// Refreshed and Closed are the events of package context, if a listener can know those.
	Refreshed, Closed any
}

// Bean is a definition, without what its function says.
type Bean struct {
	Is        Traits
	DependsOn []int
	Name      string
	Aliases   []string
	Place     string // "file:line:column"
	// Needs has the beans that its function gets, for a parallel start.
	Needs []int
}

// Traits is a set of facts about a bean. Without any, it is an eager singleton.
type Traits uint32

// The traits.
const (
	Lazy      Traits = 1 << iota // it is built on first use
	Prototype                    // it is built for each use, and never destroyed
	Request                      // it is built once for each request
	Inner                        // it is built for each instance of the bean that holds it
	Recursive                    // it may be asked for while it is being built

	Factory  // it is a beans.FactoryBean
	Listener // it is a beans.Listener
	Service  // it is started or stopped
	// Adapted says that the go namespace names a method or a phase of it, and NamesStart that it names
	// the start method, which may then keep its context.
	Adapted
	NamesStart

	// A bean post-processor has one of three ranks.
	Processor
	OrderedProcessor
	PriorityProcessor

	// Open says that its declared type is an interface, so that only the instance tells its callbacks.
	Open
	// NamesDestroy says that it has a destroy-method, perhaps an empty one, and InfersDestroy that it has
	// "(inferred)" instead.
	NamesDestroy
	InfersDestroy
	// Advised says that its function returns and exposes a proxy in place of the instance.
	Advised

	anyProcessor = Processor | OrderedProcessor | PriorityProcessor
)

func (t Traits) has(some Traits) bool { return t&some != 0 }

// isSingleton holds for the inner beans of singletons too.
func (t Traits) isSingleton() bool { return !t.has(Prototype | Request) }

// hasCell holds for the singletons that are not inner beans.
func (t Traits) hasCell() bool { return !t.has(Prototype | Request | Inner) }

func (t Traits) isEager() bool { return !t.has(Lazy | Prototype | Request | Inner) }
