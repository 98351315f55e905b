// Package propfile reads Java's .properties files, and their XML form. It expands nothing.
package propfile

import (
	"strconv"
	"strings"

	"github.com/magiconair/properties"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Parse reads text in the syntax of java.util.Properties. It returns the entries in the text's
// order; where a key is repeated, the last counts. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	// The library differs from Java on continued lines, surrogate pairs and empty keys, and keeps no
	// line numbers. So it is given whole lines, each with its number in front of the key.
	var numbered []byte
	for number, line := range logicalLines(text) {
		line, ok := joinSurrogates(line)
		if !ok {
			return nil, keyval.Mistake(number, `\u must be followed by four hexadecimal digits`, `write a backslash as \\`)
		}
		numbered = append(strconv.AppendInt(numbered, int64(number), 10), '.')
		numbered = append(append(numbered, line...), '\n')
	}
	loader := properties.Loader{Encoding: properties.UTF8, DisableExpansion: true}
	parsed, err := loader.LoadBytes(numbered)
	if err != nil {
		return nil, keyval.Mistake(0, err.Error())
	}
	entries := make([]keyval.Entry, 0, parsed.Len())
	for _, numberedKey := range parsed.Keys() {
		digits, key, _ := strings.Cut(numberedKey, ".")
		number, _ := strconv.Atoi(digits)
		value, _ := parsed.Get(numberedKey)
		entries = append(entries, keyval.Entry{Key: key, Value: value, Line: number})
	}
	return entries, nil
}
