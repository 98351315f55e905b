package analysis

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis/loops"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// noteScopes collects the scopes that a CustomScopeConfigurer registers.
func (c *analyzer) noteScopes(b *bean) {
	if !strings.HasSuffix(b.def.Class, "."+scopesHelper) {
		return
	}
	scopes, _ := builtin.PropertyOf(b.def, "scopes").(beans.Map)
	for _, entry := range scopes.Entries {
		if name, ok := entry.Key.(beans.Text); ok {
			c.scopes = append(c.scopes, name.Value)
		}
	}
}

// checkScope takes an unknown scope for one that code registers, unless it is nearly a known one.
func (m *creation) checkScope() {
	scope := m.b.def.Scope
	if m.b.node.Life != loops.Scoped || scope == beans.ScopeRequest || slices.Contains(m.scopes, scope) || m.isOpen(scope) {
		return
	}
	at, problem := m.b.at(m.b.from.scope, ""), wording.NoSuchScope(scope, m.scopes)
	if isNearMiss(problem.Hints) {
		m.report(at, problem)
	} else {
		m.warn(at, problem)
	}
}

// checkRequestScope warns of each singleton that would keep a bean of one request for all others.
func (c *analyzer) checkRequestScope() {
	if !slices.ContainsFunc(c.beans, func(b *bean) bool { return b.node.Life == loops.Scoped }) {
		return
	}
	ways := requestWays{analyzer: c, paths: map[*loops.Node]*way{}, remarked: map[string]bool{}}
	for _, warning := range c.Warnings {
		// An element of an unknown namespace in a bean is most often Spring's scoped proxy.
		ways.remarked[warning.Bean] = !c.typed()
	}
	for _, b := range c.beans {
		if b.node.Life != loops.Singleton {
			continue
		}
		for _, edge := range slices.Concat(b.node.Before, b.node.After) {
			if w := ways.from(edge.To); w != nil {
				problem := fault.New(beans.ErrScopeInactive, "a singleton holds the request-scoped bean %q", w.end).
					Hint(w.describe(b.Name), "fetch it on each use, through a property of type func(context.Context) (T, error) or a lookup-method")
				c.warn(b.at(edge.Pos, "").about(w.end), problem)
			}
		}
	}
}

// way leads through prototypes and inner beans to a request-scoped bean.
type way struct {
	name, end string
	next      *way
}

func (w *way) describe(start string) string {
	const most = 100
	path := []string{start}
	for ; w != nil && len(path) < most; w = w.next {
		path = append(path, w.name)
	}
	if len(path) == 2 || w != nil {
		return ""
	}
	return "through " + suggest.Path(path)
}

type requestWays struct {
	*analyzer
	paths    map[*loops.Node]*way
	remarked map[string]bool
}

func (r requestWays) from(n *loops.Node) *way {
	if n.Life == loops.Singleton {
		return nil
	}
	if w, known := r.paths[n]; known {
		return w
	}
	r.paths[n] = nil
	if n.Life == loops.Scoped {
		if r.byName[n.Name].def.Scope == beans.ScopeRequest && !r.remarked[n.Name] {
			r.paths[n] = &way{name: n.Name, end: n.Name}
		}
		return r.paths[n]
	}
	for _, edge := range slices.Concat(n.Before, n.After) {
		if next := r.from(edge.To); next != nil {
			r.paths[n] = &way{n.Name, next.end, next}
			break
		}
	}
	return r.paths[n]
}
