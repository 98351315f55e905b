package propfile

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// logicalLines yields each entry as one line without its indentation, and the number of the line on
// which it starts.
func logicalLines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var (
			line  string
			head  []byte // of an entry that goes on
			start int
		)
		for number := 1; text != ""; number++ {
			line, text = cutLine(text)
			line = strings.TrimLeft(line, " \t\f")
			if len(head) == 0 {
				if line == "" || line[0] == '#' || line[0] == '!' {
					continue
				}
				start = number
			}
			if backslashes := len(line) - len(strings.TrimRight(line, `\`)); backslashes%2 == 1 {
				head = append(head, line[:len(line)-1]...)
				continue
			}
			if !yield(start, string(head)+line) {
				return
			}
			head = head[:0]
		}
		if len(head) > 0 {
			yield(start, string(head))
		}
	}
}

// cutLine cuts at the first LF, CR or CRLF.
func cutLine(text string) (line, rest string) {
	end := strings.IndexAny(text, "\r\n")
	switch {
	case end < 0:
		return text, ""
	case strings.HasPrefix(text[end:], "\r\n"):
		return text[:end], text[end+2:]
	default:
		return text[:end], text[end+1:]
	}
}

const escapeLength = len(`\u0000`)

// joinSurrogates checks the \u escapes of a line, and puts its character in place of each pair that
// stands for one beyond U+FFFF.
func joinSurrogates(line string) (string, bool) {
	if !strings.Contains(line, `\u`) {
		return line, true
	}
	var joined []byte
	for line != "" {
		length := 1
		switch {
		case strings.HasPrefix(line, `\u`):
			high, ok := codeUnit(line)
			if !ok {
				return "", false
			}
			low, _ := codeUnit(line[escapeLength:])
			if r := utf16.DecodeRune(high, low); r != utf8.RuneError {
				joined, line = utf8.AppendRune(joined, r), line[2*escapeLength:]
				continue
			}
		case line[0] == '\\':
			length = min(2, len(line))
		}
		joined, line = append(joined, line[:length]...), line[length:]
	}
	return string(joined), true
}

// codeUnit reads the \u escape at the start of text.
func codeUnit(text string) (rune, bool) {
	if len(text) < escapeLength || !strings.HasPrefix(text, `\u`) {
		return 0, false
	}
	unit, err := strconv.ParseUint(text[2:escapeLength], 16, 16)
	return rune(unit), err == nil
}
