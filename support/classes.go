package support

import (
	"errors"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// chosenClasses is what lookups by type know of the class attributes whose expressions ask a bean or
// call a function. The index cannot evaluate those, since it works under its lock.
type chosenClasses struct {
	mu      sync.Mutex
	known   map[string]string // by the attribute's text; guarded by mu
	pending []*entry          // whose class the index has missed; guarded by mu
}

func withClass(def *beans.Definition, class string) *beans.Definition {
	chosen := *def
	chosen.Class = class
	return &chosen
}

// chooseClass evaluates the class attribute of a plan, as Spring does for each instance.
func (r *request) chooseClass(p *plan) (*beans.Definition, error) {
	def := p.definition()
	template, err := expr.ParseClass(def.Class)
	if err != nil {
		return nil, err
	}
	class, err := template.EvalName(r.ctx, r.expressionHost(p, def.Class, isSecretName(def, def.Class)))
	return withClass(def, class), err
}

// predictClass is chooseClass without running the user's code. It returns nil if that would be needed,
// and leaves the entry for learnClasses.
func (f *Factory) predictClass(e *entry, def *beans.Definition) (*beans.Definition, error) {
	if class, err := builtin.SettledClass(f.life, def, f); err != nil {
		return nil, wording.InDefinition(def, e.name, "class", err)
	} else if class != "" {
		return withClass(def, class), nil
	}
	c := &f.classes
	c.mu.Lock()
	defer c.mu.Unlock()
	if class, ok := c.known[def.Class]; ok {
		return withClass(def, class), nil
	}
	if e.definition.Load() != nil && !placeholder.Has(def.Class) && !slices.Contains(c.pending, e) {
		c.pending = append(c.pending, e)
	}
	return nil, nil
}

// learnClasses evaluates what predictClass has left, and reports whether the index has learnt from it.
// An expression that needs a bean under construction waits for the next lookup.
func (r *request) learnClasses() (learnt bool, err error) {
	c := &r.f.classes
	c.mu.Lock()
	pending := c.pending
	c.pending = nil
	c.mu.Unlock()
	for _, e := range pending {
		def, _ := r.f.mergedOf(e) // the index reports a broken one
		if def == nil || !expr.Has(def.Class) {
			continue
		}
		chosen, failure := r.chooseClass(&plan{entry: e, original: def})
		c.mu.Lock()
		switch {
		case failure != nil:
			c.pending = append(c.pending, e)
		case c.known == nil:
			c.known = map[string]string{def.Class: chosen.Class}
		default:
			c.known[def.Class] = chosen.Class
		}
		c.mu.Unlock()
		learnt = learnt || failure == nil
		if err == nil && failure != nil && !errors.Is(failure, beans.ErrInCreation) {
			err = r.failIn(e, "class", failure)
		}
	}
	if learnt {
		r.f.revision.Add(1)
	}
	return learnt, err
}
