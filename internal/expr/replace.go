package expr

import "strings"

// split drops the empty strings at the end, unless a limit other than 0 is given.
func split(c *call) any {
	text, most := c.self(), 0
	if c.has(1) {
		most = c.int(1)
	}
	_, matches := c.findAll(text)
	pieces, start := []string{}, 0
	for match := range matches {
		if len(pieces) == most-1 {
			break
		}
		if match[1] > 0 {
			pieces, start = append(pieces, text[start:match[0]]), match[1]
		}
	}
	pieces = append(pieces, text[start:])
	for most == 0 && text != "" && len(pieces) > 0 && pieces[len(pieces)-1] == "" {
		pieces = pieces[:len(pieces)-1]
	}
	return pieces
}

func replaceMatches(c *call, all bool) any {
	text, replacement := c.self(), c.string(1)
	p, matches := c.findAll(text)
	out, start := printer{e: c.evaluator, out: new(strings.Builder)}, 0
	for match := range matches {
		if !c.check(out.write(text[start:match[0]])) || !c.check(p.expand(out, replacement, text, match)) {
			return nil
		}
		if start = match[1]; !all {
			break
		}
	}
	c.check(out.write(text[start:]))
	return out.out.String()
}

// expand writes a replacement, in which $1 and ${name} are groups and a backslash takes the
// meaning from the character after it.
func (p pattern) expand(out printer, replacement, text string, match []int) error {
	if err := out.e.spend(int64(len(replacement))); err != nil {
		return err
	}
	for replacement != "" {
		piece, rest := replacement[:1], replacement[1:]
		switch {
		case piece == `\` && rest == "":
			return failure("the replacement ends in a backslash")
		case piece == `\`:
			piece, rest = rest[:1], rest[1:]
		case piece == "$":
			var group int
			if group, rest = p.group(rest); group < 0 {
				return failure(`a "$" in the replacement names no group`).Hint(`write \$ for a dollar sign`)
			}
			piece = text[max(match[2*group], 0):max(match[2*group+1], 0)]
		}
		if err := out.write(piece); err != nil {
			return err
		}
		replacement = rest
	}
	return nil
}

// group reads what follows a "$": a name in braces, or as many digits as still name a group.
func (p pattern) group(text string) (group int, rest string) {
	if inner, ok := strings.CutPrefix(text, "{"); ok {
		if name, rest, closed := strings.Cut(inner, "}"); closed {
			return p.SubexpIndex(name), rest
		}
	}
	for group = -1; text != "" && isDigit(rune(text[0])); text = text[1:] {
		longer := 10*max(group, 0) + int(text[0]-'0')
		if longer > p.NumSubexp() {
			break
		}
		group = longer
	}
	return group, text
}
