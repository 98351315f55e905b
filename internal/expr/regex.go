package expr

import (
	"errors"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/fault"
)

const (
	// maxPattern is the longest regular expression, in bytes, as in Spring.
	maxPattern = 1000
	// compileCost is the work of compiling one instruction of a regular expression.
	compileCost = 256
	// scanDiscount allows for the fact that a search seldom reads far past its match.
	scanDiscount = 8
)

// pattern is a compiled regular expression.
type pattern struct {
	*regexp.Regexp
	size  int64 // in instructions; the work of a search is this times the text's length
	empty []int // its match in "", unless that depends on an anchor
}

func (e *evaluator) compile(source, subject string) (pattern, error) {
	if len(source) > maxPattern {
		return pattern{}, fault.New(fault.ErrLimit, "the regular expression passes the limit of %d bytes", maxPattern)
	}
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return pattern{}, badPattern(err)
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil {
		return pattern{}, badPattern(err)
	}
	size := int64(len(program.Inst))
	if err := e.spend(size*int64(compileCost+len(subject)) + int64(len(source))*compileCost); err != nil {
		return pattern{}, err
	}
	compiled, err := regexp.Compile(source)
	if err != nil {
		return pattern{}, badPattern(err)
	}
	p := pattern{Regexp: compiled, size: size}
	if !slices.ContainsFunc(program.Inst, func(i syntax.Inst) bool { return i.Op == syntax.InstEmptyWidth }) {
		p.empty = p.FindStringSubmatchIndex("")
	}
	return p, nil
}

// badPattern leaves out the part of the pattern that package regexp quotes.
func badPattern(err error) error {
	problem := failure("the regular expression is not valid")
	if cause, ok := errors.AsType[*syntax.Error](err); ok {
		problem.Message += ": " + cause.Code.String()
	}
	return problem.Hint("the syntax is Go's, which has no lookaround, backreferences or possessive quantifiers")
}

// matches reports whether the whole of a value's text matches.
func (e *evaluator) matches(value, source any) (bool, error) {
	text, ok := asString(source)
	if !ok || value == nil {
		return false, failure(`cannot apply "matches" to %s and %s`, describe(value), describe(source))
	}
	subject, err := e.text(value)
	if err != nil {
		return false, err
	}
	p, err := e.compile(text, subject)
	if err != nil {
		return false, err
	}
	p.Longest()
	span := p.FindStringIndex(subject)
	return span != nil && span[0] == 0 && span[1] == len(subject), nil
}

// findAll returns up to most matches, or all for -1. Java also finds an empty match right after
// another match, which Go passes over; it is added here for patterns that match the empty string.
func (c *call) findAll(text string, most int) (p pattern, matches [][]int) {
	p, err := c.compile(c.string(0), text)
	if !c.check(err) {
		return p, nil
	}
	found, ok := c.search(p, text, most)
	if !ok {
		return p, nil
	}
	for i, match := range found {
		matches = append(matches, match)
		end := match[1]
		if p.empty == nil || end == match[0] || i+1 < len(found) && found[i+1][0] == end {
			continue
		}
		matches = append(matches, p.emptyMatchAt(end))
	}
	if most >= 0 {
		matches = matches[:min(most, len(matches))]
	}
	return p, matches
}

// search pays for each match. Unless the pattern is plain text, finding one may read all the rest
// of the text, so the matches that the remaining work cannot cover are not looked for.
func (c *call) search(p pattern, text string, most int) ([][]int, bool) {
	each := int64(stepCost * (4 + p.NumSubexp()))
	if _, plain := p.LiteralPrefix(); !plain && strings.ContainsAny(p.String(), "*+{") {
		each += p.size * int64(len(text)) / scanDiscount
	}
	affordable := int((maxWork-c.work)/each) + 1
	if most < 0 || most > affordable {
		most = affordable
	}
	found := p.FindAllStringSubmatchIndex(text, most)
	return found, c.check(c.spend(each * int64(len(found))))
}

// emptyMatchAt returns the match of nothing at pos, for a pattern that has one everywhere.
func (p pattern) emptyMatchAt(pos int) []int {
	match := slices.Clone(p.empty)
	for i := range match {
		if match[i] == 0 {
			match[i] = pos
		}
	}
	return match
}

// split drops the empty strings at the end, unless a limit other than 0 is given.
func split(c *call) any {
	text, most := c.self(), 0
	if c.has(1) {
		most = c.int(1)
	}
	_, matches := c.findAll(text, -1)
	pieces, start := []string{}, 0
	for _, match := range matches {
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

func replaceMatches(c *call, most int) any {
	text, replacement := c.self(), c.string(1)
	p, matches := c.findAll(text, most)
	out, start := printer{e: c.evaluator, out: new(strings.Builder)}, 0
	for _, match := range matches {
		if !c.check(out.write(text[start:match[0]])) || !c.check(p.expand(out, replacement, text, match)) {
			return nil
		}
		start = match[1]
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
