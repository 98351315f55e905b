// Package properties lets a compiled application read .properties files and mounted folders.
package properties

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/propfile"
	"github.com/beanrun/beanrun/internal/source/settings"
)

// Format is for generated code to name.
var Format = files.Format(settings.Properties, propfile.Parse)
