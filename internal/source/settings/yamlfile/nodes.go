package yamlfile

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

// reader turns the library's nodes into keyval's, with aliases followed and merges made.
type reader struct {
	anchored map[*yaml.Node]*keyval.Node // once it is read to its end
	budget   keyval.Budget
}

func (r *reader) node(n *yaml.Node, depth int) (node *keyval.Node, err error) {
	switch {
	case depth > keyval.MostDepth:
		return nil, keyval.TooDeep(n.Line)
	case !r.budget.Spend(0):
		return nil, keyval.TooMany(n.Line)
	case n.Kind == yaml.AliasNode:
		if node = r.anchored[n.Alias]; node == nil {
			return nil, keyval.Mistake(n.Line, "an alias stands inside its own anchor")
		}
		return node, nil
	// In both cases a password without quotes would vanish.
	case n.Style&yaml.TaggedStyle != 0 && !strings.HasPrefix(n.ShortTag(), "!!"):
		return nil, keyval.Mistake(n.Line, "a tag of one's own, such as !include, has no meaning here", quoteIt)
	case n.Anchor != "" && n.Value == "" && n.ShortTag() == "!!null":
		return nil, keyval.Mistake(n.Line, "an anchor has no value", quoteIt)
	case hasFalseSpace(n):
		return nil, falseSpace(n)
	case n.Kind == yaml.MappingNode:
		node, err = r.mapping(n, depth)
	case n.Kind == yaml.SequenceNode:
		node, err = r.list(n, depth)
	case n.ShortTag() == "!!null":
		node = new(keyval.Node)
	default:
		node = &keyval.Node{Text: n.Value}
	}
	if n.Anchor != "" {
		r.anchored[n] = node
	}
	return node, err
}

func (r *reader) list(n *yaml.Node, depth int) (*keyval.Node, error) {
	list := &keyval.Node{Kind: keyval.List}
	for _, item := range n.Content {
		node, err := r.node(item, depth+1)
		if err != nil {
			return nil, err
		}
		list.Members = append(list.Members, keyval.Member{Line: item.Line, Node: node})
	}
	return list, nil
}

func (r *reader) mapping(n *yaml.Node, depth int) (*keyval.Node, error) {
	mapping := &keyval.Node{Kind: keyval.Mapping}
	var merged []keyval.Member
	for i := 0; i+1 < len(n.Content); i += 2 {
		key := n.Content[i]
		name, err := r.key(key)
		if err != nil {
			return nil, err
		}
		node, err := r.node(n.Content[i+1], depth+1)
		if err != nil {
			return nil, err
		}
		switch member := (keyval.Member{Key: name, Line: key.Line, Node: node}); {
		case key.ShortTag() != "!!merge":
			mapping.Members = append(mapping.Members, member)
		case node.Kind == keyval.List:
			merged = append(merged, node.Members...)
		default:
			merged = append(merged, member)
		}
	}
	return mapping, r.merge(mapping, merged)
}

func (r *reader) key(n *yaml.Node) (string, error) {
	line := n.Line
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if n.Kind != yaml.ScalarNode {
		return "", keyval.Mistake(line, "a key must be text, not a list or a mapping", quoteIt)
	}
	if hasFalseSpace(n) {
		return "", falseSpace(n)
	}
	if n.Anchor != "" {
		r.anchored[n] = &keyval.Node{Text: n.Value}
	}
	return n.Value, nil
}

// hasFalseSpace finds a no-break space, as copied from a web page, where YAML needs a space. It would
// become a part of a key, or make one value of several keys.
func hasFalseSpace(n *yaml.Node) bool {
	return n.Style == 0 && (strings.HasPrefix(strings.TrimPrefix(n.Value, "-"), "\u00a0") || strings.Contains(n.Value, ":\u00a0"))
}

func falseSpace(n *yaml.Node) error {
	return keyval.Mistake(n.Line, "a no-break space (U+00A0) stands where YAML needs a space", "if it is meant, put the text in quotes")
}

// merge adds the keys of the sources that a mapping lacks. An earlier source beats a later one.
func (r *reader) merge(mapping *keyval.Node, sources []keyval.Member) error {
	if len(sources) == 0 {
		return nil
	}
	has := map[string]bool{}
	for _, m := range mapping.Members {
		has[m.Key] = true
	}
	for _, source := range sources {
		if source.Kind != keyval.Mapping {
			return keyval.Mistake(source.Line, "<< takes a mapping, or a list of mappings")
		}
		for _, m := range source.Members {
			if !r.budget.Spend(0) {
				return keyval.TooMany(source.Line)
			}
			if !has[m.Key] {
				has[m.Key], mapping.Members = true, append(mapping.Members, m)
			}
		}
	}
	return nil
}
