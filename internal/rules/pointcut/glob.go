package pointcut

import (
	"slices"
	"strings"
	"unicode"
)

// glob matches items against a pattern in which a gap stands for any run of them. It takes at most
// len(pattern) * len(items) steps.
func glob[P, T any](pattern []P, items []T, isGap func(P) bool, fits func(P, T) bool) bool {
	p, afterGap, resume := 0, -1, 0
	for i := 0; i < len(items); {
		switch {
		case p < len(pattern) && isGap(pattern[p]):
			p++
			afterGap, resume = p, i
		case p < len(pattern) && fits(pattern[p], items[i]):
			p, i = p+1, i+1
		case afterGap >= 0:
			resume++
			p, i = afterGap, resume
		default:
			return false
		}
	}
	return !slices.ContainsFunc(pattern[p:], func(rest P) bool { return !isGap(rest) })
}

func isStar(r rune) bool { return r == '*' }

// MatchesText knows one wildcard, "*", which stands for any text.
func MatchesText(pattern, text string) bool {
	if !strings.Contains(pattern, "*") {
		return pattern == text
	}
	return glob([]rune(pattern), []rune(text), isStar, func(a, b rune) bool { return a == b })
}

// MatchesBean reports whether a pattern matches a bean's name or one of its aliases.
func MatchesBean(pattern string, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return MatchesText(pattern, name) })
}

// MatchesMethod matches a Go method's name. Without a wildcard, case does not count. With one, a
// capital still marks the start of a word: "get*Id" matches GetUserID, but "*Order" not Reorder.
func MatchesMethod(pattern, name string) bool {
	if !strings.Contains(pattern, "*") {
		return strings.EqualFold(pattern, name)
	}
	return glob([]rune(pattern), []rune(name), isStar, func(a, b rune) bool { return a == b || a == unicode.ToLower(b) })
}
