package xmlconfig

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
)

var beanAttributes = []string{
	"id", "class", "name", "parent", "scope", "init-method", "destroy-method", "abstract", "lazy-init", "autowire",
	"depends-on", "autowire-candidate", "primary", "factory-method", "factory-bean", "singleton", "dependency-check",
}

func (e Element) topLevelBean() {
	e.bean, _ = e.names()
	e.checkPlainAttributes(beanAttributes)
	name, aliases := e.names() // anew, since a misspelt "id" has been put right
	e.bean = name
	def := e.beanHead(name)

	free := true
	if name != "" {
		free, aliases = e.claim(name, aliases)
	} else if stem := definition.NameStem(def); stem == "" {
		e.reportNameless()
		free = false
	} else {
		e.bean = e.block.generateName(stem)
		if def.Class != "" && !e.block.registry.IsNameInUse(def.Class) {
			aliases = []string{def.Class}
		}
	}

	e.beanBody(def)
	if free {
		e.register(e.bean, e.behindScopedProxy(e.bean, def), aliases)
		return
	}
	for _, alias := range aliases {
		e.registerAlias(name, alias)
	}
}

func (e Element) innerBean() beans.Value {
	e.checkPlainAttributes(beanAttributes)
	name, _ := e.names()
	def := e.beanHead(name)
	e.beanBody(def)
	if name == "" && definition.NameStem(def) == "" {
		e.reportNameless()
		return nil
	}
	return beans.Inner{Name: name, Definition: e.behindScopedProxy("", def)}
}

// reportNameless passes over an element that is a <bean> only by suggestion.
func (e Element) reportNameless() {
	if !e.node.Renamed() {
		e.Report(nameless())
	}
}

// beanHead returns the definition that a <bean>'s own attributes describe.
func (e Element) beanHead(name string) *beans.Definition {
	defaults := &e.block.defaults
	def := e.block.definitions.New()
	*def = beans.Definition{
		Class:                trim(e.attr("class")),
		Parent:               e.attr("parent"),
		Scope:                e.scope(),
		FactoryBean:          e.attr("factory-bean"),
		FactoryMethod:        e.attr("factory-method"),
		Init:                 e.callback("init-method", defaults.init),
		Destroy:              e.callback("destroy-method", defaults.destroy),
		Pos:                  e.Position(),
		Autowire:             e.autowire("autowire", defaults.autowire),
		DependencyCheck:      e.dependencyCheck("dependency-check", defaults.dependencyCheck),
		Abstract:             e.flag("abstract", false),
		Lazy:                 e.flagOrDefault("lazy-init", defaults.lazy),
		Primary:              e.flag("primary", false),
		NotAutowireCandidate: !e.flagOrDefault("autowire-candidate", defaults.isCandidate(name)),
	}
	if names, ok := e.Attribute("depends-on"); ok {
		def.DependsOn = split(names, nameSeparators)
	}
	return def
}

// scope gives an inner bean that names none the scope of its holder.
func (e Element) scope() string {
	scope, named := e.Attribute("scope")
	switch {
	case named && e.has("singleton"):
		e.invalid(badDefinition(`a bean takes "scope" or the older "singleton", not both`))
	case e.has("singleton") && e.flag("singleton", true):
		return beans.ScopeSingleton
	case e.has("singleton"):
		return beans.ScopePrototype
	case !named && e.holder != nil:
		return e.holder.Scope
	}
	return scope
}

func (e Element) callback(attribute string, fallback beans.Callback) beans.Callback {
	if name, ok := e.Attribute(attribute); ok {
		return beans.Callback{Name: name, None: name == ""}
	}
	return fallback
}

// beanBody reads a <bean>'s children, and then lets other namespaces decorate it.
func (e Element) beanBody(def *beans.Definition) {
	e.holder = def
	e.checkNoText()
	members := newMembers(def, e)
	decorated := false
	for child := range e.children {
		if !child.inBeans() {
			decorated = true
			continue
		}
		members.read(e.expect(child, "property", "constructor-arg", "description", "meta", "qualifier", "lookup-method", "replaced-method"), child)
	}
	e.decorateByAttributes(def)
	if decorated {
		e.decorateByElements(def)
	}
}
