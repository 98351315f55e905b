package expr

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
)

// stringMethods are those of java.lang.String. Lengths and indexes count UTF-16 units, as there.
var stringMethods = methodTable{
	"length":      {0, 0, func(c *call) any { return len(units(c.self())) }},
	"isEmpty":     {0, 0, func(c *call) any { return c.self() == "" }},
	"isBlank":     {0, 0, func(c *call) any { return strings.TrimFunc(c.self(), isJavaSpace) == "" }},
	"getBytes":    {0, 0, func(c *call) any { return []byte(c.self()) }},
	"toUpperCase": {0, 0, func(c *call) any { return strings.ToUpper(strings.ReplaceAll(c.self(), "ß", "SS")) }},
	"toLowerCase": {0, 0, func(c *call) any { return strings.ToLower(c.self()) }},

	"trim":          {0, 0, func(c *call) any { return strings.TrimFunc(c.self(), func(r rune) bool { return r <= ' ' }) }},
	"strip":         {0, 0, func(c *call) any { return strings.TrimFunc(c.self(), isJavaSpace) }},
	"stripLeading":  {0, 0, func(c *call) any { return strings.TrimLeftFunc(c.self(), isJavaSpace) }},
	"stripTrailing": {0, 0, func(c *call) any { return strings.TrimRightFunc(c.self(), isJavaSpace) }},

	"contains":         {1, 1, func(c *call) any { return strings.Contains(c.self(), c.string(0)) }},
	"startsWith":       {1, 2, startsWith},
	"endsWith":         {1, 1, func(c *call) any { return strings.HasSuffix(c.self(), c.string(0)) }},
	"equalsIgnoreCase": {1, 1, func(c *call) any { return c.args[0] != nil && strings.EqualFold(c.self(), c.string(0)) }},
	"compareTo":        {1, 1, func(c *call) any { return compareTo(c.self(), c.string(0)) }},
	"compareToIgnoreCase": {1, 1, func(c *call) any {
		return compareTo(strings.ToLower(c.self()), strings.ToLower(c.string(0)))
	}},
	"indexOf":     {1, 2, indexOf},
	"lastIndexOf": {1, 2, lastIndexOf},

	"charAt":    {1, 1, charAt},
	"substring": {1, 2, substring},
	"concat":    {1, 1, func(c *call) any { return c.self() + c.string(0) }},
	"repeat":    {1, 1, func(c *call) any { return c.result(c.repeat(c.self(), c.int(0))) }},
	"replace":   {2, 2, replace},

	"matches":      {1, 1, func(c *call) any { return c.result(c.matches(c.self(), c.string(0))) }},
	"split":        {1, 2, split},
	"replaceAll":   {2, 2, func(c *call) any { return replaceMatches(c, true) }},
	"replaceFirst": {2, 2, func(c *call) any { return replaceMatches(c, false) }},
}

func units(text string) []uint16 { return utf16.Encode([]rune(text)) }

func fromUnits(u []uint16) string { return string(utf16.Decode(u)) }

// isJavaSpace is Character.isWhitespace, to which a space that does not break is none.
func isJavaSpace(r rune) bool {
	return unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r) || '\x1c' <= r && r <= '\x1f'
}

func compareTo(left, right string) int {
	a, b := units(left), units(right)
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			return int(a[i]) - int(b[i])
		}
	}
	return len(a) - len(b)
}

func startsWith(c *call) any {
	text, prefix, from := units(c.self()), units(c.string(0)), 0
	if c.has(1) {
		from = c.int(1)
	}
	return from >= 0 && from <= len(text)-len(prefix) && slices.Equal(text[from:from+len(prefix)], prefix)
}

// sought returns the first argument of indexOf, where a number is a character's code.
func sought(c *call) string {
	if code, ok := c.args[0].(int); ok {
		return string(rune(code))
	}
	return c.string(0)
}

func indexOf(c *call) any {
	text, from := units(c.self()), 0
	if c.has(1) {
		from = min(max(c.int(1), 0), len(text))
	}
	before, _, found := strings.Cut(fromUnits(text[from:]), sought(c))
	if !found {
		return -1
	}
	return from + len(units(before))
}

func lastIndexOf(c *call) any {
	text, wanted := units(c.self()), sought(c)
	if c.has(1) {
		from := c.int(1)
		if from < 0 {
			return -1
		}
		text = text[:min(min(from, len(text))+len(units(wanted)), len(text))]
	}
	searched := fromUnits(text)
	at := strings.LastIndex(searched, wanted)
	if at < 0 {
		return -1
	}
	return len(units(searched[:at]))
}

func charAt(c *call) any {
	text, i := units(c.self()), c.int(0)
	if !c.check(inRange(i, len(text))) {
		return nil
	}
	return fromUnits(text[i : i+1])
}

func substring(c *call) any {
	text := units(c.self())
	begin, end := c.int(0), len(text)
	if c.has(1) {
		end = c.int(1)
	}
	if begin < 0 || begin > end || end > len(text) {
		return c.result(nil, failure("%d to %d is out of range for a length of %d", begin, end, len(text)))
	}
	return fromUnits(text[begin:end])
}

func replace(c *call) any {
	text, old, replacement := c.self(), c.string(0), c.string(1)
	growth := int64(strings.Count(text, old)) * int64(len(replacement)-len(old))
	if !c.check(c.reserve(int64(len(text)) + growth)) {
		return nil
	}
	return strings.ReplaceAll(text, old, replacement)
}
