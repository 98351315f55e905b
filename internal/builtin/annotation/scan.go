package annotation

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/source/profile"
)

// scanElement is the Definition.Element of a component's definition.
const scanElement = "component-scan"

// Scan is what a <context:component-scan> asks for.
type Scan struct {
	BasePackages      []string
	UseDefaultFilters bool
	// A filter is written "type:expression".
	IncludeFilters, ExcludeFilters []string
	Lazy                           bool
}

// Component is a bean that a scan defines.
type Component struct {
	Name       string
	Definition *beans.Definition
}

// Classes lists the classes that the filters name.
func (s Scan) Classes() []string {
	var names []string
	for _, spec := range slices.Concat(s.IncludeFilters, s.ExcludeFilters) {
		if kind, expression := cutFilter(spec); kind == "assignable" {
			names = append(names, expression)
		}
	}
	return names
}

// Components returns the beans that the scan yields under the active profiles, by base package and
// then by class. The first catalog is scanned; filters find their classes in all. Definitions and
// errors are placed at pos. The error joins a *beans.Error for each mistake, and what could be
// found is returned all the same.
func (s Scan) Components(classes catalog.Stack, profiles []string, pos beans.Position) ([]Component, error) {
	chosen, problems := s.choose(classes)
	var components []Component
	for _, class := range chosen {
		mark := cmp.Or(class.Component, new(catalog.Component))
		active, err := profile.Matches(mark.Profile, profiles)
		if err != nil {
			problems = append(problems, locate.At(pos, "", "component "+class.Path(), err))
		}
		if active {
			components = append(components, s.component(class, mark, pos))
		}
	}
	for i, problem := range problems {
		problems[i] = locate.At(pos, "", scanElement, problem)
	}
	return components, errors.Join(problems...)
}

func (s Scan) choose(classes catalog.Stack) (chosen []*catalog.Class, problems []error) {
	include, problems := parseFilters(s.IncludeFilters, classes)
	exclude, more := parseFilters(s.ExcludeFilters, classes)
	problems = append(problems, more...)
	if s.UseDefaultFilters {
		include = append(include, isMarked)
	}
	if len(s.BasePackages) == 0 {
		problems = append(problems, mistake("there is no base package"))
	}
	registered := classes[0].Classes()
	slices.SortStableFunc(registered, func(a, b *catalog.Class) int { return strings.Compare(a.Path(), b.Path()) })
	seen := map[*catalog.Class]bool{}
	for _, base := range s.BasePackages {
		found, err := classesUnder(base, registered)
		found = slices.DeleteFunc(found, func(c candidate) bool { return !canBeBean(c) || !include.match(c) || exclude.match(c) })
		if err = cmp.Or(err, checkOneRoot(base, found)); err != nil {
			problems = append(problems, err)
			continue
		}
		for _, c := range found {
			if !seen[c.Class] {
				seen[c.Class], chosen = true, append(chosen, c.Class)
			}
		}
	}
	return chosen, problems
}

// canBeBean keeps a broad include filter from making beans of a package's interfaces and enums.
func canBeBean(c candidate) bool {
	return isMarked(c) || c.Type.Kind() == reflect.Struct || len(c.Constructors) > 0
}

func (s Scan) component(class *catalog.Class, mark *catalog.Component, pos beans.Position) Component {
	def := &beans.Definition{
		Class: class.Path(), Scope: mark.Scope, Lazy: mark.Lazy || s.Lazy, Primary: mark.Primary,
		Element: scanElement, Pos: pos,
	}
	if len(class.Constructors) > 0 {
		def.Autowire = beans.AutowireConstructor
	}
	typeName, _, _ := strings.Cut(class.Type.Name(), "[")
	return Component{cmp.Or(mark.Name, match.Decapitalize(typeName)), def}
}

// Define registers the components. One is left out if an earlier scan has defined it, or if
// anything but a scan has taken its name. The error joins a *beans.Error for each name that two
// components share.
func Define(registry beans.DefinitionRegistry, components []Component) error {
	var problems []error
	for _, c := range components {
		var err error
		switch old := registry.Definition(c.Name); {
		case !registry.IsNameInUse(c.Name):
			err = registry.RegisterDefinition(c.Name, c.Definition)
		case old != nil && old.Element == scanElement && old.Class != c.Definition.Class:
			err = mistake("the components %s and %s are both named %q", old.Class, c.Definition.Class, c.Name).
				Hint("give one of them a name of its own: " + directive + " name=...")
		}
		if err != nil {
			problems = append(problems, locate.At(c.Definition.Pos, "", scanElement, err))
		}
	}
	return errors.Join(problems...)
}
