package analysis

import (
	"errors"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// reporter collects the findings, each once.
type reporter struct {
	findings Findings
	reported map[any]bool
	missing  map[string]*fault.Problem
	names    []string // of all beans, for suggestions
	// suggestible is how many more names may be compared with misspelt ones.
	suggestible int
}

func newReporter() reporter {
	return reporter{reported: map[any]bool{}, missing: map[string]*fault.Problem{}, suggestible: 2_000_000}
}

func (r *reporter) add(warning bool, problems ...*beans.Error) {
	for _, problem := range problems {
		r.findings = append(r.findings, Finding{problem, warning})
	}
}

// isFirst reports whether the key is new.
func (r *reporter) isFirst(key any) bool {
	if r.reported[key] {
		return false
	}
	r.reported[key] = true
	return true
}

// site is a part of a bean, where a mistake may be.
type site struct {
	bean *bean
	pos  beans.Position
	what string // as a message names the part; may be empty
	// subject tells mistakes apart that have the same place, part and kind.
	subject string
	secrets []string // beyond those that the definition shows to be
	// doubt, if set, makes a mistake here a warning, and says why.
	doubt string
}

func (b *bean) at(pos beans.Position, what string) site {
	if pos == (beans.Position{}) {
		pos = b.raw.Pos
	}
	return site{bean: b, pos: pos, what: what}
}

func (s site) about(subject string) site {
	s.subject = subject
	return s
}

func (s site) doubted(reason string) site {
	s.doubt = reason
	return s
}

// report records each error that is not nil, as a warning if something unseen may set it right.
func (c *analyzer) report(s site, errs ...error) {
	for _, err := range errs {
		if placed := c.place(s, err); placed != nil {
			doubt := s.doubt
			if doubt == "" {
				doubt = c.doubts.about(s.bean, placed)
			}
			if doubt != "" {
				placed.Hints = append(placed.Hints, doubt)
			}
			if errors.Is(placed.Err, errOfBean) {
				placed.Err = nil
			}
			c.add(doubt != "", placed)
		}
	}
}

func (c *analyzer) warn(s site, err error) {
	if placed := c.place(s, err); placed != nil {
		c.add(true, placed)
	}
}

// place returns nil for no error, and for a mistake that has been placed before.
func (c *analyzer) place(s site, err error) *beans.Error {
	if err == nil {
		return nil
	}
	b := s.bean
	placed := match.Place(s.pos, b.Name, s.what, err, c.isBean)
	owner := b
	if parent := c.written[placed.Pos]; parent != nil && b.inherits && placed.Pos != b.raw.Pos {
		owner, placed.Bean = parent, parent.Name
	}
	type mistake struct {
		owner         *bean
		pos           beans.Position
		what, subject string
		kind          error
	}
	if !c.isFirst(mistake{owner, placed.Pos, s.what, s.subject, placed.Kind}) {
		return nil
	}
	if b.holder != nil && placed.Bean == b.Name {
		placed = wording.WithHint(placed, b.heldBy())
	}
	if b.secrets == nil {
		b.secrets = new(wording.Secrets)
		b.secrets.Add(b.def)
	}
	b.secrets.Scrub(placed, s.secrets...)
	return placed
}

func (c *analyzer) isBean(name string) bool {
	return c.ContainsBean(strings.TrimLeft(name, "&"))
}

// exists reports a name that stands for no bean.
func (c *analyzer) exists(b *bean, name string, pos beans.Position, what string) bool {
	if c.isBean(name) {
		return true
	}
	if !c.isOpen(c.CanonicalName(name)) {
		c.report(b.at(pos, what).about(name), c.noSuchBean(name))
	}
	return false
}

func (c *analyzer) noSuchBean(name string) *fault.Problem {
	name = c.CanonicalName(name)
	if c.missing[name] == nil {
		if c.names == nil {
			c.names = c.DefinitionNames()
			for alias := range c.AliasTargets() {
				c.names = append(c.names, alias)
			}
			c.names = slices.DeleteFunc(c.names, func(known string) bool { return !c.isBean(known) })
		}
		known := c.names
		if c.suggestible -= len(known); c.suggestible < 0 {
			known = nil
		}
		c.missing[name] = wording.NoSuchBean(name, known).Hint(c.Profiles.Hints(name)...)
	}
	return c.missing[name]
}
