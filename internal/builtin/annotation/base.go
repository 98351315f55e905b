package annotation

import (
	"maps"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// maxBase is the longest base package, in bytes. It bounds the matching of wildcards.
const maxBase = 1024

// Under reports whether a base package can stand for an import path or for a folder above it. A
// dotted name counts for the user's own packages only. Of several folders that end like it, a scan
// takes the longest match, so this is true of every package that a scan may need to see.
func Under(base, importPath string, own bool) bool {
	return checkBase(base) == nil && rootOf(base, importPath, own).score > 0
}

func checkBase(base string) error {
	if len(base) > maxBase {
		return fault.New(fault.ErrLimit, "a base package passes the limit of %d bytes", maxBase)
	}
	if strings.ContainsAny(base, `{}[]\`) {
		return mistake("the base package %s is neither an import path nor a dotted name", redact.Quote(base)).Hint(`the wildcards are "*", "**" and "?"`)
	}
	return nil
}

// root is a folder that a base package stands for. The higher the score, the better it matches;
// 0 is no match.
type root struct {
	path  string
	score int
}

// rootOf finds the outermost of the best roots among an import path and the folders above it.
func rootOf(base, importPath string, own bool) root {
	base = strings.TrimRight(strings.TrimSuffix(base, "/..."), "/.")
	var best root
	for end, c := range importPath + "/" {
		if c != '/' {
			continue
		}
		if score := scoreOf(base, importPath[:end], own); score > best.score {
			best = root{importPath[:end], score}
		}
	}
	return best
}

func scoreOf(base, folder string, own bool) int {
	const whole = maxBase
	if glob(base, folder) {
		return whole
	}
	if !own || strings.Contains(base, "/") || catalog.IsJava(base+".") {
		return 0
	}
	parts := strings.Split(base, ".")
	if glob(strings.Join(parts, "/"), strings.Join(javaParts(folder), "/")) {
		return whole
	}
	for i := range parts {
		ending := strings.Join(parts[i:], "/")
		if strings.Trim(ending, "*?/") != "" && glob("**/"+ending, folder) {
			return len(parts) - i
		}
	}
	return 0
}

func glob(pattern, path string) bool { return doublestar.MatchUnvalidated(pattern, path) }

// javaParts spells an import path by Java's convention: example.com/shop is com, example, shop.
func javaParts(importPath string) []string {
	elements := strings.Split(importPath, "/")
	domain := strings.Split(elements[0], ".")
	slices.Reverse(domain)
	return append(domain, elements[1:]...)
}

// candidate is a class under a base package.
type candidate struct {
	*catalog.Class
	base, root string
}

// classesUnder returns the classes under the roots that match a base package best.
func classesUnder(base string, classes []*catalog.Class) ([]candidate, error) {
	if err := checkBase(base); err != nil {
		return nil, err
	}
	type location struct {
		path string
		own  bool
	}
	roots := map[location]root{}
	var found []candidate
	best := 1
	for _, class := range classes {
		at := location{class.Type.PkgPath(), !class.ExactName}
		r, known := roots[at]
		if !known && at.path != "" {
			r = rootOf(base, at.path, at.own)
			roots[at] = r
		}
		if r.score > best {
			found, best = nil, r.score
		}
		if r.score == best {
			found = append(found, candidate{class, base, r.path})
		}
	}
	if len(found) == 0 {
		return nil, emptyBase(base, classes)
	}
	return found, nil
}

func emptyBase(base string, classes []*catalog.Class) error {
	marked := map[string]bool{}
	for _, class := range classes {
		if class.Component != nil {
			marked[class.Type.PkgPath()] = true
		}
	}
	problem := fault.New(fault.ErrNoSuchClass, "the base package %s holds no registered type", redact.Quote(base))
	if packages := slices.Sorted(maps.Keys(marked)); len(packages) > 0 {
		return problem.Hint(suggest.Hint(base, packages), "there are components in "+suggest.List(packages))
	}
	return problem.Hint("write an import path, and mark its types with " + directive + " or register them with beans.Component")
}

// checkOneRoot refuses a tie, as there is for a class name. With wildcards, several roots are meant.
func checkOneRoot(base string, chosen []candidate) error {
	roots := map[string]bool{}
	for _, c := range chosen {
		roots[c.root] = true
	}
	if len(roots) < 2 || strings.ContainsAny(base, "*?") {
		return nil
	}
	return fault.New(fault.ErrNoSuchClass, "the base package %s is ambiguous: it matches %s", redact.Quote(base), suggest.List(slices.Sorted(maps.Keys(roots)))).
		Hint("write the import path in full")
}

// names lists the spellings of a class that a regex filter is tried on.
func (c candidate) names() []string {
	path, typeName := c.Type.PkgPath(), "."+c.Type.Name()
	names := append([]string{c.Path(), strings.Join(javaParts(path), ".") + typeName}, c.Names...)
	if !strings.ContainsAny(c.base, "/*?") {
		names = append(names, c.base+strings.ReplaceAll(strings.TrimPrefix(path, c.root), "/", ".")+typeName)
	}
	return names
}
