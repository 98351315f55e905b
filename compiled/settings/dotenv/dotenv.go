// Package dotenv lets a compiled application read .env files.
package dotenv

import (
	"github.com/beanrun/beanrun/compiled/internal/files"
	"github.com/beanrun/beanrun/internal/source/settings"
	"github.com/beanrun/beanrun/internal/source/settings/envfile"
)

// Format is for generated code to name.
var Format = files.Format(settings.DotEnv, envfile.Parse)
