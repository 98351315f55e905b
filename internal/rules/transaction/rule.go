package transaction

import (
	"cmp"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/tx"
)

// Rule is a rollback rule. Once it is resolved it has a Type or a Var, or is for any error.
type Rule struct {
	Name   string // as it is written
	Commit bool

	Type   typedesc.Type // implements error: the rule is tx.As[Type]
	Var    string        // "import/path.ErrName": the rule is tx.Is(Var)
	symbol catalog.Symbol
}

// IsAnyError reports whether a rule's name stands for every error.
func IsAnyError(name string) bool {
	return slices.Contains([]string{"Exception", "RuntimeException", "Throwable", "error"}, strings.TrimPrefix(name, "java.lang."))
}

// ErrorNames lists the types and variables that the rules name.
func (a *Attribute) ErrorNames() (names []string) {
	for _, rule := range a.Rules {
		if !IsAnyError(rule.Name) {
			names = append(names, strings.TrimPrefix(rule.Name, "*"))
		}
	}
	return names
}

// breadth orders rules: a sentinel is narrower than a type, and that than an interface.
func (r Rule) breadth() int {
	switch {
	case r.Var != "":
		return 0
	case r.Type != nil && r.Type.Kind() != reflect.Interface:
		return 1
	case r.Type != nil:
		return 1000 - len(r.Type.Methods())
	default: // as in Java, where the longer name is the subclass
		return 2000 - map[string]int{"RuntimeException": 2, "Exception": 1}[strings.TrimPrefix(r.Name, "java.lang.")]
	}
}

// Resolve finds what the rules name, and puts the narrower first. Of two as narrow, that is the one that rolls back.
func (a *Attribute) Resolve(classes catalog.Stack) error {
	var rules []Rule
	for _, rule := range a.Rules {
		found, err := rule.resolve(classes)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(rules, func(old Rule) bool {
			return old.Commit != rule.Commit && old.Type == found[0].Type && old.Var == found[0].Var && old.breadth() == found[0].breadth()
		}) {
			return mistake("the rules say both to roll back and not to roll back for %s", redact.Quote(rule.Name))
		}
		rules = append(rules, found...)
	}
	rank := func(r Rule) int { return 2*r.breadth() + map[bool]int{true: 1}[r.Commit] }
	slices.SortStableFunc(rules, func(a, b Rule) int { return cmp.Compare(rank(a), rank(b)) })
	a.Rules = rules
	return nil
}

// resolve returns two rules for a type whose values and pointers are both errors.
func (r Rule) resolve(classes catalog.Stack) (found []Rule, _ error) {
	if IsAnyError(r.Name) {
		return []Rule{r}, nil
	}
	candidates := named(classes, strings.TrimPrefix(r.Name, "*"))
	errs := slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return len(c.errorTypes()) == 0 })
	switch {
	case len(candidates) == 0:
		return nil, r.unknown(classes)
	case len(errs) == 0:
		return nil, fault.New(fault.ErrWrongType, "the rollback rule %q names %s, which is no error", r.Name, candidates[0].path)
	case len(errs) > 1:
		return nil, fault.New(fault.ErrNoSuchClass, "the rollback rule %q is ambiguous: it matches %s and %s", r.Name, errs[0].path, errs[1].path).
			Hint("write the import path in full")
	case errs[0].class == nil:
		r.Var, r.symbol = errs[0].path, errs[0].symbol
		return []Rule{r}, nil
	}
	for _, r.Type = range errs[0].errorTypes() {
		found = append(found, r)
	}
	return found, nil
}

func (r Rule) unknown(classes catalog.Stack) error {
	problem := fault.New(fault.ErrNoSuchClass, "the rollback rule %s names no error type or variable", redact.Quote(r.Name))
	if catalog.IsJava(r.Name) {
		return problem.Hint("of Java's classes only Exception, RuntimeException and Throwable have a meaning here; without a rule, every error rolls back")
	}
	var known []string
	owner, _ := catalog.Split(r.Name)
	for _, c := range everything(classes) {
		if _, name := catalog.Split(c.path); len(c.errorTypes()) > 0 {
			known = append(known, strings.TrimPrefix(owner+"."+name, "."))
		}
	}
	return problem.Hint(suggest.Hint(r.Name, known),
		`it must be exported, and one of another module needs its import path, as in "database/sql.ErrNoRows"`)
}

// candidate is a class or a variable.
type candidate struct {
	path   string
	class  *catalog.Class
	symbol catalog.Symbol
}

func (c candidate) errorTypes() []typedesc.Type {
	types := []typedesc.Type{c.symbol.Type}
	if c.class != nil {
		types = []typedesc.Type{c.class.Type, c.class.Type.Pointer()}
	}
	return slices.DeleteFunc(types, func(t typedesc.Type) bool { return t == nil || !t.AssignableTo(typedesc.For[error]()) })
}

func everything(classes catalog.Stack) (all []candidate) {
	for _, c := range classes {
		for _, class := range c.Classes() {
			all = append(all, candidate{path: class.Path(), class: class})
		}
		for path, symbol := range c.Symbols() {
			all = append(all, candidate{path: path, symbol: symbol})
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return strings.Compare(a.path, b.path) })
	return all
}

// named finds a name as a class is found. One without a package may be of any.
func named(classes catalog.Stack, name string) (best []candidate) {
	if class, err := classes.Class(name); err == nil {
		return []candidate{{path: class.Path(), class: class}}
	}
	owner, short := catalog.Split(name)
	longest := min(len(owner), 1)
	for _, c := range everything(classes) {
		pkg, own := catalog.Split(c.path)
		switch shared := catalog.SharedEnding(owner, pkg); {
		case c.path == name:
			return []candidate{c}
		case own != short || shared < longest || catalog.IsJava(name):
		case shared > longest:
			best, longest = []candidate{c}, shared
		default:
			best = append(best, c)
		}
	}
	return best
}

// Runtime returns a resolved attribute for package tx. Its types must come from reflect.
func (a *Attribute) Runtime() tx.Attributes {
	made := tx.Attributes{Propagation: a.Propagation, Isolation: a.Isolation, ReadOnly: a.ReadOnly, Timeout: a.Timeout}
	for _, rule := range a.Rules {
		made.Rules = append(made.Rules, tx.Rule{Match: rule.match(), Commit: rule.Commit})
	}
	return made
}

func (r Rule) match() func(error) bool {
	switch {
	case r.Type != nil: // tx.As, for a type that is a value
		t := typedesc.Reflect(r.Type)
		return func(err error) bool {
			custom, ok := err.(interface{ As(any) bool })
			return reflect.TypeOf(err).AssignableTo(t) || ok && custom.As(reflect.New(t).Interface())
		}
	case r.Var != "":
		sentinel, _ := r.symbol.Get().(error)
		// A variable of a struct type is registered as a pointer to it.
		if p := reflect.ValueOf(sentinel); r.symbol.Type.Kind() == reflect.Pointer && !p.IsNil() {
			if value, ok := reflect.TypeAssert[error](p.Elem()); ok {
				isPointer, isValue := tx.Is(sentinel), tx.Is(value)
				return func(err error) bool { return isPointer(err) || isValue(err) }
			}
		}
		return tx.Is(sentinel)
	default:
		return nil
	}
}
