// Package propfile reads Java's .properties files. It expands nothing.
//
// It uses no library: the usual one imports net/http, which every compiled program would then link.
package propfile

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/source/keyval"
)

const blanks = " \t\f"

// Parse reads text in the syntax of java.util.Properties. It returns the entries in the text's
// order; where a key is repeated, the last counts. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	entries := []keyval.Entry{}
	for number, line := range logicalLines(text) {
		key, value := split(line)
		key, keyOK := unescape(key)
		value, valueOK := unescape(value)
		if !keyOK || !valueOK {
			return nil, keyval.Mistake(number, `\u must be followed by four hexadecimal digits`, `write a backslash as \\`)
		}
		entries = append(entries, keyval.Entry{Key: key, Value: value, Line: number})
	}
	return entries, nil
}

// split ends the key at the first blank, "=" or ":" that is not escaped.
func split(line string) (key, value string) {
	for i := 0; i < len(line); i++ {
		if line[i] == '\\' {
			i++
		} else if strings.IndexByte(blanks+"=:", line[i]) >= 0 {
			if value = strings.TrimLeft(line[i:], blanks); value != "" && (value[0] == '=' || value[0] == ':') {
				value = strings.TrimLeft(value[1:], blanks)
			}
			return line[:i], value
		}
	}
	return line, ""
}

// unescape fails for a malformed \u. Two of those may stand for one character beyond U+FFFF.
func unescape(text string) (string, bool) {
	var plain strings.Builder
	for {
		at := strings.IndexByte(text, '\\')
		if at < 0 || at == len(text)-1 {
			return plain.String() + strings.TrimSuffix(text, `\`), true
		}
		plain.WriteString(text[:at])
		if text = text[at:]; text[1] != 'u' {
			escaped := text[1]
			if i := strings.IndexByte("tnrf", escaped); i >= 0 {
				escaped = "\t\n\r\f"[i]
			}
			plain.WriteByte(escaped)
			text = text[2:]
			continue
		}
		r, ok := codeUnit(text)
		if !ok {
			return "", false
		}
		text = text[escapeLength:]
		if low, _ := codeUnit(text); utf16.DecodeRune(r, low) != utf8.RuneError {
			r, text = utf16.DecodeRune(r, low), text[escapeLength:]
		}
		plain.WriteRune(r)
	}
}

const escapeLength = len(`\u0000`)

// codeUnit reads the \u escape at the start of text.
func codeUnit(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, `\u`) {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[2:escapeLength], 16, 16)
	return rune(unit), err == nil
}
