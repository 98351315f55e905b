package match

import (
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// New is the factory method that asks for new(T).
const New = "new"

// Make is the name of the constructor that gives a channel a capacity.
const Make = "make"

// Makers is the set of functions from which one is chosen to make a bean or answer a call.
type Makers struct {
	Funcs []*catalog.Func
	// Kind is that of the error when none fits: ErrNoConstructor or ErrNoSuchMethod.
	Kind error
	// Hint is added to that error when there were no arguments.
	Hint string
	// MadeBy is that of the class, unless the definition asks for new itself.
	MadeBy []string
}

// MakersOf returns what can make the bean of a merged definition that has a class and no factory
// bean: the functions that its factory method names, or the class's constructors.
func MakersOf(classes catalog.Stack, def *beans.Definition) (Makers, error) {
	if def.Class == "" {
		return Makers{}, fault.New(fault.ErrBadDefinition, "the definition has no class").
			Hint(`give it a class, a parent or a factory-bean, or mark it abstract="true"`)
	}
	if def.FactoryMethod != "" && def.FactoryMethod != New {
		funcs, err := classes.Funcs(def.Class, def.FactoryMethod)
		if err != nil {
			return Makers{}, err
		}
		return Factories(funcs...)
	}
	class, err := classes.Class(def.Class)
	if err != nil {
		return Makers{}, err
	}
	makers := Makers{Funcs: usable(class.Constructors), Kind: fault.ErrNoConstructor}
	if def.FactoryMethod != New {
		makers.MadeBy = class.MadeBy
	}
	switch t := class.Type; {
	case def.FactoryMethod != New && slices.ContainsFunc(class.Constructors, isMain) && !slices.ContainsFunc(makers.Funcs, isMain):
		main := class.Constructors[slices.IndexFunc(class.Constructors, isMain)]
		return Makers{}, fault.New(fault.ErrNoConstructor, "the constructor %s returns more than a %s, a cleanup and an error", Describe(main), main.Out[0]).
			Hint(`name a factory-method that returns only those, or factory-method="new" to build it without a constructor`)
	case def.FactoryMethod != New && len(makers.Funcs) > 0 && t.Kind() != reflect.Interface && !slices.ContainsFunc(makers.Funcs, isMain):
		makers.Funcs = append(implicit(t), makers.Funcs...) // what they fall back from is new
	case def.FactoryMethod != New && len(makers.Funcs) > 0:
		makers.Hint = `factory-method="new" builds it without a constructor`
	case t.Kind() == reflect.Interface:
		return Makers{}, fault.New(fault.ErrNoConstructor, "%s is an interface and has no constructor", t).
			Hint("name a type that implements it, or a factory-method")
	case isOneWay(t):
		return Makers{}, fault.New(fault.ErrNoConstructor, "a %s cannot be made: nothing could use its other end", t).
			Hint(`write "chan" without the arrow; that bean fits a parameter or property of either direction`)
	default:
		makers.Funcs = implicit(t)
	}
	return makers, nil
}

// Factories returns those of the functions that can be a factory method: they return one value.
func Factories(funcs ...*catalog.Func) (Makers, error) {
	factories := usable(funcs)
	if len(factories) == 0 {
		return Makers{}, fault.New(fault.ErrNoSuchMethod, "the factory method %s must return one value, and may return a cleanup and an error after it", Describe(funcs[0]))
	}
	return Makers{Funcs: factories, Kind: fault.ErrNoSuchMethod}, nil
}

func usable(funcs []*catalog.Func) []*catalog.Func {
	return slices.DeleteFunc(slices.Clone(funcs), func(f *catalog.Func) bool { return len(f.Results()) != 1 && !ReturnsCleanup(f) })
}

func isMain(f *catalog.Func) bool { return !f.Fallback }

func isOneWay(t typedesc.Type) bool {
	return t.Kind() == reflect.Chan && (strings.HasPrefix(t.String(), "<-chan ") || strings.HasPrefix(t.String(), "chan<- "))
}

// implicit returns the constructors that the language gives a type: new(T), for a channel
// make(T, capacity) and, unless it is a struct, the conversion T(value). They have no Func.Value.
func implicit(t typedesc.Type) []*catalog.Func {
	made := typedesc.Instance(t)
	if len(t.Pointer().Methods()) > len(made.Methods()) {
		made = t.Pointer() // its methods need an address
	}
	funcs := []*catalog.Func{{Name: New, Signature: typedesc.Signature{Out: []typedesc.Type{made}}}}
	if t.Kind() == reflect.Chan {
		buffered := typedesc.Signature{In: []typedesc.Type{typedesc.For[uint]()}, Out: []typedesc.Type{made}}
		funcs = append(funcs, &catalog.Func{Name: Make, Signature: buffered, ParamNames: []string{"capacity"}})
	}
	if t.Kind() != reflect.Struct && (t.Kind() != reflect.Chan || t.Name() != "") {
		conversion := typedesc.Signature{In: []typedesc.Type{t}, Out: []typedesc.Type{made}}
		funcs = append(funcs, &catalog.Func{Name: t.String(), Signature: conversion, ParamNames: []string{"value"}})
	}
	return funcs
}

// Result returns the type of the bean that the makers make, or nil if they differ. Fallbacks count
// only where they decide, so that they do not hide a type that the main constructor gives.
func (m Makers) Result() typedesc.Type {
	var result typedesc.Type
	for _, f := range m.Funcs {
		switch made := typedesc.Instance(f.Results()[0]); {
		case result == nil, result == made:
			result = made
		case result.AssignableTo(made) && !f.Fallback:
			result = made
		case !made.AssignableTo(result) && !f.Fallback:
			return nil
		}
	}
	return result
}
