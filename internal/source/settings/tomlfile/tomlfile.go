// Package tomlfile reads settings in TOML. An integer is given in decimal, and a date in RFC 3339's form.
package tomlfile

import (
	"errors"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// Parse returns the flattened keys of a document. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	text = strings.ReplaceAll(text, "\r\n", "\n") // a string of several lines is the same on Windows
	if err := checkSize(text); err != nil {
		return nil, err
	}
	// Only the decoder knows all of TOML's rules, and only the parser gives the order and the lines.
	if err := toml.Unmarshal([]byte(text), new(map[string]any)); err != nil {
		line := 0
		if placed, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = placed.Position()
		}
		message, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "toml: "), ": strconv.") // which quotes the value
		return nil, keyval.Mistake(line, "not valid TOML: "+message)
	}
	r := reader{lines: keyval.Lines{Text: text}, children: map[child]*keyval.Node{}}
	root := &keyval.Node{Kind: keyval.Mapping}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for table := root; parser.NextExpression(); {
		if e := parser.Expression(); e.Kind == unstable.KeyValue {
			r.fill(r.walk(table, e.Key()), e.Value())
		} else if table = r.walk(root, e.Key()); e.Kind == unstable.ArrayTable {
			table.Kind = keyval.List
			table = r.add(table, "")
		}
	}
	return keyval.Flatten(keyval.Member{Line: 1, Node: root})
}

// mostKeys is far below the limit of the other formats: the decoder compares each key with all
// that stand before it in its table.
const mostKeys = 20_000

// checkSize counts keys and headings up to the first mistake, which is left to the decoder.
func checkSize(text string) error {
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for keys := 0; parser.NextExpression(); {
		e := parser.Expression()
		if keys += max(pairsIn(e), 1); keys > mostKeys {
			key := e.Key()
			key.Next()
			return &keyval.Error{
				Line:    keyval.LineAt(text, int(key.Node().Raw.Offset)),
				Problem: fault.New(fault.ErrLimit, "the settings are past the limit of %d keys for TOML", mostKeys),
			}
		}
	}
	return nil
}

func pairsIn(n *unstable.Node) (pairs int) {
	if n.Kind == unstable.KeyValue {
		pairs++
	}
	for parts := n.Children(); parts.Next(); {
		pairs += pairsIn(parts.Node())
	}
	return pairs
}

type reader struct {
	lines    keyval.Lines
	line     int // of the latest key or scalar
	children map[child]*keyval.Node
}

type child struct {
	of  *keyval.Node
	key string
}

func (r *reader) reach(n *unstable.Node) {
	if n.Raw.Length > 0 {
		r.line = r.lines.At(int(n.Raw.Offset))
	}
}

// add gives a node a member, which is a table until it is filled with something else.
func (r *reader) add(to *keyval.Node, key string) *keyval.Node {
	node := &keyval.Node{Kind: keyval.Mapping}
	to.Members = append(to.Members, keyval.Member{Key: key, Line: r.line, Node: node})
	return node
}

// walk follows a dotted key, and makes what is missing. An array of tables stands for its last one.
func (r *reader) walk(node *keyval.Node, key unstable.Iterator) *keyval.Node {
	for key.Next() {
		if node.Kind == keyval.List {
			node = node.Members[len(node.Members)-1].Node
		}
		r.reach(key.Node())
		next := child{node, string(key.Node().Data)}
		if r.children[next] == nil {
			r.children[next] = r.add(node, next.key)
		}
		node = r.children[next]
	}
	return node
}

func (r *reader) fill(node *keyval.Node, value *unstable.Node) {
	switch parts := value.Children(); value.Kind {
	case unstable.InlineTable:
		for parts.Next() {
			r.fill(r.walk(node, parts.Node().Key()), parts.Node().Value())
		}
	case unstable.Array:
		for node.Kind = keyval.List; parts.Next(); {
			r.reach(parts.Node())
			r.fill(r.add(node, ""), parts.Node())
		}
	default:
		node.Kind, node.Text = keyval.Scalar, scalar(value)
	}
}

// scalar drops the spellings that only TOML knows.
func scalar(value *unstable.Node) string {
	switch text := string(value.Data); value.Kind {
	case unstable.Integer:
		number, _ := strconv.ParseInt(text, 0, 64) // the decoder has accepted it
		return strconv.FormatInt(number, 10)
	case unstable.Float:
		return strings.ReplaceAll(text, "_", "")
	case unstable.DateTime, unstable.LocalDateTime:
		return strings.ToUpper(strings.Replace(text, " ", "T", 1))
	default:
		return text
	}
}
