package builtin

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/source/placeholder"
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

// markUnset wraps each text that still has a placeholder of another syntax in "${...}", by which an
// analysis knows that it lacks the value.
func (s *Sandbox) markUnset() {
	mark := placeholder.Rewriter(func(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
		if !placeholder.Has(text.Value) && slices.ContainsFunc(s.configurers, func(c Configurer) bool {
			return cmp.Or(c.Resolver.Prefix, "${") != "${" && hasPrefix(c.Resolver, text.Value)
		}) {
			text.Value = "${" + text.Value + "}"
		}
		return text, false
	})
	for _, name := range s.DefinitionNames() {
		if !slices.ContainsFunc(s.configurers, func(c Configurer) bool { return c.Bean == name }) {
			mark.Definition(s.Definition(name))
		}
	}
}

// resolvesPlaceholders reports whether a refresh would replace any ${...}, in definitions or in tags.
func (s *Sandbox) resolvesPlaceholders() bool {
	return len(s.resolvers) > 0 || slices.ContainsFunc(s.DefinitionNames(), func(name string) bool {
		return s.Definition(name).Class == annotation.ProcessorClass
	})
}
