// Package yamlfile reads settings in YAML. A scalar keeps its spelling, and null is empty.
package yamlfile

import (
	"errors"
	"io"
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
