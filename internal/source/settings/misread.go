package settings

import (
	"regexp"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// foreignLine matches what Java's syntax accepts, but only another format would have: the start of a
// JSON object, a section's heading, or a key alone on its line with another indented below it.
var foreignLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^(?:(\{\s*")|(\[\[?[\w. -]+\]\]?[ \t\r]*$)|[\w.-]+:[ \t\r]*\n[ \t]+(?:- |[\w.-]+:))`)
})

// warnIfNotProperties warns of a file whose nested keys would be lost, so that defaults would win.
func (s *Set) warnIfNotProperties(file, text string, entries []keyval.Entry) {
	match := foreignLine().FindStringSubmatchIndex(text)
	if match == nil {
		return
	}
	looks, line := "YAML", keyval.LineAt(text, match[0])
	switch {
	case match[2] >= 0:
		looks = "JSON"
	case match[4] >= 0:
		looks = "TOML or INI"
	}
	for _, entry := range entries {
		if entry.Line != line { // else it only continues a value
			continue
		}
		problem := fault.New(fault.ErrBadDefinition, "this looks like %s, but the file is read as Java's properties, which do not nest", looks).
			Hint("the extension picks the format: .yaml, .toml, .json or .env")
		s.Warnings = append(s.Warnings, locate.At(beans.Position{File: file, Line: line}, "", "", problem))
		return
	}
}
