package builtin

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

// errNotInert is the failure for what a sandbox does not build. An inert bean is plain data, or a
// built-in class that is given nothing else.
var errNotInert = errors.New("building it may run the user's code")

// Try builds the bean of a definition if that is inert, and returns its failure.
func (s *Sandbox) Try(ctx context.Context, name string, def *beans.Definition) error {
	_, err := s.newBuilder(ctx).attempt(name, def)
	return err
}

// builder builds one inert bean and those that it names, each once. It autowires nothing: that could
// reach any other bean.
type builder struct {
	*Sandbox
	ctx      context.Context
	runtime  *dynamic.Runtime
	built    map[*beans.Definition]any // nil while it is being built
	results  wording.Results
	refused  bool // errNotInert has been returned, however it was wrapped since
	computed bool // an expression has asked the environment, or a file has been read
}

func (s *Sandbox) newBuilder(ctx context.Context) *builder {
	return &builder{Sandbox: s, ctx: ctx, runtime: dynamic.New(StackIn(nil, s.environment)), built: map[*beans.Definition]any{}}
}

// attempt returns nil, nil for a bean that is not inert.
func (b *builder) attempt(name string, def *beans.Definition) (any, error) {
	bean, err := b.instance(name, def)
	if b.refused {
		return nil, nil
	}
	return bean, err
}

func (b *builder) refuse() (any, error) {
	b.refused = true
	return nil, errNotInert
}

func (b *builder) get(name string) (any, error) {
	canonical := b.CanonicalName(name)
	def := b.Definition(canonical)
	if def == nil {
		return b.refuse()
	}
	return b.object(canonical, def, strings.HasPrefix(name, "&"))
}

func (b *builder) object(name string, def *beans.Definition, wantsFactory bool) (any, error) {
	bean, err := b.instance(name, def)
	if factory, ok := bean.(beans.FactoryBean); ok && !wantsFactory {
		if bean, err = factory.GetObject(b.ctx); err != nil {
			err = b.fail(def, name, def.Pos, "GetObject", err)
		}
	}
	return bean, err
}

func isInertClass(name string) bool {
	switch name {
	case sourcesConfigurerClass, legacyConfigurerClass, overrideClass, listClass, setClass, mapClass, propertiesClass, fieldClass:
		return true
	default:
		return strings.HasPrefix(name, "java.")
	}
}

func (b *builder) instance(name string, written *beans.Definition) (any, error) {
	if bean, seen := b.built[written]; bean != nil {
		return bean, nil
	} else if seen {
		return b.refuse()
	}
	b.built[written] = nil
	def, err := definition.Inherit(b, name, written)
	if err != nil || def.Abstract || def.Supplier != nil || def.FactoryBean+def.FactoryMethod != "" || !isInertClass(def.Class) {
		return b.refuse()
	}
	makers, err := match.MakersOf(b.runtime.Rules.Classes, def)
	if err != nil {
		return b.refuse()
	}
	for _, needed := range def.DependsOn {
		if _, err := b.get(needed); err != nil {
			return nil, err
		}
	}
	bean, err := b.call(def, name, def.Pos, makers, def.Args)
	if err == nil {
		bean = dynamic.Instance(bean)
		err = b.populate(def, name, bean)
	}
	if err == nil {
		err = b.initialize(def, name, bean)
	}
	if err != nil {
		return nil, err
	}
	b.built[written] = bean
	return bean, nil
}

func (b *builder) call(def *beans.Definition, name string, pos beans.Position, makers match.Makers, args []beans.Arg) (result any, err error) {
	values := make([]any, len(args))
	for i, arg := range args {
		if values[i], err = b.resolve(arg.Value); err != nil {
			return nil, b.fail(def, name, arg.Pos, "argument "+strconv.Itoa(i+1), err)
		}
	}
	rules := b.runtime.Rules
	choice, err := match.Call[any]{Rules: rules, Supplier: dynamic.Values{Rules: rules}, Args: args, Values: values}.Choose(makers)
	if err != nil {
		return nil, b.fail(def, name, pos, "", err)
	}
	result, err = dynamic.Invoke(b.ctx, choice.Func, choice.Values, choice.Packed)
	return result, b.fail(def, name, pos, choice.Func.Name, err)
}

func (b *builder) populate(def *beans.Definition, name string, bean any) error {
	for _, p := range def.Properties {
		what := wording.Part("property", p.Name)
		value, err := b.resolve(p.Value)
		if err == nil {
			if err = b.runtime.Write(b.ctx, bean, p.Name, value); errors.Is(err, beans.ErrNoSuchProperty) && !match.IsPath(p.Name) {
				return b.fail(def, name, p.Pos, "", err) // the message names the property
			}
		}
		if err != nil {
			return b.fail(def, name, p.Pos, what, convert.Blame(p.Value, err))
		}
	}
	for _, call := range def.Calls {
		method, err := b.runtime.BoundMethod(bean, call.Method)
		if err != nil {
			_, err = b.refuse()
			return err
		}
		if _, err := b.call(def, name, call.Pos, match.Makers{Funcs: []*catalog.Func{method}, Kind: beans.ErrNoSuchMethod}, match.InOrder(call.Args)); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) initialize(def *beans.Definition, name string, bean any) error {
	if h, ok := bean.(interface{ moveIn(string, container) }); ok {
		h.moveIn(name, b.Sandbox)
	}
	if loader, ok := bean.(*propertiesFactory); ok && (loader.Location != nil || loader.Locations != nil) || def.Class == fieldClass {
		b.computed = true
	}
	if initializer, ok := bean.(beans.Initializer); ok {
		return b.fail(def, name, def.Pos, match.AfterPropertiesSet, initializer.AfterPropertiesSet(b.ctx))
	}
	return nil
}

// fail places an error as a factory would. It returns nil for nil.
func (b *builder) fail(def *beans.Definition, name string, pos beans.Position, what string, err error) error {
	if err == nil {
		return nil
	}
	placed := match.Place(cmp.Or(pos, def.Pos), name, what, err, b.ContainsBean)
	var secrets wording.Secrets
	for other := range b.built {
		secrets.Add(other)
	}
	secrets.Add(def)
	secrets.Scrub(placed, b.results.All()...)
	return placed
}

func (b *builder) resolve(value beans.Value) (resolved any, err error) {
	switch v := value.(type) {
	case nil, beans.Null:
	case beans.Text:
		resolved, err = b.text(v)
	case beans.IDRef:
		if resolved = v.Name; !b.ContainsBean(v.Name) {
			return b.refuse()
		}
	case beans.Ref:
		if v.Parent {
			return b.refuse()
		}
		resolved, err = b.get(v.Name)
	case beans.Inner:
		if v.Definition == nil {
			return b.refuse()
		}
		resolved, err = b.object(wording.InnerStem(v)+"#", v.Definition, false)
	case beans.List:
		var list convert.List // a set may keep its repeats: a file that is read twice says the same
		list.Items, err = b.items(v.ValueType, v.Items...)
		resolved = list
	case beans.Map:
		resolved, err = b.pairs(v)
	default:
		return b.refuse()
	}
	return resolved, convert.Blame(value, err)
}

// items gives text without a type of its own that of its collection.
func (b *builder) items(itemType string, sources ...beans.Value) (items []convert.Item, _ error) {
	for _, source := range sources {
		if text, ok := source.(beans.Text); ok && text.Type == "" {
			text.Type = itemType
			source = text
		}
		value, err := b.resolve(source)
		if err != nil {
			return nil, err
		}
		items = append(items, convert.Item{Value: value, Source: source})
	}
	return items, nil
}

func (b *builder) pairs(m beans.Map) (convert.Map, error) {
	table := convert.Map{Props: m.Props}
	for _, entry := range m.Entries {
		key, keyErr := b.items(m.KeyType, entry.Key)
		value, err := b.items(m.ValueType, entry.Value)
		if err = cmp.Or(keyErr, err); err != nil {
			return table, err
		}
		table.Pairs = append(table.Pairs, convert.Pair{Key: key[0], Value: value[0]})
	}
	return table, nil
}

func (b *builder) text(text beans.Text) (value any, err error) {
	if value = text.Value; expr.Has(text.Value) {
		value, err = b.evaluate(text)
	}
	if err != nil || text.Type == "" {
		return value, err
	}
	t, err := b.runtime.TypeNamed(text.Type)
	if err != nil || !convert.IsWellKnown(text.Type) {
		return b.refuse()
	}
	return b.runtime.Convert(value, t)
}

func (b *builder) evaluate(text beans.Text) (any, error) {
	template, err := expr.Parse(text.Value)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(template.Members(), func(m expr.Member) bool { return m.Owner+"." != systemPrefix && m.Owner+"." != mathPrefix }) {
		return b.refuse()
	}
	b.computed = b.computed || !template.Constant()
	return template.Eval(b.ctx, expr.Host{
		Runtime: b.runtime, Environment: b.environment, Secret: text.Secret,
		Conceal:   func(secrets []string) { b.results.Add(text.Value, secrets) },
		BeanNames: b.DefinitionNames, HasBean: b.ContainsBean, Bean: b.get,
	})
}
