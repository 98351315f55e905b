// Package yamlfile reads settings in YAML. A scalar keeps its spelling, and null is empty.
package yamlfile

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

const quoteIt = "put a value that starts with one of * & ! % @ { [ in quotes"

// Parse returns the flattened keys of each document in turn. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	var documents []keyval.Member
	r := reader{anchored: map[*yaml.Node]*keyval.Node{}}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, syntaxError(text, err)
		}
		root := document.Content[0]
		if root.ShortTag() == "!!null" {
			continue
		}
		node, err := r.node(root, 0)
		if err != nil {
			return nil, err
		}
		documents = append(documents, keyval.Member{Line: root.Line, Node: node})
	}
	entries, err := keyval.Flatten(documents...)
	for _, entry := range entries {
		// To merge a document that is meant for one profile would give its values to all.
		if strings.HasPrefix(entry.Key, "spring.config.activate.") || entry.Key == "spring.profiles" && len(documents) > 1 {
			return nil, keyval.Mistake(entry.Line, "a document cannot be made to depend on a profile",
				`give each profile a file: location="app.yaml,app-${stage}.yaml"`)
		}
	}
	return entries, err
}

// syntaxError takes the line out of the library's message, or else looks for it.
func syntaxError(text string, err error) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, ok := strings.CutPrefix(message, "unknown anchor '"); ok {
		name, _, _ := strings.Cut(rest, "'")
		return keyval.Mistake(keyval.LineAt(text, strings.Index(text, "*"+name)), "not valid YAML: an alias names no anchor", quoteIt)
	}
	line := 1
	if rest, ok := strings.CutPrefix(message, "line "); ok {
		var digits string
		digits, message, _ = strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(digits)
	} else if strings.HasPrefix(message, "control characters") {
		line = keyval.LineAt(text, strings.IndexFunc(text, isControl))
	}
	hint := ""
	if strings.Contains(message, "cannot start any token") {
		hint = "indent with spaces, not tabs, and " + quoteIt
	}
	return keyval.Mistake(line, "not valid YAML: "+message, hint)
}

func isControl(r rune) bool {
	return r < ' ' && !strings.ContainsRune("\t\r\n", r) || '\x7f' <= r && r < '\u00a0' && r != '\u0085'
}
