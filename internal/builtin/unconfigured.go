package builtin

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Unconfigured warns of placeholders that no configurer will replace, once for each file.
func Unconfigured(registry beans.DefinitionRegistry) []*beans.Error {
	var (
		warnings []*beans.Error
		bean     string
	)
	warned := map[string]bool{}
	find := placeholder.Rewriter(func(site placeholder.Site, text beans.Text) (beans.Text, bool) {
		// Locations are resolved from the environment, with or without a configurer.
		if placeholder.Has(text.Value) && !warned[text.Pos.File] && !isLocation(registry.Definition(bean), site) {
			warned[text.Pos.File] = true
			problem := fault.New(fault.ErrPlaceholder, "${...} stays as it is written, because no placeholder configurer is defined").
				Hint(`add <context:property-placeholder/>, with location="classpath:app.properties" if the values are in a file`)
			warnings = append(warnings, locate.At(text.Pos, bean, site.String(), problem))
		}
		return text, false
	})
	for _, bean = range registry.DefinitionNames() {
		def := registry.Definition(bean)
		if def == nil {
			continue
		}
		// Projects register configurers of their own under such names too.
		if strings.HasSuffix(def.Class, "PlaceholderConfigurer") {
			return nil
		}
		find.Definition(def)
	}
	return warnings
}

func isLocation(def *beans.Definition, site placeholder.Site) bool {
	return strings.HasPrefix(def.Class, springConfig) && (site.Name == "location" || site.Name == "locations")
}
