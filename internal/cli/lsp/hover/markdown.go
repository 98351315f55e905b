package hover

import (
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

// Text from a file stays text: it makes no link, image or HTML.

const longestCode = 500

var markup = strings.NewReplacer(`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", `\<`, "#", `\#`, "&", `\&`)

func prose(text string) string { return markup.Replace(strings.ToValidUTF8(text, "?")) }

func code(text string) string {
	text = redact.Plain(redact.Shorten(text, longestCode))
	fence := fenceFor(text, "`")
	if text == "" || len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}

func goBlock(source string) string {
	fence := fenceFor(source, "```")
	return fence + "go\n" + strings.ToValidUTF8(source, "?") + "\n" + fence
}

// fenceFor lengthens a fence until the text does not have it.
func fenceFor(text, fence string) string {
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}
