// Package yaml lets a compiled application read YAML files.
package yaml

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/yamlfile"
)

// Format is for generated code to name.
var Format = files.Format(settings.YAML, yamlfile.Parse)
