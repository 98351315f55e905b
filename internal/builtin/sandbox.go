package builtin

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Configurer describes a placeholder or an override configurer that has been applied.
type Configurer struct {
	Bean      string
	Pos       beans.Position
	Overrides bool // it is a PropertyOverrideConfigurer, and has no Resolver

	// Locations are as they are written: each may have placeholders, and commas between several.
	Locations              []string
	Properties             map[string]string // those that its definition gives
	FileEncoding           string
	IgnoreResourceNotFound bool
	LocalOverride          bool // Properties beat the files
	// Computed is set if one of its options came from an expression or from a file, and so may be
	// another where the application runs.
	Computed bool

	// Resolver has the syntax, and finds the values that the keys have here and now.
	Resolver placeholder.Resolver
	// The environment beats the files and Properties, unless it comes last or is not asked at all.
	EnvironmentLast, NoEnvironment bool
	NoVariables                    bool // of the environment, only the given properties count
	TrimValues                     bool
	NullValue                      *string
}
