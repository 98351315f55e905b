package beans

import (
	"context"
	"maps"
	"reflect"
	"slices"
)

// The scopes that every factory has. An empty scope means ScopeSingleton.
const (
	ScopeSingleton = "singleton"
	ScopePrototype = "prototype"
	ScopeRequest   = "request"
)

// Definition is the recipe for a bean: a <bean> element, with the file's defaults applied. A change
// to a registered definition counts until its bean is first created.
//
// A child takes from its Parent the class, scope, factory and methods that it does not name, and
// adds its own arguments, properties, calls, injected methods, qualifiers and meta data to the
// parent's. All other fields are the child's alone.
type Definition struct {
	Class  string
	Parent string
	Scope  string

	// FactoryMethod is a method of FactoryBean, or else a function of Class's package.
	// "new" asks for new(T) even where the class has constructors.
	FactoryBean   string
	FactoryMethod string

	// Supplier, if set, makes the instance in place of a constructor. Type tells lookups by type
	// what it will return; without it they go by Class.
	Supplier func(ctx context.Context) (any, error)
	Type     reflect.Type

	Args       []Arg
	Properties []Property
	DependsOn  []string

	// Calls are made after the properties are set and before initialisation.
	Calls []Call

	Init    Callback
	Destroy Callback

	// Service adapts a type that knows nothing of the container to its start, stop and health checks.
	Service *Service

	Lookups      []LookupMethod
	Replacements []ReplacedMethod
	Qualifiers   []Qualifier
	Meta         map[string]string
	Description  string

	// Element is the name of the element of another namespace that made this definition, such as
	// "list" for <util:list>. It is empty for a <bean>.
	Element string
	Pos     Position

	Autowire        Autowire
	DependencyCheck DependencyCheck

	Abstract             bool
	Lazy                 bool
	Primary              bool
	NotAutowireCandidate bool
	// Synthetic marks a bean of the infrastructure, which no bean post-processor sees.
	Synthetic bool
}

// Autowire says how a bean finds the collaborators that its definition does not name.
type Autowire uint8

// The autowire modes.
const (
	AutowireNo Autowire = iota
	AutowireByName
	AutowireByType
	AutowireConstructor
)

// String returns the mode as the autowire attribute spells it.
func (a Autowire) String() string {
	switch a {
	case AutowireByName:
		return "byName"
	case AutowireByType:
		return "byType"
	case AutowireConstructor:
		return "constructor"
	default:
		return "no"
	}
}

// DependencyCheck says which of a bean's properties must have been given a value.
type DependencyCheck uint8

// The dependency checks. Simple properties are those that text converts to.
const (
	CheckNone DependencyCheck = iota
	CheckObjects
	CheckSimple
	CheckAll
)

// InferredDestroy is the name of a destroy method that stands for Close, or else Shutdown.
const InferredDestroy = "(inferred)"

// Callback names an init or destroy method. The zero value leaves the choice to the parent
// definition and, for a destroy method, lets an io.Closer be closed.
type Callback struct {
	Name     string
	Optional bool // a bean may lack the method, as with default-init-method
	None     bool // no method at all, as with destroy-method=""
}

// Service holds the attributes of the urn:beanrun:go namespace that make a bean part of the running
// application.
type Service struct {
	StartMethod  string // starts the service, and returns at once
	RunMethod    string // blocks while the service runs; called in a goroutine
	Run          *Call  // a run method with arguments, <go:run>; it takes the place of RunMethod
	StopMethod   string // stops the service; a context or channel that it returns is waited for
	HealthMethod string
	Phase        *int // nil leaves it to the parent definition, then to the bean
}

// Arg is an argument of a constructor, factory method or call.
type Arg struct {
	Value   Value
	Name    string // of the parameter, if given
	Type    string // of the parameter, if given
	Index   int    // of the parameter, if Indexed; a leading context.Context does not count
	Indexed bool
	Pos     Position
}

// Property is a value for a setter or a field. The name may be a path such as "a.b[0]".
type Property struct {
	Name  string
	Value Value
	Field bool // Name is exactly that of a field, which is set even if there is a setter
	Pos   Position
}

// Call is a call of any method of the bean, or of a function that takes the bean: <go:call>.
type Call struct {
	Method string
	Func   string // in place of Method: a qualified name, "log/slog.SetDefault"; the bean comes before Args
	Args   []Arg
	Pos    Position
}

// LookupMethod fills the func field Name with a function that gets a bean on each call. Without a
// Bean, it gets the bean of the function's result type.
type LookupMethod struct {
	Name string
	Bean string
	Pos  Position
}

// ReplacedMethod fills the func field Name with a function that hands each call to the bean
// Replacer, a [MethodReplacer].
type ReplacedMethod struct {
	Name     string
	Replacer string
	ArgTypes []string // kept as written; Go has no overloads for them to choose among
	Pos      Position
}

// Qualifier is a label by which an [Autowired] value can choose among beans of one type.
type Qualifier struct {
	Type       string
	Value      string
	Attributes map[string]string
}

// SetProperty gives a property a value, in its old place if it had one and otherwise last.
func (d *Definition) SetProperty(name string, value Value) {
	for i := range d.Properties {
		if d.Properties[i].Name == name {
			d.Properties[i].Value = value
			return
		}
	}
	d.Properties = append(d.Properties, Property{Name: name, Value: value})
}

// Clone returns a copy whose fields and lists can be changed without touching d. Values, inner
// beans among them, are shared.
func (d *Definition) Clone() *Definition {
	c := *d
	c.Args = slices.Clone(d.Args)
	c.Properties = slices.Clone(d.Properties)
	c.DependsOn = slices.Clone(d.DependsOn)
	c.Calls = slices.Clone(d.Calls)
	for i := range c.Calls {
		c.Calls[i].Args = slices.Clone(c.Calls[i].Args)
	}
	c.Lookups = slices.Clone(d.Lookups)
	c.Replacements = slices.Clone(d.Replacements)
	for i := range c.Replacements {
		c.Replacements[i].ArgTypes = slices.Clone(c.Replacements[i].ArgTypes)
	}
	c.Qualifiers = slices.Clone(d.Qualifiers)
	for i := range c.Qualifiers {
		c.Qualifiers[i].Attributes = maps.Clone(c.Qualifiers[i].Attributes)
	}
	c.Meta = maps.Clone(d.Meta)
	if d.Service != nil {
		c.Service = new(*d.Service)
		if run := d.Service.Run; run != nil {
			c.Service.Run = new(*run)
			c.Service.Run.Args = slices.Clone(run.Args)
		}
		if d.Service.Phase != nil {
			c.Service.Phase = new(*d.Service.Phase)
		}
	}
	return &c
}
