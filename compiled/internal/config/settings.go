package config

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Text is a value of a bean file, with its placeholders replaced.
type Text struct {
	// Template is ready to have its #{...} evaluated. Value is the result of that, unless HasExpression is set.
	Template, Value string
	HasExpression   bool
	Null, Secret    bool

	Environment beans.Environment
	Conceal     func(secrets []string) // may be nil
}

// Format is a kind of settings file. It brings the code that finds and decodes files, so that a program
// without any does not link that.
type Format struct {
	Kind  uint8 // a settings.Format
	Parse func(text string) ([]keyval.Entry, error)
	Read  func(c *Config, known []*Format, location, encoding string) ([]keyval.Entry, error)
}
