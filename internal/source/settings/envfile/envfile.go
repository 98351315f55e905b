// Package envfile reads .env files. It expands nothing: a "$" is a "$".
package envfile

import (
	"regexp"
	"strings"
	"sync"

	"github.com/joho/godotenv"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/source/keyval"
)

// statement matches up to the end of a value in quotes, or else of the line.
var statement = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^((?:export[ \t]+)?[\w.]+[ \t]*[=:])(?:[ \t]*("(?s:[^"\\]|\\.)*"|'[^']*'))?(.*)`)
})

// The library keeps no lines, expands $NAME, drops backslashes, and misreads a value that ends in an
// escape. So it is given one statement at a time, with what it would harm spelt as a NUL and a letter.
var (
	hidePlain  = strings.NewReplacer(`$`, "\x00d", `\`, "\x00b")
	hideQuoted = strings.NewReplacer(`\n`, `\n`, `\r`, `\r`, `\t`, "\t", `\"`, "\x00q", `\$`, "\x00d", `\\`, "\x00b", `$`, "\x00d", `\`, "\x00b")
	reveal     = strings.NewReplacer("\x00d", `$`, "\x00b", `\`, "\x00q", `"`)
)

// Parse returns the variables in the text's order. An error is a *keyval.Error.
func Parse(text string) ([]keyval.Entry, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	lines := keyval.Lines{Text: text}
	if at := strings.IndexByte(text, 0); at >= 0 {
		return nil, keyval.Mistake(lines.At(at), "not a valid .env file: it has a NUL character")
	}
	var entries []keyval.Entry
	for rest := text; ; {
		if rest = strings.TrimLeft(rest, " \t\n"); rest == "" {
			return entries, nil
		}
		if rest[0] == '#' {
			_, rest, _ = strings.Cut(rest, "\n")
			continue
		}
		entry, length, err := read(rest, lines.At(len(text)-len(rest)))
		if err != nil {
			return nil, err
		}
		entries, rest = append(entries, entry), rest[length:]
	}
}

// read returns the statement that starts the text, and its length.
func read(text string, line int) (keyval.Entry, int, error) {
	malformed := keyval.Mistake(line, "not a valid .env file: a line must have the form NAME=value",
		"a name is letters, digits, underscores and dots; a value of several lines needs quotes")
	match := statement().FindStringSubmatch(text)
	if match == nil {
		return keyval.Entry{}, 0, malformed
	}
	head, value, rest := match[1], match[2], match[3]
	switch after := strings.TrimSpace(rest); {
	case value != "" && after != "" && after[0] != '#':
		return keyval.Entry{}, 0, keyval.Mistake(line, "not a valid .env file: text follows the closing quote", `write a quote inside double quotes as \"`)
	case value == "" && strings.IndexAny(after, `"'`) == 0:
		return keyval.Entry{}, 0, keyval.Mistake(line, "not a valid .env file: the value has no closing quote")
	case value == "":
		value, _, _ = strings.Cut(rest, " #")
		value, _, _ = strings.Cut(value, "\t#")
	}
	hide := hidePlain
	if strings.HasPrefix(value, `"`) {
		hide = hideQuoted
	}
	variables, _ := godotenv.Unmarshal(head + hide.Replace(value)) // its errors quote the value
	for key, value := range variables {
		return keyval.Entry{Key: key, Value: reveal.Replace(value), Line: line, Variable: true, Literal: redact.IsSecret(key)}, len(match[0]), nil
	}
	return keyval.Entry{}, 0, malformed
}
