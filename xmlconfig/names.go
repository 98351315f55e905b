package xmlconfig

import (
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// nameSeparators part the names in the name and depends-on attributes.
const nameSeparators = ",; "

// split returns the trimmed parts of text that are not empty.
func split(text, separators string) []string {
	var parts []string
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if part = trim(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}

// trim removes only what XML counts as white space, as Java's trim does.
func trim(text string) string {
	if text == "" || text[0] > ' ' && text[len(text)-1] > ' ' {
		return text // as most are, and Trim would first make a set of its characters
	}
	return strings.Trim(text, " \t\r\n")
}

// names returns a <bean>'s name, or "", and its aliases.
func (e Element) names() (name string, aliases []string) {
	if list, ok := e.Attribute("name"); ok {
		aliases = split(list, nameSeparators)
	}
	switch id := e.attr("id"); {
	case trim(id) != "":
		return id, aliases
	case len(aliases) > 0:
		return aliases[0], aliases[1:]
	}
	return "", nil
}

// claim reserves a bean's names in its <beans> element. It returns whether the name was free, and the
// aliases that were.
func (e Element) claim(name string, aliases []string) (free bool, freeAliases []string) {
	taken := func(name string) bool {
		line, used := e.block.names[name]
		if used {
			e.Report(badDefinition("the name %q is already used in this <beans> element, on line %d", name, line))
		}
		return used
	}
	free, freeAliases = !taken(name), slices.DeleteFunc(aliases, taken)
	line := e.node.Start().Line
	if free {
		e.block.names[name] = line
	}
	for _, alias := range freeAliases {
		e.block.names[alias] = line
	}
	return free, freeAliases
}

func nameless() *fault.Problem {
	return badDefinition(`a bean without a name needs a "class", a "parent" or a "factory-bean"`)
}

// generateName returns the first of stem#0, stem#1, ... that no definition has.
func (r *reading) generateName(stem string) string {
	for n := r.counters[stem]; ; n++ {
		if name := stem + "#" + strconv.Itoa(n); r.registry.Definition(name) == nil {
			r.counters[stem] = n
			return name
		}
	}
}

// Register adds a definition to the registry, with its aliases. An empty name is generated from the
// class, as "class#0". Register gives the definition this element's position and name, unless it has
// its own, and reports a failure as an error at this element.
func (e Element) Register(name string, def *beans.Definition, aliases ...string) {
	if def == nil {
		e.Report(badDefinition("the handler of <%s> registered no definition", e.node.FullName()))
		return
	}
	e.stamp(def)
	if name == "" {
		stem := definition.NameStem(def)
		if stem == "" {
			e.Report(nameless())
			return
		}
		name = e.block.generateName(stem)
	}
	e.register(name, def, aliases)
}

// stamp marks a definition as made by this element of another namespace.
func (e Element) stamp(def *beans.Definition) {
	if def.Pos == (beans.Position{}) {
		def.Pos = e.Position()
	}
	if def.Element == "" && !e.inBeans() {
		def.Element = e.Name()
	}
}

func (e Element) register(name string, def *beans.Definition, aliases []string) {
	b := e.block
	if b.inactive {
		for _, omitted := range append([]string{name}, aliases...) {
			b.usage().Omit(omitted, b.unmet, def.Pos)
		}
		return
	}
	e.bean = name
	var old *beans.Definition
	if b.warn != nil {
		old = b.registry.Definition(name)
	}
	if err := b.registry.RegisterDefinition(name, def); err != nil {
		e.Report(err)
	} else if old != nil && old.Pos != def.Pos { // a file that is read twice has a warning of its own
		e.warn(badDefinition("overrides the definition%s", placeOf(old)))
	}
	for _, alias := range aliases {
		e.registerAlias(name, alias)
	}
}

func (e Element) alias() {
	e.checkEmpty("name", "alias")
	name, hasName := e.required("name")
	alias, hasAlias := e.required("alias")
	if hasName && hasAlias {
		e.registerAlias(name, alias)
	}
}

func (e Element) registerAlias(name, alias string) {
	b := e.block
	if b.inactive {
		b.usage().Omit(alias, b.unmet, e.Position())
		return
	}
	if err := b.registry.RegisterAlias(name, alias); err != nil {
		e.Report(err)
	} else if b.warn != nil && alias != name {
		if hidden := b.registry.Definition(alias); hidden != nil {
			e.warn(badDefinition("the alias %q for %q hides the bean of that name%s", alias, name, placeOf(hidden)))
		}
	}
}

func placeOf(def *beans.Definition) string {
	if def.Pos == (beans.Position{}) {
		return ""
	}
	return " at " + def.Pos.String()
}
