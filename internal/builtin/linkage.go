package builtin

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// Member is a function, constant or variable of a package or of a class's package.
type Member struct {
	Owner, Name string
}

// Linkage is what the definition of a helper class names inside the text of its properties.
type Linkage struct {
	Classes []string
	Members []Member
	Beans   []string
}

// Needs returns the linkage of one definition, which is empty unless its class is a helper class.
// Of its inner beans it adds only what their names stand for. Text that still holds a placeholder or
// an expression names nothing.
func Needs(def *beans.Definition) Linkage { return NamedNeeds("", def) }

// NamedNeeds is Needs for a definition whose name is known. Without properties, a
// FieldRetrievingFactoryBean and a PropertyPathFactoryBean take that name as what to read.
func NamedNeeds(name string, def *beans.Definition) Linkage {
	var l Linkage
	if strings.HasPrefix(def.Class, springConfig) {
		l.addProperties(def)
		l.addName(name, def)
	}
	definition.Values(def, func(_ definition.Site, v beans.Value) bool {
		inner, isInner := v.(beans.Inner)
		if isInner && inner.Definition != nil {
			l.addName(inner.Name, inner.Definition)
		}
		return !isInner
	})
	return l
}

func (l *Linkage) addProperties(def *beans.Definition) {
	text := func(property string) string { return nameIn(PropertyOf(def, property)) }
	switch def.Class {
	case invokerClass, invokingFactoryClass:
		l.addMember(catalog.Split(text("staticMethod")))
		l.addMember(text("targetClass"), text("targetMethod"))
	case fieldClass:
		l.addMember(catalog.Split(text("staticField")))
		l.addMember(text("targetClass"), text("targetField"))
	case pathClass, objectFactoryClass, providerClass:
		l.addBean(text("targetBeanName"))
		l.addClass(text("resultType"))
	case listClass, setClass, mapClass:
		for _, property := range [...]string{"targetListClass", "targetSetClass", "targetMapClass"} {
			if class := text(property); !isJavaCollection(class) {
				l.addClass(class)
			}
		}
	case scopesClass:
		scopes, _ := PropertyOf(def, "scopes").(beans.Map)
		for _, entry := range scopes.Entries {
			l.addClass(nameIn(entry.Value))
		}
	}
}

func (l *Linkage) addName(name string, def *beans.Definition) {
	if isGenerated(name) || def.Abstract || def.Parent != "" {
		return
	}
	for _, property := range [...]string{"staticField", "targetClass", "targetObject", "targetBeanName"} {
		if PropertyOf(def, property) != nil {
			return
		}
	}
	switch def.Class {
	case fieldClass:
		l.addMember(catalog.Split(writtenName(name)))
	case pathClass:
		if bean, _, ok := strings.Cut(writtenName(name), "."); ok {
			l.addBean(bean)
		}
	}
}

func (l *Linkage) addMember(owner, name string) {
	if owner != "" && name != "" {
		l.Members = append(l.Members, Member{owner, name})
	}
}

func (l *Linkage) addBean(name string) {
	if name != "" {
		l.Beans = append(l.Beans, name)
	}
}

// addClass adds the class in a type's name, such as "[]*dao.Book".
func (l *Linkage) addClass(name string) {
	if name = strings.Trim(name, "[]*"); name != "" && !convert.IsWellKnown(name) {
		l.Classes = append(l.Classes, name)
	}
}

// PropertyOf returns the value that a definition gives a helper's property, or nil.
func PropertyOf(def *beans.Definition, property string) beans.Value {
	for _, p := range def.Properties {
		if strings.EqualFold(p.Name, property) {
			return p.Value
		}
	}
	return nil
}

// nameIn returns the name that a value spells, or "" if only running would tell.
func nameIn(value beans.Value) string {
	var name string
	switch v := value.(type) {
	case beans.Text:
		name = v.Value
	case beans.IDRef:
		name = v.Name
	}
	if strings.Contains(name, "${") || strings.Contains(name, "#{") {
		return ""
	}
	return squeeze(name)
}
