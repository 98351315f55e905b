package graph

import (
	"regexp"
	"strings"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

var generated = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[./].+#\d+$`) })

// Traits lists in words what sets the bean apart from an ordinary singleton.
func (n Node) Traits() []string {
	var traits []string
	if n.Scope != "" && n.Scope != beans.ScopeSingleton {
		traits = append(traits, n.Scope)
	}
	if n.Abstract {
		traits = append(traits, "abstract")
	}
	if n.Lazy {
		traits = append(traits, "lazy")
	}
	if n.Autowire != beans.AutowireNo {
		traits = append(traits, "autowire "+n.Autowire.String())
	}
	if n.Origin == Scanned {
		traits = append(traits, "perhaps scanned")
	} else if n.Origin != Defined && n.Origin != Inner {
		traits = append(traits, string(n.Origin))
	}
	return traits
}

// caption returns the lines in a node's box. Whatever a colour marks is also said in words.
func (n Node) caption(escape func(string) string) []string {
	lines := []string{n.Name}
	if n.Origin == Inner {
		lines[0] = "(inner bean)"
	}
	// A generated name is a whole class name and a number. The class has a line of its own.
	if n.Origin == Defined && generated().MatchString(n.Name) {
		_, lines[0] = catalog.Split(Label(n.Name))
	}
	if len(n.Aliases) > 0 {
		lines = append(lines, "alias "+suggest.List(n.Aliases))
	}
	if n.Class != "" {
		lines = append(lines, Label(n.Class))
	}
	traits := n.Traits()
	if n.Cycle {
		traits = append(traits, "in a cycle")
	}
	if len(traits) > 0 {
		lines = append(lines, "["+strings.Join(traits, ", ")+"]")
	}
	for i, line := range lines {
		lines[i] = escape(drawable(line))
	}
	return lines
}

// drawable makes text fit for a picture. Graphviz refuses very long strings, and writes the two
// non-characters into SVG, where they are not allowed.
func drawable(text string) string {
	const longest = 160
	text = redact.Shorten(redact.Plain(redact.Passwords(text)), longest)
	return strings.ReplaceAll(strings.ReplaceAll(text, "\ufffe", `\ufffe`), "\uffff", `\uffff`)
}

// The colours of the marks.
const (
	cycleColour   = "#8a45c9"
	missingColour = "#c62828"
)
