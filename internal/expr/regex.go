package expr

import (
	"errors"
	"io"
	"iter"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/internal/problem/fault"
)

const (
	// maxPattern is the longest regular expression, in bytes, as in Spring.
	maxPattern = 1000
	// compileCost is the work of compiling one instruction of a regular expression.
	compileCost = 256
)

// pattern is a compiled regular expression.
type pattern struct {
	*regexp.Regexp
	// resumed is any character and then the pattern, as a group. Package regexp cannot start in the
	// middle of a text, and this lets "^" and "\b" see what went before.
	resumed *regexp.Regexp
	size    int64 // in instructions, which bounds the work for each character read
}

func (e *evaluator) compile(source string) (pattern, error) {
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
	p := pattern{size: int64(len(program.Inst))}
	if err := e.spend((p.size + 8*int64(len(source))) * compileCost); err != nil {
		return pattern{}, err
	}
	if p.Regexp, err = regexp.Compile(source); err != nil {
		return pattern{}, badPattern(err)
	}
	// A \Q that the source leaves open would swallow the closing parenthesis.
	if p.resumed, err = regexp.Compile(`(?s:.)(` + source + `)`); err != nil {
		p.resumed, err = regexp.Compile(`(?s:.)(` + source + `\E)`)
	}
	if err != nil {
		return pattern{}, badPattern(err)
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

// meter hands a text to a search and ends it early when the evaluation runs out of work.
type meter struct {
	strings.Reader
	e    *evaluator
	cost int64
}

func (m *meter) ReadRune() (r rune, size int, err error) {
	if m.e.spend(m.cost) != nil {
		return 0, 0, io.EOF
	}
	return m.Reader.ReadRune()
}

// find returns the spans of the first match at or after from and of its groups, or nil.
func (e *evaluator) find(p pattern, text string, from int) ([]int, error) {
	_, before := utf8.DecodeLastRuneInString(text[:from])
	input := &meter{*strings.NewReader(text[from-before:]), e, p.size + int64(p.NumSubexp())}
	var spans []int
	if from == 0 {
		spans = p.FindReaderSubmatchIndex(input)
	} else if spans = p.resumed.FindReaderSubmatchIndex(input); spans != nil {
		spans = spans[2:]
	}
	for i, offset := range spans {
		if offset >= 0 {
			spans[i] += from - before
		}
	}
	return spans, e.spend(4 * stepCost)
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
	p, err := e.compile(text)
	if err != nil {
		return false, err
	}
	p.Longest()
	spans, err := e.find(p, subject, 0)
	return spans != nil && spans[0] == 0 && spans[1] == len(subject), err
}

// findAll compiles the first argument and yields its matches. Unlike Go, Java also finds an empty
// match right after another match.
func (c *call) findAll(text string) (pattern, iter.Seq[[]int]) {
	p, err := c.compile(c.string(0))
	return p, func(yield func([]int) bool) {
		for from := 0; c.check(err) && from <= len(text); {
			var spans []int
			if spans, err = c.find(p, text, from); !c.check(err) || spans == nil || !yield(spans) {
				return
			}
			if from = spans[1]; from == spans[0] {
				_, size := utf8.DecodeRuneInString(text[from:])
				from += max(size, 1)
			}
		}
	}
}
