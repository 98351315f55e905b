package expand

import (
	"os"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Source finds the entry that answers for a key.
type Source func(key string) (keyval.Entry, bool)

// Over returns a resolver that takes each value from the first source that has it.
func Over(sources ...Source) Resolver {
	return Resolver{Find: func(key string) (keyval.Entry, bool) {
		for _, source := range sources {
			if entry, ok := source(key); ok {
				return entry, true
			}
		}
		return keyval.Entry{}, false
	}}
}

// Environment is the properties that a program was given, and behind them its environment variables.
type Environment map[string]string

// Resolver draws on the environment alone.
func (e Environment) Resolver() Resolver { return Resolver{Find: e.Find} }

// Find is a Source. A variable whose name looks like that of a secret is literal.
func (e Environment) Find(key string) (keyval.Entry, bool) {
	if entry, ok := e.FindGiven(key); ok {
		return entry, true
	}
	for _, name := range keyval.VariableNames(key) {
		if value, ok := os.LookupEnv(name); ok {
			return keyval.Entry{Key: name, Value: value, Variable: true, Literal: looksSecret(name)}, true
		}
	}
	return keyval.Entry{}, false
}

// Lookup returns a key's value with its placeholders as they are.
func (e Environment) Lookup(key string) (string, bool) {
	entry, ok := e.Find(key)
	return entry.Value, ok
}

// FindGiven is Find without the variables.
func (e Environment) FindGiven(key string) (keyval.Entry, bool) {
	value, ok := e[key]
	return keyval.Entry{Key: key, Value: value}, ok
}
