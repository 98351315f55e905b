// Package jsonfile reads settings in JSON. A number keeps its spelling, and null is empty.
package jsonfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Parse returns the flattened keys of an object. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	// A decoder's tokens misplace some errors, and end before text that follows the object.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
		return nil, keyval.Mistake(keyval.LineAt(text, int(syntax.Offset)-1), "not valid JSON: "+syntax.Error(), cause(text, int(syntax.Offset)-1))
	}
	r := reader{Decoder: json.NewDecoder(strings.NewReader(text)), lines: keyval.Lines{Text: text}}
	r.UseNumber()
	root, err := r.value(0)
	if err != nil {
		return nil, err
	}
	return keyval.Flatten(root)
}

// cause names what people write in settings though JSON forbids it, if that is at the offset.
func cause(text string, offset int) string {
	offset = min(max(offset, 0), len(text)-1)
	switch c := text[offset]; {
	case c == '/' || c == '#':
		return "JSON has no comments; YAML and TOML do"
	case (c == '}' || c == ']') && strings.HasSuffix(strings.TrimSpace(text[:offset]), ","):
		return "JSON allows no comma after the last item"
	case c == '\'':
		return "JSON's strings have double quotes"
	default:
		return ""
	}
}

type reader struct {
	*json.Decoder
	lines  keyval.Lines
	budget keyval.Budget
}

// next cannot fail, as the text is valid.
func (r *reader) next() (token json.Token, line int) {
	token, _ = r.Token()
	return token, r.lines.At(int(r.InputOffset()))
}

func (r *reader) value(depth int) (keyval.Member, error) {
	token, line := r.next()
	m := keyval.Member{Line: line, Node: new(keyval.Node)}
	switch {
	case depth > keyval.MostDepth:
		return m, keyval.TooDeep(line)
	case !r.budget.Spend(0):
		return m, keyval.TooMany(line)
	case token == json.Delim('{'):
		m.Kind = keyval.Mapping
		return m, r.members(m.Node, depth)
	case token == json.Delim('['):
		m.Kind = keyval.List
		return m, r.members(m.Node, depth)
	case token != nil:
		m.Text = fmt.Sprint(token)
	}
	return m, nil
}

func (r *reader) members(of *keyval.Node, depth int) error {
	for r.More() {
		var key json.Token
		var line int
		if of.Kind == keyval.Mapping {
			key, line = r.next()
		}
		m, err := r.value(depth + 1)
		if err != nil {
			return err
		}
		if name, ok := key.(string); ok {
			m.Key, m.Line = name, line
		}
		of.Members = append(of.Members, m)
	}
	r.next()
	return nil
}
