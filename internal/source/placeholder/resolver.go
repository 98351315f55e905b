// Package placeholder replaces the ${...} in bean definitions. Package expand has the syntax.
package placeholder

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/expand"
)

// Resolver replaces the placeholders in the texts of definitions.
type Resolver expand.Resolver

// From returns a resolver that draws on the environment alone.
func From(environment beans.Environment) Resolver {
	return Resolver(expand.Environment(environment.Properties).Resolver())
}

// Resolve returns text with its placeholders replaced, marked as secret if it draws on one. The result
// is ready to have its #{...} evaluated. On failure it returns text unchanged.
func (r Resolver) Resolve(text beans.Text) (beans.Text, error) {
	result, err := expand.Resolver(r).Expand(text.Value, text.Secret)
	if err == nil {
		text.Value, text.Secret = result.Template(), result.Secret
	}
	return text, err
}

// Has reports whether text holds a placeholder, in the usual syntax, that is not escaped.
func Has(text string) bool { return expand.Has(text) }
