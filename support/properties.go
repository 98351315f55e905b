package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/base/identity"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// injection is a property, bound to the type that it is set on.
type injection struct {
	property *beans.Property
	setter   *dynamic.Setter // nil for a path, and for a property that the type lacks
	ref      reference       // has an entry if the value is a plain reference to a known name
	value    reflect.Value   // once it is resolved and converted
	resolved any             // for a path, whose type is known only when it is set
	constant bool            // the value serves every instance
	skip     bool            // optional, and there is no such bean
}

// injections is what a plan keeps for its next instance. It is replaced, never changed.
type injections struct {
	t   reflect.Type
	all []injection
	// complete is set if nothing is left to resolve: every value is a constant or a finished singleton.
	// That holds until the stamp changes.
	complete bool
	stamp    stamp
}

// stamp changes when a name may lead to another singleton than before.
type stamp struct{ revision, epoch uint64 }

func (f *Factory) stamp() stamp { return stamp{f.revision.Load(), f.graph.Epoch()} }

// applyProperties resolves and converts every value before it calls the first setter.
func (r *request) applyProperties(p *plan, bean any, properties []beans.Property) error {
	if len(properties) == 0 {
		return nil
	}
	target, now := reflect.ValueOf(bean), r.f.stamp()
	own := p.definition().Properties
	reusable := !p.isSingleton() && len(own) == len(properties) && &own[0] == &properties[0]
	known := p.injections.Load()
	reuse := reusable && known != nil && known.t == target.Type() && known.stamp == now
	if reuse && known.complete {
		return r.setAll(p, target, known.all)
	}

	start := len(r.injections)
	if reuse {
		r.injections = append(r.injections, known.all...)
	} else {
		r.bind(p, target.Type(), properties)
	}
	// Nested beans may move r.injections, but they leave this part of the old array alone.
	all := r.injections[start:]
	err := r.resolveInjections(p, all)
	if err == nil {
		err = r.setAll(p, target, all)
	}
	if err == nil && reusable && !reuse {
		p.injections.Store(r.keep(target.Type(), all, now))
	}
	r.injections = slices.Delete(r.injections, start, len(r.injections))
	return err
}

func (r *request) bind(p *plan, instance reflect.Type, properties []beans.Property) {
	t := r.f.runtime.TypeOf(instance)
	for i := range properties {
		in := injection{property: &properties[i]}
		if !match.IsPath(in.property.Name) {
			in.setter, _ = findSetter(t, in.property)
		}
		if s := in.setter; s != nil && s.Method != nil && match.ReturnsCopy(t.Type, s.Method.Signature) {
			r.warnAt(p, in.property.Pos, match.LostCopy(s.Method.Name, s.Method.Out[0]))
		}
		if ref, ok := in.property.Value.(beans.Ref); ok && !ref.Parent && in.setter != nil && in.setter.Takes.Kind() != reflect.Func {
			in.ref = r.f.refer(ref.Name)
		}
		r.injections = append(r.injections, in)
	}
}

func findSetter(t *dynamic.Type, property *beans.Property) (*dynamic.Setter, error) {
	if property.Field {
		return t.FieldSetter(property.Name)
	}
	return t.Setter(property.Name)
}

func (r *request) keep(t reflect.Type, used []injection, at stamp) *injections {
	kept := &injections{t: t, all: slices.Clone(used), complete: true, stamp: at}
	for i := range kept.all {
		in := &kept.all[i]
		// An observer is to see each reference being looked up.
		if in.constant = in.constant || !r.observed() && in.holdsSingleton(); !in.constant {
			in.value, in.resolved, in.skip = reflect.Value{}, nil, false
			kept.complete = false
		}
	}
	return kept
}

// holdsSingleton reports whether the value is a finished singleton as it is, and no copy made from one.
func (in *injection) holdsSingleton() bool {
	if in.ref.entry == nil || in.value.Kind() != reflect.Pointer {
		return false
	}
	o := in.ref.entry.canonical().instance.Load()
	return o != nil && identity.Same(o.Bean, in.value.Interface())
}

func (r *request) resolveInjections(p *plan, all []injection) error {
	for i := range all {
		if in := &all[i]; !in.constant {
			if err := r.resolveInjection(p, in); err != nil {
				return r.failProperty(p, in, err)
			}
		}
	}
	return nil
}

func (r *request) setAll(p *plan, target reflect.Value, all []injection) (err error) {
	for i := range all {
		in := &all[i]
		if in.skip {
			continue
		}
		if r.observed() {
			r.observe(beans.StepProperty, p.entry.name, in.property.Name+" = "+describeValue(in.property.Name, in.property.Value))
		}
		if in.setter != nil {
			err = in.setter.Set(r.ctx, target, in.value)
		} else {
			err = r.setWithoutSetter(target, in)
		}
		if err != nil {
			return r.failProperty(p, in, err)
		}
	}
	return nil
}

func (r *request) resolveInjection(p *plan, in *injection) (err error) {
	switch {
	case in.ref.entry != nil:
		in.resolved, err = r.use(p, in.ref)
	case in.setter == nil:
		in.resolved, err = r.resolveValue(p, in.property.Value)
	default:
		err = r.resolveForSetter(p, in)
	}
	if err == nil && in.setter != nil && !in.skip && !in.value.IsValid() {
		if in.value = reflect.ValueOf(in.resolved); !in.setter.TakesAsItIs(in.value) {
			in.value, err = r.f.runtime.Rules.Value(in.resolved, in.setter.Takes)
		}
	}
	return err
}

// resolveForSetter handles the values that depend on their target's type.
func (r *request) resolveForSetter(p *plan, in *injection) (err error) {
	switch v := in.property.Value.(type) {
	case beans.Text:
		if isPlainText(v) {
			in.value, err = in.setter.Parse(v.Value)
			in.constant = isImmutable(in.setter.Takes)
			return err
		}
	case beans.Ref:
		if in.value, err = r.provider(p, v, in.setter.Takes); in.value.IsValid() || err != nil {
			return err
		}
	case beans.Autowired:
		var missing bool
		in.resolved, missing, err = r.resolveDependency(p, in.setter.Takes, v.Qualifier, in.setter.BeanNames()...)
		if in.skip = missing && v.Optional; in.skip {
			return nil
		}
		return err
	}
	in.resolved, err = r.resolveValue(p, in.property.Value)
	return err
}

func isImmutable(t reflect.Type) bool {
	return t.Kind() == reflect.String || t.Kind() >= reflect.Bool && t.Kind() <= reflect.Complex128
}

// setWithoutSetter follows a path, or reports the property that the type lacks.
func (r *request) setWithoutSetter(target reflect.Value, in *injection) error {
	if match.IsPath(in.property.Name) {
		return r.f.runtime.Write(r.ctx, target.Interface(), in.property.Name, in.resolved)
	}
	_, err := findSetter(r.f.runtime.TypeOf(target.Type()), in.property)
	return err
}

func (r *request) failProperty(p *plan, in *injection, err error) error {
	pos, what := in.property.Pos, wording.Part("property", in.property.Name)
	if pos == (beans.Position{}) {
		pos = p.definition().Pos
	}
	if source, _ := convert.Blamed(err); source == nil && in.setter == nil && !match.IsPath(in.property.Name) {
		return r.fail(pos, "", err) // the message names the property
	}
	secrets := secretValue(in.property.Name, in.resolved)
	if text, ok := in.property.Value.(beans.Text); ok && text.Secret {
		secrets = append(secrets, text.Value)
	} else if ok {
		secrets = append(secrets, secretValue(in.property.Name, text.Value)...)
	}
	return r.fail(pos, what, convert.Blame(in.property.Value, err), secrets...)
}
