// Package json lets a compiled application read JSON files.
package json

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/jsonfile"
)

// Format is for generated code to name.
var Format = files.Format(settings.JSON, jsonfile.Parse)
