// Package redact makes text from bean files safe to show: secrets are hidden and control characters
// are spelt out.
package redact

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Hidden stands in for a secret.
const Hidden = "******"

// Value returns text as it may be shown under the given key or property name.
func Value(key, text string) string {
	if text != "" && IsSecret(key) {
		return Hidden
	}
	return Passwords(text)
}

// Scrub hides each of the secrets where it stands in text, plain or quoted. A very short secret is
// hidden only where it is quoted: elsewhere it would match parts of ordinary words.
func Scrub(text string, secrets []string) string {
	const shortest = 4
	for _, form := range forms(secrets) {
		text = strings.ReplaceAll(text, Quote(form), `"`+Hidden+`"`)
		text = strings.ReplaceAll(text, strconv.Quote(form), `"`+Hidden+`"`)
		if len(form) >= shortest {
			text = strings.ReplaceAll(text, form, Hidden)
		}
	}
	return text
}

// forms lists the secrets, and the lines and comma-separated items that they may be taken apart into.
// The longest come first: hiding a secret that is part of another would leave the rest of that one.
func forms(secrets []string) []string {
	var all []string
	for _, secret := range secrets {
		all = append(all, secret, strings.TrimSpace(secret))
		for _, separators := range []string{"\n", "\n,"} {
			for part := range strings.FieldsFuncSeq(secret, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
				all = append(all, strings.TrimSpace(part))
			}
		}
	}
	slices.SortFunc(all, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(a, b)) })
	return slices.DeleteFunc(slices.Compact(all), func(form string) bool { return form == "" })
}

// Quote returns text in quotes for a message: passwords hidden, and cut short if it is long.
func Quote(text string) string {
	const most = 120
	return strconv.Quote(Shorten(Passwords(text), most))
}

// Shorten cuts the middle out of a text of more than most bytes.
func Shorten(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most/2], "") + "..." + strings.ToValidUTF8(text[len(text)-most/2:], "")
}

// Plain spells out line breaks, escape codes and other characters that would steer a terminal.
func Plain(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, steers) {
		return text
	}
	var plain strings.Builder
	for _, r := range text {
		if steers(r) {
			plain.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			plain.WriteRune(r)
		}
	}
	return plain.String()
}

func steers(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}
