// Package files reads the settings files of a compiled application.
package files

import (
	"github.com/beanrun/beanrun/compiled/internal/config"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/resource"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// Format returns a format with its parser.
func Format(kind settings.Format, parse settings.Parser) *config.Format {
	return &config.Format{Kind: uint8(kind), Parse: parse, Read: read}
}

func read(c *config.Config, known []*config.Format, location, encoding string) ([]keyval.Entry, error) {
	set := settings.Set{Parsers: map[settings.Format]settings.Parser{}}
	for _, format := range known {
		set.Parsers[settings.Format(format.Kind)] = format.Parse
	}
	err := set.Read(resource.Loader{Classpath: c.Classpath}, location, encoding)
	for _, warning := range set.Warnings {
		c.Warn(warning)
	}
	return set.Entries, err
}
