package propfile

import (
	"iter"
	"strings"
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
			line = strings.TrimLeft(line, blanks)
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
