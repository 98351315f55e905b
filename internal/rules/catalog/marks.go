package catalog

import (
	"maps"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Marks are the //beans:transactional comments of one type: the options of each, by the name of its
// method, or under "" for the type's own.
type Marks map[string]string

// AddMark adds a comment. A type goes by "import/path.T", since it need not be exported.
func (c *Catalog) AddMark(typeName, method, options string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.marks == nil {
		c.marks = map[string]Marks{}
	}
	marks := Marks{} // the old one may be in use
	maps.Copy(marks, c.marks[typeName])
	marks[method] = options
	c.marks[typeName] = marks
}

// Marks returns the comments of all types, by the name that [MarkName] gives.
func (s Stack) Marks() map[string]Marks {
	all := map[string]Marks{}
	for _, c := range s {
		c.mu.RLock()
		maps.Copy(all, c.marks)
		c.mu.RUnlock()
	}
	return all
}

// MarkName looks through a pointer and type arguments.
func MarkName(t typedesc.Type) string {
	t = typedesc.Indirect(t)
	name, _, _ := strings.Cut(t.Name(), "[")
	return t.PkgPath() + "." + name
}
