// Package jsonout writes JSON that is fit for a terminal as well as for a program.
package jsonout

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// Write writes a value indented. It escapes the characters that JSON allows but that would steer a
// terminal, and leaves angle brackets and ampersands readable.
func Write(w io.Writer, value any) error {
	var text, safe strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	for _, r := range text.String() {
		if r > '~' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&safe, `\u%04x`, r)
		} else {
			safe.WriteRune(r)
		}
	}
	_, err := io.WriteString(w, safe.String())
	return err
}
