// Package wording words the failures that both the factory and the checker report.
package wording

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// NoSuchBean is the failure for an unknown name.
func NoSuchBean(name string, known []string) *fault.Problem {
	return fault.New(fault.ErrNoSuchBean, "no bean is named %q", name).Hint(suggest.Hint(name, known))
}

// Abstract is the failure for asking for a template.
func Abstract(name string) *fault.Problem {
	return fault.New(fault.ErrAbstract, "the bean %q is abstract", name).Hint("an abstract definition can only be a parent")
}

// NotAFactory is the failure for "&" before the name of an ordinary bean.
func NotAFactory(name string) *fault.Problem {
	return fault.New(fault.ErrNotAFactory, "the bean %q is no FactoryBean", name).Hint(`leave the "&" out`)
}

// NoParent is the failure for <ref parent> in a factory that has none.
func NoParent(name string) *fault.Problem {
	return fault.New(fault.ErrNoSuchBean, "there is no parent factory to have the bean %q", name)
}

// NoFactoryMethod is the failure for a factory-bean attribute that stands alone.
func NoFactoryMethod() *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "factory-bean needs a factory-method")
}

// OwnFactory is the failure for a factory-bean attribute that names its own bean.
func OwnFactory() *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "a bean cannot be its own factory-bean")
}

// NoSuchScope is the failure for an unknown scope. Custom lists those that are registered.
func NoSuchScope(scope string, custom []string) *fault.Problem {
	known := slices.Concat([]string{beans.ScopeSingleton, beans.ScopePrototype, beans.ScopeRequest}, custom)
	hint := suggest.Hint(scope, known)
	if hint == "" {
		hint = "there are " + suggest.List(known) + "; RegisterScope adds others"
	}
	return fault.New(fault.ErrNoSuchScope, "unknown scope %q", scope).Hint(hint)
}

// Loop is the failure for a cycle that cannot be resolved. The path ends where it starts.
func Loop(path []string, hint string) *fault.Problem {
	return fault.New(fault.ErrInCreation, "these beans need each other: %s", suggest.Path(path)).Hint(hint)
}

// The hints of a Loop.
const (
	ConstructorLoop = "a bean cannot be handed out before its constructor has run: make one of these references a property"
	PrototypeLoop   = "only singletons can hold each other"
	ForbiddenLoop   = "cycles are switched off"
)

// DependsOnLoop is the failure for a depends-on that leads back. The path ends where it starts.
func DependsOnLoop(path []string) *fault.Problem {
	return fault.New(fault.ErrDependsOnCycle, "depends-on forms a loop: %s", suggest.Path(path))
}

// Unsatisfied is the failure of a dependency check.
func Unsatisfied(property string) *fault.Problem {
	return fault.New(fault.ErrNoSuchBean, "property %q has no value, and dependency-check demands one", property)
}

// NotAService is the failure for a start, run, stop or health method on a bean that is no top-level singleton.
func NotAService() *fault.Problem {
	return fault.New(fault.ErrBadDefinition, "go:start-method, go:run-method, <go:run>, go:stop-method and go:health-method need a singleton that is not an inner bean")
}

// Part names a part of a bean in a message: Part("property", "size").
func Part(kind, name string) string {
	if name == "" {
		return kind
	}
	return kind + " " + strconv.Quote(name)
}

const aftermathHint = "while rolling back: "

// HasAftermath reports whether the rollback after a failure failed too.
func HasAftermath(err error) bool {
	placed, ok := errors.AsType[*beans.Error](err)
	return ok && slices.ContainsFunc(placed.Hints, func(hint string) bool { return strings.HasPrefix(hint, aftermathHint) })
}

// WithAftermath adds the failures of a rollback to the error that caused it. They become hints, so
// that the cause alone names the kind, and they still match errors.Is by the user's own errors.
func WithAftermath(cause, aftermath error) error {
	const most = 5
	if cause == nil || aftermath == nil {
		return cause
	}
	placed := *locate.Split(cause)[0]
	placed.Hints = slices.Clone(placed.Hints)
	for i, also := range locate.Split(aftermath) {
		if i < most {
			// Of a joined error, any line may be the one that matters. A panic's stack is left out.
			lines := slices.DeleteFunc(strings.Split(also.Error(), "\n    "), func(line string) bool { return strings.HasPrefix(line, "at ") })
			placed.Hints = append(placed.Hints, aftermathHint+redact.Shorten(strings.Join(lines, "; "), 300))
		}
		if also.Err != nil {
			placed.Err = errors.Join(placed.Err, also.Err)
		}
	}
	return &placed
}

// Secrets collects the texts of definitions that must not be shown.
type Secrets struct {
	texts    []string
	isSecret map[string]bool // by key
}

// Add collects the secrets of a definition and of its inner beans.
func (s *Secrets) Add(def *beans.Definition) {
	if s.isSecret == nil {
		s.isSecret = map[string]bool{}
	}
	s.texts = append(s.texts, placeholder.SecretNames(def)...)
	definition.Values(def, func(site definition.Site, value beans.Value) bool {
		text, ok := value.(beans.Text)
		if !ok || text.Value == "true" || text.Value == "false" {
			return true
		}
		secret, known := s.isSecret[site.Key]
		if !known {
			secret = redact.IsSecret(site.Key)
			s.isSecret[site.Key] = secret
		}
		if secret || text.Secret {
			s.texts = append(s.texts, text.Value)
		}
		return true
	})
}

// Holds reports whether a text is one of the collected secrets.
func (s *Secrets) Holds(text string) bool { return slices.Contains(s.texts, text) }

// InDefinition places an error at a definition, without the names in it that came from a secret's key.
func InDefinition(def *beans.Definition, bean, what string, err error) *beans.Error {
	placed := *locate.At(def.Pos, bean, what, err)
	placed.Hints = slices.Clone(placed.Hints)
	new(Secrets).Scrub(&placed, placeholder.SecretNames(def)...)
	return &placed
}

// Scrub hides the collected secrets, and any more, in an error's message and hints.
func (s *Secrets) Scrub(err *beans.Error, more ...string) {
	secrets := slices.Concat(more, s.texts)
	err.Message = redact.Scrub(err.Message, secrets)
	for i, hint := range err.Hints {
		err.Hints[i] = redact.Scrub(hint, secrets)
	}
}
