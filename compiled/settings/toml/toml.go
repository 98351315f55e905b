// Package toml lets a compiled application read TOML files.
package toml

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/tomlfile"
)

// Format is for generated code to name.
var Format = files.Format(settings.TOML, tomlfile.Parse)
