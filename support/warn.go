package support

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// warn tells the host of what is allowed but may be a mistake, once for each place. The problem may be nil.
func (r *request) warn(p *plan, problem error) {
	if problem == nil {
		return
	}
	type placed struct {
		pos  beans.Position
		text string
	}
	r.warnOnce(placed{p.definition().Pos, problem.Error()}, p, problem)
}

// warnOfClose tells, for the first bean of a type, of a Close method that nothing will call.
func (r *request) warnOfClose(p *plan, t reflect.Type) {
	if _, told := r.f.warned.Load(t); told {
		return
	}
	if problem := r.f.runtime.TypeOf(t).Unclosed(p.definition()); problem != nil {
		r.warnOnce(t, p, problem)
	}
}

func (r *request) warnOnce(key any, p *plan, problem error) {
	if _, told := r.f.warned.LoadOrStore(key, true); !told && r.f.host.Warn != nil {
		r.f.host.Warn(locate.At(p.definition().Pos, p.entry.name, "", problem))
	}
}

// warnOfScopes tells the host of each definition from a file whose scope is not registered.
func (f *Factory) warnOfScopes(defined []*entry) {
	for _, e := range defined {
		if e.instance.Load() != nil {
			continue
		}
		def := e.definition.Load()
		if def == nil || isSingleton(def) || def.Scope == beans.ScopePrototype || def.Pos.File == "" {
			continue
		}
		if _, err := f.scopeNamed(def.Scope); err != nil && f.host.Warn != nil {
			f.host.Warn(wording.InDefinition(def, e.name, "", err))
		}
	}
}
