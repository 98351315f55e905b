package catalog

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/typeexpr"
)

// Stack looks names up in several catalogs; an earlier one hides a later one. The usual stack is the
// user's catalog, then that of the built-in classes.
type Stack []*Catalog

// Class finds a class: by a registered name, by import path and type, or by the longest match of a
// dotted name's ending with the end of an import path.
func (s Stack) Class(name string) (*Class, error) {
	class, err := s.Find(name)
	if class == nil && err == nil {
		err = s.unknownClass(name)
	}
	return class, err
}

// Find is Class without the cost of a hint: it returns nil, nil for a name that matches nothing.
func (s Stack) Find(name string) (*Class, error) {
	for _, c := range s {
		if class := c.exact(name); class != nil {
			return class, nil
		}
	}
	if IsJava(name) {
		return nil, nil
	}
	if typeexpr.IsCompound(name) {
		return s.findCompound(name)
	}
	pkg, typeName := Split(name)
	var best []*Class
	longest := 1
	for _, c := range s {
		for _, class := range c.named(typeName) {
			switch n := SharedEnding(pkg, class.Type.PkgPath()); {
			case n > longest:
				best, longest = []*Class{class}, n
			case n == longest:
				best = append(best, class)
			}
		}
	}
	switch len(best) {
	case 0:
		return nil, nil
	case 1:
		return best[0], nil
	default:
		return nil, ambiguous(name, best)
	}
}

func (c *Catalog) exact(name string) *Class {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return c.byName[name]
}

func (c *Catalog) named(typeName string) []*Class {
	c.mu.RLock()
	defer c.mu.RUnlock()
	return slices.Clone(c.byTypeName[typeName])
}

// Split cuts a qualified name at its last dot: "net/http.Server" is "net/http" and "Server".
func Split(qualified string) (owner, name string) {
	if at := strings.LastIndex(qualified, "]."); at >= 0 && !strings.Contains(qualified[at+1:], "]") {
		return qualified[:at+1], qualified[at+2:] // a member of a class with type arguments
	}
	end := len(qualified)
	if bracket := strings.IndexByte(qualified, '['); bracket >= 0 {
		end = bracket // type arguments have dots of their own
	}
	dot := strings.LastIndexByte(qualified[:end], '.')
	if dot < 0 || strings.Contains(qualified[dot:end], "/") {
		return "", qualified
	}
	return qualified[:dot], qualified[dot+1:]
}

// SharedEnding counts the last parts that a dotted package name shares with an import path. A name
// with a slash is an import path itself and shares none.
func SharedEnding(dotted, importPath string) int {
	if dotted == "" || strings.Contains(dotted, "/") {
		return 0
	}
	parts := strings.Split(dotted, ".")
	elements := strings.Split(importPath, "/")
	n := 0
	for n < len(parts) && n < len(elements) && parts[len(parts)-1-n] == elements[len(elements)-1-n] {
		n++
	}
	return n
}

// IsJava reports whether a name belongs to Java's or Spring's own libraries.
func IsJava(name string) bool {
	return slices.ContainsFunc([]string{"java.", "javax.", "jakarta.", "org.springframework."},
		func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

func (s Stack) unknownClass(name string) *fault.Problem {
	if IsJava(name) {
		return fault.New(fault.ErrNoSuchClass, "class %q is a Java class with no Go twin", name).Hint(
			suggest.Hint(name, s.names()),
			fmt.Sprintf("name a Go type instead, or register one under that name: beans.Register[T](types, beans.Named(%q))", name))
	}
	problem := fault.New(fault.ErrNoSuchClass, "unknown class %q", name)
	if hint := s.classHint(name); hint != "" {
		return problem.Hint(hint)
	}
	if typeexpr.IsCompound(name) {
		return problem.Hint("each list of type arguments makes a class of its own, and a channel needs its element's type: register it")
	}
	return problem.Hint(`a class is a registered type: write its import path and name, as in "net/http.Server"`)
}

// classHint proposes a name in the style of the misspelt one.
func (s Stack) classHint(name string) string {
	candidates := s.names()
	pkg, typeName := Split(name)
	outer, _ := Split(pkg)
	var sameType []string
	for _, c := range s {
		for _, class := range c.Classes() {
			if strings.EqualFold(class.Type.Name(), typeName) && class.Type.PkgPath() != "" {
				sameType = append(sameType, class.Path())
			}
			if !class.ExactName && !strings.Contains(name, "/") {
				ending := class.Path()[strings.LastIndexByte(class.Path(), '/')+1:]
				candidates = append(candidates, strings.TrimPrefix(outer+"."+ending, "."))
			}
		}
	}
	if hint := suggest.Hint(name, candidates); hint != "" || len(sameType) == 0 {
		return hint
	}
	return fmt.Sprintf("did you mean %q?", slices.Min(sameType))
}

func (s Stack) names() []string {
	var names []string
	for _, c := range s {
		c.mu.RLock()
		names = slices.AppendSeq(names, maps.Keys(c.byName))
		c.mu.RUnlock()
	}
	return names
}

func ambiguous(name string, classes []*Class) error {
	paths := make([]string, len(classes))
	for i, class := range classes {
		paths[i] = class.Path()
	}
	slices.Sort(paths)
	return fault.New(fault.ErrNoSuchClass, "class %q is ambiguous: it matches %s", name, strings.Join(paths, " and ")).
		Hint("write the import path in full")
}

func nameTaken(name string, first, second *Class) error {
	return fault.New(fault.ErrBadDefinition, "the class name %q is registered for both %s and %s", name, first.Path(), second.Path())
}
