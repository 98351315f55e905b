package expr

// Chain is an expression that only goes from a bean, or from a constant or variable, to its members.
type Chain struct {
	Bean   string // or else Static is set
	Static Member
	Links  []Link
}

// Link is a property, or a call without arguments.
type Link struct {
	Name   string
	Called bool
}

// Chain reports whether the whole text is one chain, in which no name looks like that of a secret.
func (t *Template) Chain() (c Chain, ok bool) {
	if len(t.parts) != 1 || t.secret {
		return c, false
	}
	start := t.parts[0].node
	if p, isPath := start.(path); isPath {
		start = p.start
		for _, s := range p.steps {
			if s.safe || s.index != nil || len(s.args) > 0 {
				return c, false
			}
			c.Links = append(c.Links, Link{s.name, s.called})
		}
	}
	switch n := start.(type) {
	case reference:
		c.Bean, ok = n.name, true
	case static:
		c.Static, ok = Member{n.owner, n.name}, !n.called
	}
	return c, ok
}
