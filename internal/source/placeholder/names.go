package placeholder

import (
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
)

// secretNamesKey is the entry of a definition's meta data that lists, a line each, the names in it that
// came from a secret's key. A name is a plain string, and cannot carry the mark as a beans.Text does.
// The key looks secret itself, so that whatever shows meta data masks the entry.
const secretNamesKey = "beanrun.secretNames" //nolint:gosec // a key, not a credential

// NoteSecretNames records that names of beans, classes or methods in def must not be shown.
func NoteSecretNames(def *beans.Definition, names []string) {
	meta := map[string]string{} // the old map may be shared
	maps.Copy(meta, def.Meta)
	meta[secretNamesKey] = strings.Join(slices.Concat(SecretNames(def), names), "\n")
	def.Meta = meta
}

// SecretNames returns what NoteSecretNames has recorded.
func SecretNames(def *beans.Definition) []string {
	if names := def.Meta[secretNamesKey]; names != "" {
		return strings.Split(names, "\n")
	}
	return nil
}

// AllSecretNames returns the SecretNames of every definition.
func AllSecretNames(registry beans.DefinitionRegistry) []string {
	var names []string
	for _, name := range registry.DefinitionNames() {
		if def := registry.Definition(name); def != nil {
			names = append(names, SecretNames(def)...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Shown returns a name as it may be shown, given the secret ones.
func Shown(name string, secretNames []string) string {
	if slices.Contains(secretNames, strings.TrimLeft(name, "&")) {
		return redact.Hidden
	}
	return name
}
