package builtin

import (
	"io/fs"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// Sandbox stands in for a factory in tools that must run none of the user's code. It holds
// definitions, and builds those beans that are plain data and built-in classes.
type Sandbox struct {
	*definition.Registry
	// KeepValues has Configure leave the placeholders in values as they are, and replace only those in
	// names. It then applies no overrides.
	KeepValues bool

	allowUnset    bool // as Configure was told
	environment   beans.Environment
	classpath     []fs.FS
	resolvers     []func(beans.Text) (beans.Text, error)
	configurers   []Configurer
	resolvedNames []ResolvedName
}

// NewSandbox returns a sandbox around the definitions.
func NewSandbox(registry *definition.Registry, environment beans.Environment, classpath []fs.FS) *Sandbox {
	return &Sandbox{Registry: registry, environment: environment, classpath: classpath}
}

// Types returns nil: there are none of the user's.
func (*Sandbox) Types() *beans.TypeRegistry { return nil }

// Environment returns the profiles and properties.
func (s *Sandbox) Environment() beans.Environment { return s.environment }

// Classpath returns the roots in which "classpath:" locations are looked up.
func (s *Sandbox) Classpath() []fs.FS { return s.classpath }

// AddPlaceholderResolver adds a step to ResolvePlaceholders.
func (s *Sandbox) AddPlaceholderResolver(resolve func(beans.Text) (beans.Text, error)) {
	s.resolvers = append(s.resolvers, resolve)
}

// ResolvePlaceholders is that of a beans.ConfigurableFactory.
func (s *Sandbox) ResolvePlaceholders(text beans.Text) (_ beans.Text, err error) {
	if s.resolvers == nil {
		resolver := placeholder.From(s.environment)
		resolver.IgnoreUnresolvable = s.allowUnset
		return resolver.Resolve(text)
	}
	for i := 0; i < len(s.resolvers) && err == nil; i++ {
		text, err = s.resolvers[i](text)
	}
	return text, err
}

// Configurers lists those that Configure has built, in order.
func (s *Sandbox) Configurers() []Configurer { return s.configurers }

// ResolvedName is a placeholder in the name of a bean, a class or a member.
type ResolvedName struct {
	Bean string // empty for an alias
	Site placeholder.Site
	Text beans.Text // as it is written
}

// ResolvedNames lists those that Configure has replaced under KeepValues.
func (s *Sandbox) ResolvedNames() []ResolvedName { return s.resolvedNames }
