package settings

import (
	"path/filepath"
	"strings"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Format is the way in which a file holds its settings.
type Format uint8

// The formats. A Mount is a folder, named with "configtree:".
const (
	Properties Format = iota
	XML
	YAML
	TOML
	JSON
	DotEnv
	Mount
)

// FormatOf chooses by a file's extension, in any letter case. A name such as .env.local is a DotEnv.
func FormatOf(file string) Format {
	name := strings.ToLower(filepath.Base(file))
	switch extension := filepath.Ext(name); {
	case extension == ".xml":
		return XML
	case extension == ".yaml", extension == ".yml":
		return YAML
	case extension == ".toml":
		return TOML
	case extension == ".json":
		return JSON
	case extension == ".env", strings.HasPrefix(name, ".env.") && extension != ".properties":
		return DotEnv
	default:
		return Properties
	}
}

// Private reports whether files of the format belong to one deployment, so that nothing of them may
// be embedded or written into generated code.
func (f Format) Private() bool { return f == DotEnv || f == Mount }

// IsPrivate reports whether a file's name marks it as one of a deployment: that of a .env file, or
// one such as .env.yaml.
func IsPrivate(file string) bool {
	return FormatOf(file).Private() || strings.HasPrefix(strings.ToLower(filepath.Base(file)), ".env.")
}

// Parser reads the text of one format. Its error is a *keyval.Error.
type Parser = func(text string) ([]keyval.Entry, error)
