package support

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// warn tells the host of what is allowed but may be a mistake, once for each place. The problem may be nil.
func (r *request) warn(p *plan, problem error) { r.warnAt(p, p.definition().Pos, problem) }

func (r *request) warnAt(p *plan, pos beans.Position, problem error) {
	if problem == nil {
		return
	}
	type placed struct {
		pos  beans.Position
		text string
	}
	r.warnOnce(placed{pos, problem.Error()}, p, pos, problem)
}

// warnOfResults tells of what a <go:call> has returned that should not be dropped. Only the result
// tells a method that returns its receiver from one that derives a new value, as slog's With does.
func (r *request) warnOfResults(p *plan, call *beans.Call, f *catalog.Func, bean, first any) {
	t := typedesc.Of(reflect.TypeOf(bean))
	derived := f.Out[0] == t && t.Kind() == reflect.Pointer && first != bean && !identity.IsNil(first)
	if problem := match.DroppedCleanup(f); problem != nil {
		r.warnAt(p, call.Pos, problem)
	} else if derived || match.ReturnsCopy(t, f.Signature) {
		r.warnAt(p, call.Pos, match.LostCopy(f.Name, f.Out[0]))
	}
}

// warnOfHealth tells of a go:health-method that cannot fail.
func (r *request) warnOfHealth(p *plan, bean any) {
	if spec := p.definition().Service; spec.HealthMethod != "" {
		methods, _ := r.f.runtime.TypeOf(reflect.TypeOf(bean)).Service(spec) // the context reports the error
		r.warn(p, match.UnreadHealth(methods.Health))
	}
}

// warnOfClose tells, for the first bean of a type, of a Close method that nothing will call.
func (r *request) warnOfClose(p *plan, t reflect.Type) {
	if _, told := r.f.warned.Load(t); told {
		return
	}
	if problem := r.f.runtime.TypeOf(t).Unclosed(p.definition()); problem != nil {
		r.warnOnce(t, p, p.definition().Pos, problem)
	}
}

func (r *request) warnOnce(key any, p *plan, pos beans.Position, problem error) {
	if _, told := r.f.warned.LoadOrStore(key, true); !told && r.f.host.Warn != nil {
		r.f.host.Warn(locate.At(pos, p.entry.name, "", problem))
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
