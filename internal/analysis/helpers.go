package analysis

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// The built-in classes of which the check knows more than their types tell.
const (
	listHelper       = "ListFactoryBean"
	setHelper        = "SetFactoryBean"
	mapHelper        = "MapFactoryBean"
	propertiesHelper = "PropertiesFactoryBean"
	fieldHelper      = "FieldRetrievingFactoryBean"
	pathHelper       = "PropertyPathFactoryBean"
	invokingHelper   = "MethodInvokingFactoryBean"
	invokerHelper    = "MethodInvokingBean"
	providerHelper   = "ProviderCreatingFactoryBean"
	objectsHelper    = "ObjectFactoryCreatingFactoryBean"
	scopesHelper     = "CustomScopeConfigurer"
)

func linkageOf(b *bean) builtin.Linkage {
	if b.holder != nil {
		return builtin.Needs(b.def) // its holder's covers its name
	}
	return builtin.NamedNeeds(b.Name, b.def)
}

// productType returns the type of a built-in FactoryBean's product, or nil.
func (c *analyzer) productType(b *bean) typedesc.Type {
	switch helper := c.helperOf(b); helper {
	case listHelper, setHelper, mapHelper:
		return c.collectionType(b, helper)
	case propertiesHelper:
		return typedesc.For[map[string]string]()
	case providerHelper, objectsHelper:
		return typedesc.For[func() (any, error)]()
	case fieldHelper, invokingHelper:
		return c.memberType(b, helper)
	default:
		return c.proxyType(b)
	}
}

func (c *analyzer) collectionType(b *bean, helper string) typedesc.Type {
	class, _ := builtin.PropertyOf(b.def, "target"+strings.TrimSuffix(helper, "FactoryBean")+"Class").(beans.Text)
	switch name := strings.TrimSpace(class.Value); {
	case name != "" && !strings.HasPrefix(name, "java.util."):
		if t, err := c.rules.TypeNamed(name); err == nil && !strings.Contains(name, "[]") {
			return t
		}
		return nil
	case helper != mapHelper:
		return typedesc.For[[]any]()
	case name == "java.util.Properties":
		return typedesc.For[map[string]string]()
	}
	source, isMap := builtin.PropertyOf(b.def, "sourceMap").(beans.Map)
	if !isMap || source.KeyType != "" || slices.ContainsFunc(source.Entries, func(e beans.Entry) bool { return !isPlain(e.Key) }) {
		return nil // it depends on the keys
	}
	return typedesc.For[map[string]any]()
}

func isPlain(v beans.Value) bool {
	text, ok := v.(beans.Text)
	return ok && text.Type == "" && !expr.Has(text.Value)
}

func (c *analyzer) memberType(b *bean, helper string) typedesc.Type {
	members := linkageOf(b).Members
	if len(members) != 1 || builtin.PropertyOf(b.def, "targetObject") != nil {
		return nil
	}
	if helper == fieldHelper {
		symbol, _ := c.Classes.Symbol(members[0].Owner, members[0].Name)
		return symbol.Type
	}
	funcs, err := c.Classes.Funcs(members[0].Owner, members[0].Name)
	if err != nil {
		return nil
	}
	makers, _ := match.Factories(funcs...)
	return makers.Result()
}

func (m *creation) holdsContents(property string) bool {
	helper := m.helperOf(m.b)
	return (helper == listHelper || helper == setHelper || helper == mapHelper) && strings.HasPrefix(property, "source")
}

// checkHelper looks up what a built-in class names inside the text of its properties.
func (m *creation) checkHelper() {
	b, linkage := m.b, linkageOf(m.b)
	r := m.part(definition.ByProperty, b.raw.Pos, "")
	r.deferred = !strings.HasSuffix(b.def.Class, "."+pathHelper) // a provider fetches its bean later
	for _, name := range linkage.Beans {
		r.use(name)
	}
	if !m.typed() {
		return
	}
	for _, class := range linkage.Classes {
		r.typeNamed(class)
	}
	helper := m.helperOf(b)
	for _, member := range linkage.Members {
		_, err := m.Classes.Symbol(member.Owner, member.Name)
		if helper == invokerHelper || helper == invokingHelper {
			_, err = m.Classes.Funcs(member.Owner, member.Name)
		}
		m.report(r.about(member.Name), err)
	}
	switch helper {
	case invokerHelper, invokingHelper:
		m.checkTarget("targetMethod", func(t typedesc.Type, name string) (err error) { _, err = m.method(t, name); return err })
	case pathHelper:
		m.checkTarget("propertyPath", m.readable)
	case fieldHelper:
		m.checkTarget("targetField", m.readable)
	case propertiesHelper:
		m.loadProperties()
	}
}

func (m *creation) readable(t typedesc.Type, path string) error {
	_, err := match.PathType(m.rules, m.shapeOf, t, path, false)
	return err
}

// checkTarget looks the text of a property up on the bean that a helper is aimed at.
func (m *creation) checkTarget(property string, find func(t typedesc.Type, name string) error) {
	def := m.b.def
	object, _ := builtin.PropertyOf(def, "targetObject").(beans.Ref)
	name, _ := builtin.PropertyOf(def, "targetBeanName").(beans.Text)
	member, _ := builtin.PropertyOf(def, property).(beans.Text)
	if t := m.valueOfName(object.Name + name.Value).Type; t != nil && member.Value != "" && isPlain(member) && !m.isOpen(member.Value) {
		m.report(m.b.at(member.Pos, `property "`+property+`"`), find(t, strings.TrimSpace(member.Value)))
	}
}

// loadProperties reads the files of a PropertiesFactoryBean that is given nothing but text.
func (m *creation) loadProperties() {
	def := &beans.Definition{Class: m.b.def.Class, Properties: m.b.def.Properties, Pos: m.b.def.Pos}
	plain := true
	definition.Values(def, func(_ definition.Site, v beans.Value) bool {
		switch v := v.(type) {
		case beans.List, beans.Map:
		case beans.Text:
			plain = plain && isPlain(v) && !m.isOpen(v.Value) && !m.Keeps(v.Value)
		default:
			plain = false
		}
		return plain
	})
	if !plain {
		return
	}
	// The helper places its errors by its own definition, which may be an inner bean's.
	alone := builtin.NewSandbox(new(definition.Registry), m.Environment(), m.Classpath())
	if alone.RegisterDefinition(m.b.Name, def) != nil {
		return
	}
	for _, failure := range locate.Split(alone.Try(m.ctx, m.b.Name, def)) {
		if !failure.Is(beans.ErrNoSuchProperty) && !failure.Is(beans.ErrConversion) { // those are reported as for any bean
			m.add(m.KeepValues && failure.Is(beans.ErrNoSuchResource), failure)
		}
	}
}
