package annotation

import (
	"context"
	"errors"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Scanner is the registry post-processor that defines the components. Its properties are the fields
// of Scan.
type Scanner struct {
	Scan
	factoryHolder
	name string
}

var _ interface {
	beans.NameAware
	beans.FactoryAware
	beans.PriorityOrdered
	beans.RegistryPostProcessor
} = (*Scanner)(nil)

func newScanner() *Scanner { return &Scanner{Scan: Scan{UseDefaultFilters: true}} }

// SetBeanName implements beans.NameAware.
func (s *Scanner) SetBeanName(name string) { s.name = name }

// BeanHasPriority implements beans.PriorityOrdered. Spring scans while it reads the file, so every
// other post-processor sees the components.
func (*Scanner) BeanHasPriority() {}

// BeanOrder implements beans.Ordered.
func (*Scanner) BeanOrder() int { return -1 << 31 }

// PostProcessRegistry implements beans.RegistryPostProcessor.
func (s *Scanner) PostProcessRegistry(_ context.Context, registry beans.DefinitionRegistry) error {
	var pos beans.Position
	if def := registry.Definition(s.name); def != nil {
		pos = def.Pos
	}
	scan, err := s.resolved(s.factory.ResolvePlaceholders, pos)
	if err != nil {
		return err
	}
	types := s.factory.Types()
	if types == nil {
		types = beans.NewTypeRegistry()
	}
	components, err := scan.Components(catalog.Stack{(*catalog.Catalog)(types)}, s.factory.Environment().ActiveProfiles(), pos)
	return errors.Join(err, Define(registry, components))
}

// ScanOf reads the settings off a definition of ScannerClass, without building it. Resolve replaces
// placeholders; a scan runs before any configurer, so it should know the environment alone. The
// error is a *beans.Error, and the settings that could be read are returned all the same.
func ScanOf(def *beans.Definition, resolve func(beans.Text) (beans.Text, error)) (Scan, error) {
	s := newScanner().Scan
	for _, p := range def.Properties {
		texts := textsOf(p.Value)
		isTrue := false
		if len(texts) == 1 {
			isTrue, _ = convert.ParseBool(strings.TrimSpace(texts[0])) // building the scanner reports a wrong word
		}
		switch catalog.Capitalize(p.Name) {
		case "BasePackages":
			s.BasePackages = texts
		case "IncludeFilters":
			s.IncludeFilters = texts
		case "ExcludeFilters":
			s.ExcludeFilters = texts
		case "UseDefaultFilters":
			s.UseDefaultFilters = isTrue
		case "Lazy":
			s.Lazy = isTrue
		}
	}
	return s.resolved(resolve, def.Pos)
}

func textsOf(value beans.Value) []string {
	var texts []string
	switch v := value.(type) {
	case beans.Text:
		texts = append(texts, v.Value)
	case beans.List:
		for _, item := range v.Items {
			texts = append(texts, textsOf(item)...)
		}
	}
	return texts
}

// resolved replaces placeholders, and splits the lists of base packages that they may stand for.
func (s Scan) resolved(resolve func(beans.Text) (beans.Text, error), pos beans.Position) (Scan, error) {
	var first error
	each := func(texts []string) (all []string) {
		for _, text := range texts {
			if resolved, err := resolve(beans.Text{Value: text, Pos: pos}); err == nil {
				all = append(all, resolved.Value)
			} else if first == nil {
				first = locate.At(pos, "", scanElement, err)
			}
		}
		return all
	}
	s.BasePackages = placeholder.SplitNames(strings.Join(each(s.BasePackages), ","))
	s.IncludeFilters, s.ExcludeFilters = each(s.IncludeFilters), each(s.ExcludeFilters)
	return s, first
}
