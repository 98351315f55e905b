package catalog

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// Funcs finds the functions of one name. The owner is a package path, or a class, which stands for
// its package.
func (s Stack) Funcs(owner, name string) ([]*Func, error) {
	m, err := s.member(owner, name, "function", fault.ErrNoSuchMethod)
	if err == nil && len(m.funcs) == 0 {
		err = fault.New(fault.ErrNoSuchMethod, "%s.%s is not a function", owner, name)
	}
	return m.funcs, err
}

// Symbol finds a constant, variable or function of a package or of a class's package.
func (s Stack) Symbol(owner, name string) (Symbol, error) {
	m, err := s.member(owner, name, "constant, variable or function", fault.ErrNoSuchProperty)
	return m.symbol, err
}

// Converter returns the converter that is registered for a type, or nil.
func (s Stack) Converter(t typedesc.Type) Converter {
	for _, c := range s {
		if converter := c.Converter(t); converter != nil {
			return converter
		}
	}
	return nil
}

func (s Stack) member(owner, name, what string, kind error) (member, error) {
	class, err := s.Find(owner)
	if err != nil {
		return member{}, err
	}
	wanted := &typeexpr.Expr{Name: name}
	if strings.Contains(name, "[") {
		if wanted, err = typeexpr.Parse(name); err != nil {
			return member{}, err
		}
	}
	owners := []string{typeexpr.Canonical(owner)}
	if class != nil {
		owners = slices.Concat(owners, class.Names, []string{class.Path(), class.Type.PkgPath()})
	}
	var known []string
	for _, o := range owners {
		for _, c := range s {
			names := c.memberNames(o)
			if found := matchInstance(wanted, names); found != "" {
				c.mu.RLock()
				defer c.mu.RUnlock()
				return c.members[o][found], nil
			}
			known = append(known, names...)
		}
	}
	if class == nil && len(known) == 0 {
		problem := s.unknownClass(owner)
		problem.Message += fmt.Sprintf(", whose member %q is wanted", name)
		return member{}, problem
	}
	hint := suggest.Hint(name, known)
	if hint == "" {
		hint = "a bean file reaches only what is registered: see beans.RegisterFunc, RegisterConst and RegisterVar"
	}
	return member{}, fault.New(kind, "%s has no %s %q", owner, what, name).Hint(hint)
}

// MatchName picks the Go name that a name in a bean file stands for: the same, the same with a
// capital, or the only one that differs in case alone. It returns "" if there is none.
func MatchName(name string, goNames []string) string {
	for _, exact := range []string{name, Capitalize(name)} {
		if slices.Contains(goNames, exact) {
			return exact
		}
	}
	found := ""
	for _, goName := range goNames {
		if strings.EqualFold(name, goName) {
			if found != "" {
				return ""
			}
			found = goName
		}
	}
	return found
}

// MatchMember is MatchName for a package's members, where Java's MAX_SIZE also finds MaxSize.
func MatchMember(name string, goNames []string) string {
	if found := MatchName(name, goNames); found != "" {
		return found
	}
	return MatchName(strings.ReplaceAll(name, "_", ""), goNames)
}

// Capitalize returns name with its first letter in upper case.
func Capitalize(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	if upper := unicode.ToUpper(first); upper != first {
		return string(upper) + name[size:]
	}
	return name
}
