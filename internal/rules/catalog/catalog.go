// Package catalog holds everything that a bean file may name: classes, functions, constants,
// variables and converters. It is the inside of beans.TypeRegistry. The checker fills one from
// go/types, with descriptions but no values, and so finds names by the same rules.
package catalog

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// Class is a type that a bean file can name.
type Class struct {
	Type         typedesc.Type // as declared: T, not *T
	Names        []string      // beside "import/path.T"
	ExactName    bool          // never found by the ending of a dotted name
	Alias        bool          // found by Names alone, and apart from the type's other registrations
	Constructors []*Func
	Component    *Component // nil unless marked for component scanning
	MadeBy       []string   // set if new(T) is of no use: the qualified names of the functions that make one
}

// Path returns the class's own name, "import/path.T".
func (c *Class) Path() string {
	if c.Type.PkgPath() == "" {
		return exprOf(c.Type).String()
	}
	return c.Type.PkgPath() + "." + c.Type.Name()
}

// Component is what a //beans:component comment says.
type Component struct {
	Name, Scope, Profile string
	Lazy, Primary        bool
}

// Func is a constructor, a package's function or a method.
type Func struct {
	Name string // short, for messages
	typedesc.Signature
	ParamNames []string        // one for each of Signature.Params; nil if unknown
	TypeArgs   []typedesc.Type // of a generic function; only when the description comes from go/types
	Fallback   bool            // tried only when the arguments fit no other
	Decl       *typedesc.Decl
	Value      reflect.Value // zero when the description comes from go/types
}

// Symbol is a package's constant, variable or function, as a value.
type Symbol struct {
	Type typedesc.Type
	Get  func() any // nil when the description comes from go/types
	// These are set only then. Addressed says that Type points to the variable, which is a struct.
	Decl      *typedesc.Decl
	Addressed bool
	Variable  bool
}

// Converter turns text into a value of one type.
type Converter func(text string) (any, error)

// Catalog is safe for concurrent use. The zero value is empty and ready.
type Catalog struct {
	mu sync.RWMutex
	// All guarded by mu. A Class is never changed once added.
	byName     map[string]*Class
	byTypeName map[string][]*Class // those that match by ending
	classes    []*Class
	members    map[string]map[string]member // by owner, then name
	converters map[typedesc.Type]Converter
	proxies    []*Proxy
	marks      map[string]Marks // by the name of a type
	mistakes   []error
}

// member is what stands under one name in a package.
type member struct {
	funcs  []*Func
	symbol Symbol
}

// AddClass adds a class. Adding a type again keeps the names it had, and keeps its constructors and
// its component mark unless new ones are given.
func (c *Catalog) AddClass(class *Class) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byName == nil {
		c.byName, c.byTypeName = map[string]*Class{}, map[string][]*Class{}
	}
	if old := c.byName[class.Path()]; old != nil && old.Type == class.Type && !class.Alias {
		c.inheritLocked(class, old)
	}
	c.classes = append(c.classes, class)
	if !class.Alias {
		c.claimLocked(class.Path(), class)
	}
	for _, name := range class.Names {
		c.claimLocked(typeexpr.Canonical(name), class)
	}
	if !class.ExactName && !class.Alias && class.Type.PkgPath() != "" {
		c.byTypeName[class.Type.Name()] = append(c.byTypeName[class.Type.Name()], class)
	}
}

func (c *Catalog) inheritLocked(class, old *Class) {
	class.Names = append(slices.Clone(old.Names), class.Names...)
	class.ExactName = class.ExactName && old.ExactName
	if class.Constructors == nil {
		class.Constructors = old.Constructors
	}
	if class.MadeBy == nil {
		class.MadeBy = old.MadeBy
	}
	if class.Component == nil {
		class.Component = old.Component
	}
	isOld := func(other *Class) bool { return other == old }
	c.classes = slices.DeleteFunc(c.classes, isOld)
	c.byTypeName[old.Type.Name()] = slices.DeleteFunc(c.byTypeName[old.Type.Name()], isOld)
}

func (c *Catalog) claimLocked(name string, class *Class) {
	if taken := c.byName[name]; taken != nil && taken.Type != class.Type && name != class.Path() {
		c.mistakes = append(c.mistakes, nameTaken(name, taken, class))
		return
	}
	c.byName[name] = class
}

// AddFunc adds a function under a package path or a class name. Several of one name are overloads.
// As a value, the name stands for the latest.
func (c *Catalog) AddFunc(owner string, fn *Func, value Symbol) {
	c.updateMember(owner, fn.Name, func(m *member) { m.funcs, m.symbol = append(m.funcs, fn), value })
}

// AddSymbol adds a constant or a variable under a package path or a class name.
func (c *Catalog) AddSymbol(owner, name string, symbol Symbol) {
	c.updateMember(owner, name, func(m *member) { *m = member{symbol: symbol} })
}

func (c *Catalog) updateMember(owner, name string, update func(*member)) {
	owner, name = typeexpr.Canonical(owner), typeexpr.Canonical(name)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.members == nil {
		c.members = map[string]map[string]member{}
	}
	if c.members[owner] == nil {
		c.members[owner] = map[string]member{}
	}
	m := c.members[owner][name]
	update(&m)
	c.members[owner][name] = m
}

// AddConverter sets the converter for a type.
func (c *Catalog) AddConverter(t typedesc.Type, converter Converter) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.converters == nil {
		c.converters = map[typedesc.Type]Converter{}
	}
	c.converters[t] = converter
}

// Converter returns the converter for a type, or nil.
func (c *Catalog) Converter(t typedesc.Type) Converter {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.converters[t]
}

// AddMistake records a registration that could not be made.
func (c *Catalog) AddMistake(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.mistakes = append(c.mistakes, err)
}

// Err returns the recorded mistakes, joined.
func (c *Catalog) Err() error { return errors.Join(c.Mistakes()...) }

// Mistakes lists the registrations that could not be made.
func (c *Catalog) Mistakes() []error {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return slices.Clone(c.mistakes)
}

// Classes lists the classes in the order in which they were added.
func (c *Catalog) Classes() []*Class {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return slices.Clone(c.classes)
}

// Symbols returns the constants, variables and functions by their qualified names.
func (c *Catalog) Symbols() map[string]Symbol {
	c.mu.RLock()
	defer c.mu.RUnlock()
	symbols := map[string]Symbol{}
	for owner, members := range c.members {
		for name, m := range members {
			symbols[owner+"."+name] = m.symbol
		}
	}
	return symbols
}

func (c *Catalog) memberNames(owner string) []string {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return slices.Sorted(maps.Keys(c.members[owner]))
}
