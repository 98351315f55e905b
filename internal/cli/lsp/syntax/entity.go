package syntax

import (
	"html"
	"regexp"
	"strings"
)

// entity matches, at the start of a text, the references that need no declaration.
var entity = regexp.MustCompile(`^&(?:amp|lt|gt|quot|apos|#[0-9]{1,7}|#x[0-9a-fA-F]{1,6});`)

// Decode replaces the references that need no declaration.
func Decode(written string) string {
	decoded, _ := DecodeWithOffsets(written)
	return decoded
}

// DecodeWithOffsets also returns a function that leads from an offset in the result to one in the text.
func DecodeWithOffsets(written string) (decoded string, origin func(int) int) {
	if !strings.Contains(written, "&") {
		return written, func(offset int) int { return offset }
	}
	var out strings.Builder
	var origins []int
	for at := 0; at < len(written); {
		piece, length := written[at:at+1], 1
		if piece == "&" {
			if reference := entity.FindString(written[at:]); reference != "" {
				piece, length = html.UnescapeString(reference), len(reference)
			}
		}
		for range len(piece) {
			origins = append(origins, at)
		}
		out.WriteString(piece)
		at += length
	}
	origins = append(origins, len(written))
	return out.String(), func(offset int) int { return origins[offset] }
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "'", "&apos;")

// Escape makes a text fit to stand in an attribute.
func Escape(plain string) string { return escaper.Replace(plain) }
