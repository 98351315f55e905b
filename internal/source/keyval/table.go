package keyval

import "strings"

// VariableNames lists the environment variables that answer for a key, best first: the key as it is
// and with underscores for dots and dashes, and then those in upper case.
func VariableNames(key string) (names [8]string) {
	for i, name := range [...]string{key, strings.ToUpper(key)} {
		noDots := strings.ReplaceAll(name, ".", "_")
		copy(names[4*i:], []string{name, noDots, strings.ReplaceAll(name, "-", "_"), strings.ReplaceAll(noDots, "-", "_")})
	}
	return names
}

// Table finds the entry that answers for a key.
type Table struct {
	entries   []Entry
	last      map[string]int // by key: the entry's index, plus 1
	variables map[string]int // the same for the entries that are variables
}

// NewTable takes entries weakest first.
func NewTable(entries []Entry) Table {
	t := Table{entries: entries, last: make(map[string]int, len(entries)), variables: map[string]int{}}
	for i, entry := range entries {
		if t.last[entry.Key] = i + 1; entry.Variable {
			t.variables[entry.Key] = i + 1
		}
	}
	return t
}

// Find returns the last entry that has the key, or is a variable that answers for it.
func (t Table) Find(key string) (Entry, bool) {
	last := t.last[key]
	if len(t.variables) > 0 {
		for _, name := range VariableNames(key) {
			last = max(last, t.variables[name])
		}
	}
	if last == 0 {
		return Entry{}, false
	}
	return t.entries[last-1], true
}

// Keys lists the keys, with a variable also as the dotted key that it answers for.
func (t Table) Keys() []string {
	keys := make([]string, 0, len(t.entries))
	for _, entry := range t.entries {
		if keys = append(keys, entry.Key); entry.Variable {
			keys = append(keys, strings.ReplaceAll(strings.ToLower(entry.Key), "_", "."))
		}
	}
	return keys
}
