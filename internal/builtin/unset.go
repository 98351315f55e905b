package builtin

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/source/settings"
)

type unsetKey struct{}

// AllowUnset returns a context under which a [Sandbox] passes over what only a deployment may have: a
// placeholder's value, a mount, a .env file, and a settings file with "file:" or an absolute path.
func AllowUnset(ctx context.Context) context.Context { return context.WithValue(ctx, unsetKey{}, true) }

func allowsUnset(ctx context.Context) bool { return ctx.Value(unsetKey{}) != nil }

// isOfDeployment reports whether a location names something that is not shipped with the bean files.
func isOfDeployment(location string) bool {
	_, isMount := settings.MountPath(location)
	_, name, _ := strings.Cut(location, ":")
	return isMount || settings.IsPrivate(location) || settings.IsPrivate(name) ||
		filepath.IsAbs(location) || strings.HasPrefix(strings.ToLower(location), "file:")
}

// resolvesPlaceholders reports whether a refresh would replace any ${...}, in definitions or in tags.
func (s *Sandbox) resolvesPlaceholders() bool {
	return len(s.resolvers) > 0 || slices.ContainsFunc(s.DefinitionNames(), func(name string) bool {
		return s.Definition(name).Class == annotation.ProcessorClass
	})
}
