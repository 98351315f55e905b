// Package formats has the parser of every format of settings files.
package formats

import (
	"github.com/beanrun/beanrun/internal/source/propfile"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/envfile"
	"github.com/beanrun/beanrun/internal/source/settings/jsonfile"
	"github.com/beanrun/beanrun/internal/source/settings/tomlfile"
	"github.com/beanrun/beanrun/internal/source/settings/xmlfile"
	"github.com/beanrun/beanrun/internal/source/settings/yamlfile"
)

// NewSet returns an empty set that reads them all.
func NewSet() settings.Set {
	return settings.Set{Parsers: map[settings.Format]settings.Parser{
		settings.Properties: propfile.Parse,
		settings.XML:        xmlfile.Parse,
		settings.YAML:       yamlfile.Parse,
		settings.TOML:       tomlfile.Parse,
		settings.JSON:       jsonfile.Parse,
		settings.DotEnv:     envfile.Parse,
	}}
}
