package pointcut

import (
	"slices"
	"strings"
	"unicode"

	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// typeRunes are those of a type pattern, beside letters and digits.
const typeRunes = "*._$/-~+[]"

// gap is the part that ".." makes: any number of packages.
const gap = ""

// typePattern is a pattern for types. A pointer matches as what it points to.
type typePattern struct {
	text     string   // without the marks below
	parts    []string // those of the package, then the type's name
	slices   int      // one for each "[]", or for "..."
	subtypes bool     // "+"
	negated  bool     // "!", which counts in a signature alone
}

func newTypePattern(text string) (_ *typePattern, ok bool) {
	t := new(typePattern)
	for _, mark := range []struct {
		cut  func(string, string) (string, bool)
		text string
	}{{strings.CutPrefix, "..."}, {strings.CutSuffix, "..."}, {strings.CutPrefix, "[]"}, {strings.CutSuffix, "[]"}} {
		for rest, found := mark.cut(text, mark.text); found; rest, found = mark.cut(text, mark.text) {
			text, t.slices = rest, t.slices+1
		}
	}
	t.text, t.subtypes = strings.CutSuffix(text, "+")
	name, arguments, generic := strings.Cut(t.text, "[")
	t.parts = splitPath(name)
	last := &t.parts[len(t.parts)-1]
	ok = t.parts[0] != gap && *last != gap && !strings.Contains(name, "...") && !strings.ContainsAny(name, "+]") &&
		strings.Count(t.text, "[") == strings.Count(t.text, "]")
	if generic {
		*last += "[" + arguments
	}
	return t, ok
}

func splitPath(path string) []string { return strings.Split(strings.ReplaceAll(path, "/", "."), ".") }

// isVariable tells the name of a parameter, to which AspectJ would bind an argument, from a type.
func isVariable(text string) bool {
	return text != "" && unicode.IsLower(rune(text[0])) && !strings.ContainsAny(text, "*.[") && !convert.IsWellKnown(text) &&
		text != "error" && text != "uintptr"
}

func (t *typePattern) isLiteral() bool {
	return !strings.Contains(t.text, "*") && !strings.Contains(t.text, "..")
}

// matchesInFull compares with the whole import path. A pattern without a package fits any, and the
// star of a Go pointer in front of an import path is a wildcard that matches nothing.
func (t *typePattern) matchesInFull(importPath, name string) bool {
	if len(t.parts) == 1 {
		return matchesName(t.parts[0], name)
	}
	return matchesParts(t.parts, splitPath(importPath), name)
}

// matchesEnding compares the pattern, less its first parts, with the end of an import path.
func (t *typePattern) matchesEnding(dropped int, importPath, name string) bool {
	return dropped >= 0 && matchesParts(append([]string{gap}, t.parts[dropped:]...), strings.Split(importPath, "/"), name)
}

// mostDropped is how many parts an ending may leave out: one that names a package must stay. It is
// negative for a pattern that does not match by ending.
func (t *typePattern) mostDropped() int {
	if strings.Contains(t.text, "/") || catalog.IsJava(t.text) {
		return -1
	}
	for i, part := range slices.Backward(t.parts[:len(t.parts)-1]) {
		if part != gap && part != "*" {
			return i
		}
	}
	return min(len(t.parts)-2, 0)
}

func matchesParts(pattern, path []string, name string) bool {
	last := len(pattern) - 1
	return matchesName(pattern[last], name) && glob(pattern[:last], path, func(part string) bool { return part == gap }, MatchesText)
}

// matchesName lets the name of a generic type stand for all of its instances.
func matchesName(pattern, name string) bool {
	if !strings.Contains(pattern, "[") {
		name, _, _ = strings.Cut(name, "[")
	}
	return MatchesText(pattern, name)
}
