// Package propfile reads Java's .properties files, and their XML form. It expands nothing.
package propfile

import (
	"strconv"
	"strings"

	"github.com/magiconair/properties"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Entry is a key and its value.
type Entry struct {
	Key, Value string
	Pos        beans.Position // of the line on which it starts
}

// Parse reads text in the syntax of java.util.Properties. It returns the entries in the text's
// order; where a key is repeated, the last counts. File is only for positions.
func Parse(file, text string) ([]Entry, error) {
	// The library differs from Java on continued lines, surrogate pairs and empty keys, and keeps no
	// line numbers. So it is given whole lines, each with its number in front of the key.
	var numbered []byte
	for number, line := range logicalLines(text) {
		line, err := joinSurrogates(line)
		if err != nil {
			return nil, locate.At(beans.Position{File: file, Line: number}, "", "", err)
		}
		numbered = append(strconv.AppendInt(numbered, int64(number), 10), '.')
		numbered = append(append(numbered, line...), '\n')
	}
	loader := properties.Loader{Encoding: properties.UTF8, DisableExpansion: true}
	parsed, err := loader.LoadBytes(numbered)
	if err != nil {
		return nil, locate.At(beans.Position{File: file}, "", "", fault.New(fault.ErrBadDefinition, "%v", err))
	}
	entries := make([]Entry, 0, parsed.Len())
	for _, numberedKey := range parsed.Keys() {
		digits, key, _ := strings.Cut(numberedKey, ".")
		number, _ := strconv.Atoi(digits)
		value, _ := parsed.Get(numberedKey)
		entries = append(entries, Entry{Key: key, Value: value, Pos: beans.Position{File: file, Line: number}})
	}
	return entries, nil
}

// Map returns the value of each key.
func Map(entries []Entry) map[string]string {
	values := make(map[string]string, len(entries))
	for _, entry := range entries {
		values[entry.Key] = entry.Value
	}
	return values
}
