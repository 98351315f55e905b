package analysis

import (
	"io/fs"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/advice"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Result is what one analysis found. It is immutable. Places in bean files are a beans.Position, and
// places in Go the Decl of a function, method or field, or typedesc.DeclOf a type.
//
// A part that is at fault is left out or unknown, so the result says what a container will do only
// if no finding is an error, and only as far as [Result.Unknowns] allows.
type Result struct {
	Findings Findings // the reader's among them
	// Registry has the definitions and aliases after component scans, placeholders and overrides.
	Registry *definition.Registry
	// Configurers are those that are built in, in the order in which they run.
	Configurers []builtin.Configurer
	// Advisors are those of <aop:config> that select some bean, in the order of the files.
	Advisors []*advice.Advisor
	Profiles *profile.Usage // may be nil
	// ResolvedNames are, under KeepValues, the placeholders that were replaced all the same.
	ResolvedNames []builtin.ResolvedName
	Classpath     []fs.FS
	Packages      []xmlconfig.Package // of <go:import>
	Beans         []*Bean             // those that are neither abstract nor inner, in definition order
	Inner         []*Bean             // the children of a definition share its inner beans
	Unknown       []Unknown           // what concerns no single bean

	byName   map[string]*Bean
	noCycles bool
	byType   bool // some bean is looked for by its type
}

// Bean returns the bean of a name or alias, or nil.
func (r *Result) Bean(name string) *Bean { return r.byName[r.Registry.CanonicalName(name)] }

// Unknowns lists all that is not known, of the whole and of each bean.
func (r *Result) Unknowns() []Unknown {
	all := slices.Clone(r.Unknown)
	for _, b := range slices.Concat(r.Beans, r.Inner) {
		all = append(all, b.Unknown...)
	}
	return all
}

// Unknown marks something that only running the user's code would tell, or that a mistake hides.
type Unknown struct {
	Of     Aspect
	Bean   string // may be empty
	Pos    beans.Position
	Reason string // a clause, without any secret
}

// Aspect is what an [Unknown] is about.
type Aspect string

// The aspects.
const (
	OfDefinitions Aspect = "definitions" // there may be others, or they may be changed
	OfInstances   Aspect = "instances"   // a post-processor may replace beans, or change their properties
	OfAdvice      Aspect = "advice"      // Bean.Proxy may lack advice, or have it in another order
	OfType        Aspect = "type"        // Bean.Type is an interface or nil: the instance may have more roles and callbacks
	OfProduct     Aspect = "product"     // Bean.Product is nil, and a reference to it has no Type
	OfMaker       Aspect = "maker"       // Bean.Maker is nil, or may be another function
	OfMember      Aspect = "member"      // a property, call or callback is left out, or has no Path or Func
	OfValue       Aspect = "value"       // a value has the kind UnknownValue, or autowiring may choose otherwise
	OfRival       Aspect = "rival"       // autowiring may choose otherwise, as Value.Rivals says
	OfOrder       Aspect = "order"
)

// Bean is what a container does for one definition. Its parts stand in the order in which it does so.
type Bean struct {
	Name       string
	Holder     *Bean             // of an inner bean; it may be an abstract parent
	Written    *beans.Definition // as it is registered
	Definition *beans.Definition // merged with its parents
	// Scope is never empty. An inner singleton lives as long as the instance that holds it.
	Scope string
	// Type is that of the instance, in which a struct stands behind a pointer. Product is what a
	// FactoryBean makes.
	Type, Product typedesc.Type
	Helper        string // the short name of a built-in class, such as "ListFactoryBean"
	Roles         Role

	Maker      *Call
	Injected   []Injected
	Properties []Property // all values are got, in the order of Needs, before the first is set
	Calls      []Call
	RunCall    *Call // a <go:run>: its arguments are got after the Calls
	Callbacks
	Proxy *Proxy // nil if the bean is handed out as it is
	// Manager is what transaction advice gets if its property transactionManager is not set.
	Manager *Bean

	// Needs are in the order in which they are got. One that no value has is a depends-on, is named in
	// the text of a helper class, or was autowired for a constructor that is then not taken.
	Needs   []*Need
	Unknown []Unknown
}

// IsEager reports whether a refresh builds the bean for its own sake, with the other singletons.
func (b *Bean) IsEager() bool {
	return b.Scope == beans.ScopeSingleton && !b.Definition.Lazy && b.Holder == nil
}

// Values lists the outermost values of the bean, in the order of its parts.
func (b *Bean) Values() []*Value {
	all := make([]*Value, 0, len(b.Properties))
	if b.Maker != nil {
		if b.Maker.Receiver != nil {
			all = append(all, b.Maker.Receiver)
		}
		all = append(all, b.Maker.Args...)
	}
	for _, p := range b.Properties {
		all = append(all, p.Value)
	}
	for _, call := range b.Calls {
		all = append(all, call.Args...)
	}
	if b.RunCall != nil {
		all = append(all, b.RunCall.Args...)
	}
	return all
}

// Role is a set of things that a bean is to its container.
type Role uint16

// The roles. Each stands for the interface of that name in package beans.
const (
	RegistryPostProcessor Role = 1 << iota
	FactoryPostProcessor
	BeforeInstantiationProcessor
	MergedDefinitionProcessor
	EarlyReferenceProcessor
	AfterInstantiationProcessor
	PropertiesProcessor
	BeforeInitProcessor
	AfterInitProcessor
	DestructionProcessor
	Listener
	FactoryBean
	UnsharedFactoryBean
	Ordered
	PriorityOrdered
	Phased

	// BeanPostProcessor is any of the hooks.
	BeanPostProcessor = BeforeInstantiationProcessor | MergedDefinitionProcessor | EarlyReferenceProcessor | AfterInstantiationProcessor |
		PropertiesProcessor | BeforeInitProcessor | AfterInitProcessor | DestructionProcessor
)

// Has reports whether the set has one of the roles.
func (r Role) Has(roles Role) bool { return r&roles != 0 }

// Call makes a bean, or is a <go:call>.
type Call struct {
	Kind     CallKind
	Func     *catalog.Func // its signature tells of a context, a cleanup and an error; nil if it is not known
	Receiver *Value        // the factory-bean; nil for a method of the bean itself
	// Args has a value for each parameter after the context. The variadic parameter has one slice if
	// Packed is set, and otherwise any number of elements.
	Args   []*Value
	Packed bool
	// Written has the indexes of the Args that are not autowired, in the order in which they are got. They
	// are converted only then. A class's later instances get and convert each of the Args in turn.
	Written []int
	Pos     beans.Position
}

// CallKind says how a [Call] is written in Go.
type CallKind uint8

// The kinds of call.
const (
	CallFunc       CallKind = iota // Func.Decl names a function, unless it is built in
	CallMethod                     // Func.Name is a method
	CallNew                        // new(T); a map or a channel is made, perhaps with a capacity in Args
	CallConversion                 // T(value), behind a pointer if the result is one
)

// Injected is a func field that a lookup-method or a replaced-method fills.
type Injected struct {
	Field    match.Member
	Need     *Need // the bean that each call gets, or hands the call to
	Replaced bool
	Pos      beans.Position
}

// Property is a value for a setter, a field or a path.
type Property struct {
	Name   string // as it is written
	Origin Origin
	// Path has the members that are read, and last the one that is set. It is nil if it is not known.
	Path  []Step
	Value *Value
	// IfZero is set for a field that is filled only if its constructor has left it zero. If it has
	// not, the Needs of the value are not got either.
	IfZero bool
	Pos    beans.Position
}

// Origin says what asks for a [Property].
type Origin uint8

// The origins.
const (
	FromDefinition Origin = iota
	FromTag
	FromAutowiring
)

// Step is a setter, a getter, a field or, with Key, an element of a map, slice or array.
type Step struct {
	match.Member
	Key *Value
}

// Callbacks are the methods that the container calls on a bean that has them.
type Callbacks struct {
	Aware         []Callback // SetBeanName, SetTypeRegistry, SetBeanFactory, SetApplicationContext
	PostConstruct *Callback  // called in the annotation processor's turn among the before-init hooks
	Init          []Callback
	Ready         *Callback // AfterSingletonsInstantiated

	// Only a singleton that is no inner bean is started, stopped and checked.
	Start, Run, Stop, Health *Callback

	// A prototype is never destroyed, and of the beans that share an instance only the last.
	PreDestroy *Callback
	Destroy    []Callback
}

// Callback is a method, and the place of the definition that asks for it.
type Callback struct {
	*typedesc.Method
	Pos beans.Position
}

// Need is one use of another bean. Each use of a prototype or of an inner bean makes an instance.
type Need struct {
	Bean    *Bean
	Factory bool // the FactoryBean itself is wanted, and not its product
	Kind    definition.NeedKind
	Member  string // the property, parameter or method
	Call    int    // the index in Bean.Calls, for definition.ByCall; past the last for the RunCall
	Pos     beans.Position

	Autowired bool
	// Deferred is set if the bean is got on each call of a func, and not while its user is built.
	Deferred bool

	// unsure is set if a loop through it need not fail: the field may be filled already, or another
	// constructor may be taken.
	unsure  bool
	byAlias bool
	bean    *bean
}

// IsProduct reports whether the need is for what a FactoryBean makes.
func (n *Need) IsProduct() bool { return n.Bean.Roles.Has(FactoryBean) && !n.Factory }
