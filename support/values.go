package support

import (
	"reflect"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/wording"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// resolveValue builds what a value stands for. Collections come back as convert.List and
// convert.Map, to be converted once their target is known.
func (r *request) resolveValue(p *plan, value beans.Value) (resolved any, err error) {
	switch v := value.(type) {
	case nil, beans.Null:
	case beans.Text:
		resolved, err = r.resolveText(p, v)
	case beans.Ref:
		resolved, err = r.resolveRef(p, v)
	case beans.IDRef:
		resolved, err = r.resolveIDRef(p, v)
	case beans.Inner:
		resolved, err = r.resolveInner(p, v)
	case beans.List:
		resolved, err = r.resolveList(p, v)
	case beans.Map:
		resolved, err = r.resolveMap(p, v)
	case beans.BoundMethod:
		resolved, err = r.resolveMethod(p, v)
	case beans.Object:
		resolved = v.Value
	case beans.Autowired:
		err = fault.New(beans.ErrBadDefinition, "an Autowired value must be the whole value of a property that exists")
	default:
		return nil, fault.New(beans.ErrBadDefinition, "%T is not a kind of value", value)
	}
	return resolved, convert.Blame(value, err)
}

func isPlainText(text beans.Text) bool { return text.Type == "" && !expr.Has(text.Value) }

func (r *request) resolveText(p *plan, text beans.Text) (any, error) {
	value, err := r.evaluate(p, text.Value, text.Secret)
	if err != nil || text.Type == "" {
		return value, err
	}
	t, err := r.f.runtime.TypeNamed(text.Type)
	if err != nil {
		return nil, err
	}
	return r.f.runtime.Convert(value, t)
}

// evaluate returns text without #{...} as it is.
func (r *request) evaluate(p *plan, text string, secret bool) (any, error) {
	if !expr.Has(text) {
		return text, nil
	}
	template, err := r.f.templates.Get(text, func() (*expr.Template, error) { return expr.Parse(text) })
	if err != nil {
		return nil, err
	}
	return template.Eval(r.ctx, r.expressionHost(p, text, secret))
}

// evaluateName is evaluate for the name of a bean.
func (r *request) evaluateName(p *plan, name string) (string, error) {
	if !expr.Has(name) {
		return name, nil
	}
	value, err := r.evaluate(p, name, isSecretName(p.definition(), name))
	if err == nil {
		value, err = r.f.runtime.Convert(value, reflect.TypeFor[string]())
	}
	name, _ = value.(string)
	return name, err
}

func isSecretName(def *beans.Definition, name string) bool {
	return slices.Contains(placeholder.SecretNames(def), name)
}

func (r *request) expressionHost(p *plan, text string, secret bool) expr.Host {
	return expr.Host{
		Runtime:     r.f.runtime,
		Environment: r.f.environment,
		Secret:      secret,
		Conceal:     func(secrets []string) { r.f.results.Add(text, secrets) },
		BeanNames:   r.f.knownNames,
		Absence:     r.f.host.Profiles.Hints,
		HasBean:     r.f.ContainsBean,
		Bean:        func(name string) (any, error) { return r.useAfresh(p, r.f.refer(name)) },
		Warn:        func(problem error) { r.warn(p, problem) },
	}
}

func (r *request) resolveIDRef(p *plan, ref beans.IDRef) (string, error) {
	name, err := r.evaluateName(p, ref.Name)
	if err == nil && !r.f.ContainsBean(name) {
		err = r.f.noSuchBean(name)
	}
	return name, err
}

// locate returns the factory in which a reference is looked up, and the name there.
func (r *request) locate(p *plan, ref beans.Ref) (*Factory, reference, error) {
	name, err := r.evaluateName(p, ref.Name)
	if err != nil {
		return nil, reference{}, err
	}
	f := r.f
	if ref.Parent {
		if f = f.parent; f == nil {
			return nil, reference{}, wording.NoParent(name)
		}
	}
	return f, f.refer(name), nil
}

func (r *request) resolveRef(p *plan, ref beans.Ref) (any, error) {
	f, name, err := r.locate(p, ref)
	switch {
	case err != nil:
		return nil, err
	case f != r.f:
		return r.getFrom(f, name, nil)
	default:
		return r.use(p, name)
	}
}

// use gets a bean that p's definition names, and records that p depends on it.
func (r *request) use(p *plan, ref reference) (any, error) {
	bean, err := r.getBean(ref, nil)
	if err == nil {
		r.recordUse(p, ref)
	}
	return bean, err
}

// useAfresh is use for a bean that another instance of the same plan may not need.
func (r *request) useAfresh(p *plan, ref reference) (any, error) {
	bean, err := r.getBean(ref, nil)
	if err == nil {
		r.f.recordReference(p.entry, ref)
	}
	return bean, err
}

// resolveInner adds to an inner bean's own failure where the bean stands.
func (r *request) resolveInner(holder *plan, inner beans.Inner) (any, error) {
	bean, err := r.buildInner(holder, inner)
	placed, ok := err.(*beans.Error) //nolint:errorlint // only the outermost is shown
	if !ok || inner.Definition == nil || placed.Bean != r.f.innerEntry(holder.entry, inner).name {
		return bean, err
	}
	steps := []wording.Holding{{Inner: inner.Definition, Holder: holder.definition()}}
	for ; holder.holder != nil; holder = holder.holder {
		steps = append(steps, wording.Holding{Inner: holder.entry.definition.Load(), Holder: holder.holder.definition()})
	}
	return nil, wording.WithHint(placed, wording.HeldBy(steps, holder.entry.name))
}

func (r *request) buildInner(holder *plan, inner beans.Inner) (any, error) {
	p, err := r.f.innerPlan(holder, inner)
	if err != nil {
		return nil, err
	}
	r.f.graph.AddInner(holder.entry, p.entry)
	instance, err := r.build(p, nil)
	if err != nil {
		return nil, err
	}
	if len(p.definition().DependsOn) > 0 {
		r.f.graph.AddInner(holder.entry, p.entry) // again, as in buildDependsOn
	}
	return r.objectFor(p.entry, instance, false)
}

func (r *request) resolveMethod(p *plan, method beans.BoundMethod) (any, error) {
	bean, err := r.use(p, r.f.refer(method.Bean))
	if err != nil {
		return nil, err
	}
	bound, err := r.f.runtime.BoundMethod(bean, method.Method)
	if err != nil {
		return nil, err
	}
	return bound.Value.Interface(), nil
}

func (r *request) resolveList(p *plan, list beans.List) (convert.List, error) {
	resolved := convert.List{Items: make([]convert.Item, 0, len(list.Items))}
	var members convert.Set
	for _, source := range list.Items {
		if ref, ok := source.(beans.Ref); ok && list.Kind == beans.KindSet && !members.Add(beans.Ref{Name: ref.Name, Parent: ref.Parent}) {
			continue
		}
		item, err := r.resolveItem(p, source, list.ValueType)
		if err != nil {
			return resolved, err
		}
		if list.Kind != beans.KindSet || members.Add(item.Value) {
			resolved.Items = append(resolved.Items, item)
		}
	}
	return resolved, nil
}

func (r *request) resolveMap(p *plan, m beans.Map) (convert.Map, error) {
	resolved := convert.Map{Pairs: make([]convert.Pair, len(m.Entries)), Props: m.Props}
	for i, entry := range m.Entries {
		var err error
		pair := &resolved.Pairs[i]
		if pair.Key, err = r.resolveItem(p, entry.Key, m.KeyType); err == nil {
			pair.Value, err = r.resolveItem(p, entry.Value, m.ValueType)
		}
		if err != nil {
			return resolved, err
		}
	}
	return resolved, nil
}

// resolveItem gives text without a type of its own that of its collection.
func (r *request) resolveItem(p *plan, source beans.Value, itemType string) (convert.Item, error) {
	if text, ok := source.(beans.Text); ok && text.Type == "" && itemType != "" {
		text.Type = itemType
		source = text
	}
	value, err := r.resolveValue(p, source)
	return convert.Item{Value: value, Source: source}, err
}
