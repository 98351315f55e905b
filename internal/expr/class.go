package expr

import (
	"context"
	"slices"
	"strings"
)

// ParseClass is Parse for a class attribute, in which T(X) alone stands for the name X.
func ParseClass(text string) (*Template, error) { return parse(text, true) }

// EvalName is Eval for the name of a class or of a bean.
func (t *Template) EvalName(ctx context.Context, host Host) (string, error) {
	value, err := t.Eval(ctx, host)
	if err != nil {
		return "", err
	}
	name, isText := asString(value)
	switch name = strings.TrimSpace(name); {
	case !isText:
		return "", atColumn(t.source, 0, failure("the expression must give a name, not %s", describe(value)))
	case name == "":
		return "", atColumn(t.source, 0, failure("the expression must give a name, not empty text"))
	default:
		return name, nil
	}
}

// Settled reports whether the value depends on the text and the environment alone. Such a template
// runs no user code and needs no bean of its Host.
func (t *Template) Settled(hasBean func(name string) bool) bool {
	return !t.uses.placeholder &&
		!slices.ContainsFunc(t.uses.members, func(m Member) bool { return !strings.HasPrefix(m.Owner, "java.lang.") }) &&
		!slices.ContainsFunc(t.uses.names, func(m Mention) bool { return strings.HasPrefix(m.Name, "&") || hasBean(m.Name) })
}

// mostOutcomes bounds Outcomes, which multiply with each choice in a text.
const mostOutcomes = 64

// Outcomes lists the texts that the template spells out among its results: both sides of each choice,
// joined to what stands around them. Complete is false if it may have other results too.
func (t *Template) Outcomes() (texts []string, complete bool) {
	nodes := make([]node, len(t.parts))
	for i, p := range t.parts {
		nodes[i] = p.node
	}
	texts, complete = joinedOutcomes(nodes)
	return distinct(texts), complete
}

func outcomes(n node) (texts []string, complete bool) {
	switch n := n.(type) {
	case literal:
		if text, ok := n.value.(string); ok {
			return []string{text}, true
		}
	case ternary:
		return eitherOutcomes(n.then, n.otherwise)
	case elvis:
		return eitherOutcomes(n.value, n.fallback)
	case binary:
		operands := []node{n.first}
		for _, next := range n.rest {
			if next.operator != "+" {
				return nil, false
			}
			operands = append(operands, next.operand)
		}
		return joinedOutcomes(operands)
	}
	return nil, false
}

func eitherOutcomes(a, b node) (texts []string, complete bool) {
	first, allFirst := outcomes(a)
	second, allSecond := outcomes(b)
	return append(first, second...), allFirst && allSecond
}

func joinedOutcomes(nodes []node) (texts []string, complete bool) {
	texts, complete = []string{""}, true
	for _, n := range nodes {
		endings, all := outcomes(n)
		if len(texts)*len(endings) > mostOutcomes {
			return nil, false
		}
		var longer []string
		for _, start := range texts {
			for _, ending := range endings {
				longer = append(longer, start+ending)
			}
		}
		texts, complete = longer, complete && all
	}
	return texts, complete
}
