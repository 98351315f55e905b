package yamlfile

import (
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// syntaxError places the library's error. That names no line, or one near the start of the block at
// fault, so the search is for the first line from there up to which the text gives the same error.
func syntaxError(text string, err error) error {
	named, message := split(err)
	lines := strings.SplitAfter(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	named = min(named, len(lines))
	line := named + sort.Search(len(lines)-named, func(more int) bool {
		decoder := yaml.NewDecoder(strings.NewReader(strings.Join(lines[:named+more], "")))
		for {
			if err := decoder.Decode(new(yaml.Node)); err != nil {
				_, other := split(err)
				return other == message
			}
		}
	})
	hint := ""
	switch {
	case strings.HasPrefix(message, "unknown anchor"): // whose name may be a password
		message, hint = "an alias names no anchor", quoteIt
	case strings.Contains(message, "cannot start any token"):
		hint = "indent with spaces, not tabs, and " + quoteIt
	}
	return keyval.Mistake(line, "not valid YAML: "+message, hint)
}

// split takes the library's message apart.
func split(err error) (line int, message string) {
	message = strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(message, "line "); ok {
		digits, message, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(digits)
		return line, message
	}
	return 1, message
}
