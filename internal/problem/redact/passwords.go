package redact

import (
	"slices"
	"strings"
)

// This file finds secrets without package regexp, since every compiled program links it. Its test has
// the same rules as patterns.

var (
	secretWords = []string{"password", "passwd", "passphrase", "pwd", "secret", "token", "credential"}
	// keyKinds are secret words with "key" after them, perhaps behind a separator.
	keyKinds = []string{"api", "private", "access", "signing", "encryption", "master"}
)

const spaces = " \t\n\f\r"

// IsSecret reports whether a key or property name looks like that of a password, secret, token,
// credential or API key.
func IsSecret(key string) bool {
	key = lower(key)
	before, endsInPass := strings.CutSuffix(key, "pass")
	return endsInPass && (before == "" || isOneOf(before[len(before)-1], "-_.")) || hasSecretWord(key, 0)
}

// hasSecretWord reports whether one ends in a lower-case text after from. Only a key's kind may lie before.
func hasSecretWord(text string, from int) bool {
	if slices.ContainsFunc(secretWords, func(word string) bool { return strings.Contains(text[from:], word) }) {
		return true
	}
	for {
		i := strings.Index(text[from:], "key")
		if i < 0 {
			return false
		}
		before := text[:from+i]
		if before != "" && isOneOf(before[len(before)-1], "-_. ") {
			before = before[:len(before)-1]
		}
		if slices.ContainsFunc(keyKinds, func(kind string) bool { return strings.HasSuffix(before, kind) }) {
			return true
		}
		from += i + 1
	}
}

// Passwords hides the passwords inside the URLs and connection strings that text contains.
func Passwords(text string) string {
	if strings.Contains(text, "@") {
		var all strings.Builder
		for text != "" {
			word := text[:span(text, spaces+`"`)]
			all.WriteString(hide(hide(hide(word, urlPassword), mysqlPassword), oraclePassword))
			next := min(len(word)+1, len(text))
			all.WriteString(text[len(word):next])
			text = text[next:]
		}
		text = all.String()
	}
	lastBrace := len(text) - strings.LastIndexByte(text, '}') // from the end
	return hide(text, func(rest string) (from, to int) { return pairPassword(rest, lastBrace <= len(rest)) })
}

// hide replaces each password that find returns the bounds of. It returns 0, 0 if there is no more.
func hide(text string, find func(string) (from, to int)) string {
	var hidden strings.Builder
	for from, to := find(text); to > 0; from, to = find(text) {
		hidden.WriteString(text[:from] + Hidden)
		text = text[to:]
	}
	return hidden.String() + text
}

// urlPassword finds that of "://user:password@". One with a slash must not look like a port and a path.
func urlPassword(word string) (from, to int) {
	for last := strings.LastIndexByte(word, '@'); ; {
		i := strings.Index(word[from:], "://")
		if i < 0 {
			return 0, 0
		}
		from += i + len("://")
		colon := from + span(word[from:], "/:@")
		if colon >= last {
			return 0, 0
		} else if word[colon] != ':' {
			continue
		}
		rest := word[colon+1:]
		if at := strings.LastIndexByte(rest[:span(rest, "/")], '@'); at > 0 {
			return colon + 1, colon + 1 + at
		}
		password := rest[:span(rest, "@")]
		if slash := strings.LastIndexByte(password, '/'); slash > 0 && strings.Trim(password[:slash], "0123456789") != "" {
			return colon + 1, colon + 1 + len(password)
		}
	}
}

// mysqlPassword finds that of "user:password@tcp(".
func mysqlPassword(word string) (from, to int) {
	to = max(strings.LastIndex(word, "@tcp("), strings.LastIndex(word, "@unix("), strings.LastIndex(word, "@/"))
	for i := 1; i+1 < to; i++ {
		if word[i] == ':' && word[i+1] != '/' && (isWordByte(word[i-1]) || isOneOf(word[i-1], ".-")) {
			return i + 1, to
		}
	}
	return 0, 0
}

// oraclePassword finds that of "jdbc:oracle:thin:user/password@".
func oraclePassword(word string) (from, to int) {
	for rest, found := word, true; found; {
		_, rest, found = strings.Cut(rest, "jdbc:oracle:")
		driver := 0
		for driver < len(rest) && isWordByte(rest[driver]) {
			driver++
		}
		if driver == 0 || !strings.HasPrefix(rest[driver:], ":") {
			continue
		}
		var user string
		user, rest, _ = strings.Cut(rest[driver+1:], "/")
		if at := strings.IndexByte(rest, '@'); at < 0 {
			break
		} else if user != "" && at > 0 {
			return len(word) - len(rest), len(word) - len(rest) + at
		}
	}
	return 0, 0
}

// pairPassword finds that of "password=..." in a query string or a connection string.
func pairPassword(text string, hasBrace bool) (from, to int) {
	const longestKind = len("encryption ")
	for end := range len(text) {
		if text[end] != '=' {
			continue
		}
		start := end
		for start > 0 && isWordByte(text[start-1]) {
			start--
		}
		if kind := max(0, start-longestKind); hasSecretWord(lower(text[kind:end]), start-kind) {
			if from, to = pairValue(text[end+1:], hasBrace); to > 0 {
				return end + 1 + from, end + 1 + to
			}
		}
	}
	return 0, 0
}

// pairValue finds the value that a text starts with: in quotes, which are kept, in braces or bare.
func pairValue(text string, hasBrace bool) (from, to int) {
	if rest, ok := strings.CutPrefix(text, "'"); ok && strings.IndexByte(rest, '\'') > 0 {
		return 1, 1 + strings.IndexByte(rest, '\'')
	}
	if rest, ok := strings.CutPrefix(strings.TrimPrefix(text, `\`), `"`); ok && rest != "" && !isOneOf(rest[0], spaces+`"`) {
		if value, _, closed := strings.Cut(rest[1:], `"`); closed {
			from = len(text) - len(rest)
			return from, from + 1 + len(strings.TrimSuffix(value, `\`))
		}
	}
	if hasBrace && strings.HasPrefix(text, "{") && strings.Contains(text, "}") {
		return 0, strings.IndexByte(text, '}') + 1
	}
	return 0, span(text, spaces+`&;"'<`)
}

// span returns how many bytes of a text come before any of the stops.
func span(text, stops string) (n int) {
	for n < len(text) && !isOneOf(text[n], stops) {
		n++
	}
	return n
}

func isOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

// lower keeps every byte in its place.
func lower(text string) string {
	lowered := []byte(text)
	for i, c := range lowered {
		if 'A' <= c && c <= 'Z' {
			lowered[i] += 'a' - 'A'
		}
	}
	return string(lowered)
}
