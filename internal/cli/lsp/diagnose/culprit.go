package diagnose

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

// A finding has the place of an element. Its kind says what sort of word in there is at fault, and
// its message quotes that word.

var (
	quotation = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
	// subject is how a message starts that is about the value of a property or a parameter.
	subject = regexp.MustCompile(`^(?:property|parameter|argument) "([^"]*)"[^:]*: `)

	suspects = map[error][]vocabulary.Role{
		beans.ErrNoSuchBean:     {vocabulary.Reference},
		beans.ErrAbstract:       {vocabulary.Reference},
		beans.ErrNotAFactory:    {vocabulary.Reference},
		beans.ErrInCreation:     {vocabulary.Reference},
		beans.ErrDependsOnCycle: {vocabulary.Reference},
		beans.ErrNoSuchClass:    {vocabulary.Class, vocabulary.Package, vocabulary.Member, vocabulary.FactoryMethod},
		beans.ErrNoSuchProperty: {vocabulary.Property, vocabulary.Member},
		beans.ErrNoSuchMethod:   {vocabulary.Callback, vocabulary.Method, vocabulary.FactoryMethod, vocabulary.FuncField, vocabulary.Member},
		beans.ErrPlaceholder:    {vocabulary.Key},
		beans.ErrNoSuchScope:    {vocabulary.Scope},
		beans.ErrNoSuchResource: {vocabulary.File},
	}
	// ofValues are the kinds for which a value is at fault where no word is.
	ofValues = []error{beans.ErrConversion, beans.ErrExpression, beans.ErrPlaceholder, beans.ErrNoSuchBean}
)

func quoted(message string) (all []string) {
	for _, match := range quotation.FindAllString(message, -1) {
		if word, err := strconv.Unquote(match); err == nil {
			all = append(all, word)
		}
	}
	return all
}

func place(s *workspace.Snapshot, f analysis.Finding, doc *workspace.Document) Problem {
	p, pos := Problem{Finding: f, Doc: doc}, f.Problem.Pos
	offset := doc.Locate(pos)
	switch e := doc.StartingAt(offset); {
	case pos.Column == 0 || !doc.IsBeanFile():
		p.Span = doc.Find(pos.Line-1, "")
		for _, word := range quoted(f.Problem.Message) {
			if span := doc.Find(pos.Line-1, word); doc.Slice(span) == word {
				p.Span = span
			}
		}
	case e == nil:
		p.Span, p.element = tokenAt(doc.File, offset), doc.At(offset)
	default:
		p.Span, p.element = culprit(doc.Tree, e, f.Problem, s.Registry.CanonicalName), e
	}
	return p
}

// tokenAt returns the name that starts at an offset, with the marks before it, or else one character.
func tokenAt(file *text.File, offset int) text.Span {
	rest := file.Text[offset:file.Line(file.LineOf(offset)).End]
	name := strings.TrimLeft(rest, "</&")
	if end := strings.IndexAny(name, " \t<>=/\"'()"); end >= 0 {
		rest = rest[:len(rest)-len(name)+end]
	}
	if rest == "" {
		_, size := utf8.DecodeRuneInString(name)
		return text.Span{Start: offset, End: offset + size}
	}
	return text.Span{Start: offset, End: offset + len(rest)}
}

func culprit(tree *syntax.Tree, e *syntax.Element, err *beans.Error, canonical func(alias string) string) text.Span {
	message, value := err.Message, valueOf(tree, e)
	words := vocabulary.Words(tree, e)
	if lead := subject.FindStringSubmatch(message); lead != nil {
		message = message[len(lead[0]):]
		if i := slices.IndexFunc(words, func(w vocabulary.Word) bool { return isShortcut(w) && strings.EqualFold(w.Name, lead[1]) }); i >= 0 {
			attr := words[i].Attr
			words, value = slices.DeleteFunc(words, func(w vocabulary.Word) bool { return w.Attr != attr }), attr.ValueSpan
		}
	}
	if span := firstValue(e, "pointcut", "expression"); span.End > 0 && strings.HasPrefix(message, "pointcut,") {
		return narrow(tree, span, message)
	}
	if i := slices.IndexFunc(e.Children, func(child *syntax.Element) bool { return vocabulary.Kind(child) == "go:run" }); i >= 0 {
		words = append(words, vocabulary.Words(tree, e.Children[i])...) // its method is judged with the bean's other callbacks
	}
	if strings.Contains(err.Error(), "has no parameter") {
		if span, ok := parameter(tree, e, err); ok {
			return span
		}
	}
	if word, ok := suspect(words, suspects[err.Kind], message, canonical); ok {
		return narrow(tree, word.Span, message)
	}
	if value.End > value.Start && slices.Contains(ofValues, err.Kind) {
		return narrow(tree, value, message)
	}
	if span, ok := mentioned(e, words, message); ok {
		return span
	}
	if span, ok := misspelling(tree, e, err); ok {
		return span
	}
	if errors.Is(err.Kind, beans.ErrNoConstructor) || errors.Is(err.Kind, beans.ErrNoSuchClass) {
		if span := firstValue(e, "factory-method", "class"); span.End > span.Start {
			return span
		}
	}
	return e.NameSpan()
}

func isShortcut(w vocabulary.Word) bool { return w.Attr != nil && w.Start < w.Attr.NameSpan.End }

// valueOf returns where an element has its value, or an empty span.
func valueOf(tree *syntax.Tree, e *syntax.Element) text.Span {
	if len(e.Texts) == 0 {
		return firstValue(e, "value", "ref", "value-ref", "bean", "path")
	}
	span := e.Texts[0].Span
	written := tree.Slice(span)
	span.Start += len(written) - len(strings.TrimLeft(written, " \t\r\n"))
	return text.Span{Start: span.Start, End: span.Start + len(strings.TrimSpace(written))}
}

func firstValue(e *syntax.Element, names ...string) text.Span {
	for _, name := range names {
		if attr := e.Attr(name); attr != nil {
			return attr.ValueSpan
		}
	}
	return text.Span{}
}

// parameter looks among a bean's arguments for the name that its constructor lacks.
func parameter(tree *syntax.Tree, bean *syntax.Element, err *beans.Error) (text.Span, bool) {
	for _, e := range append([]*syntax.Element{bean}, bean.Children...) {
		for _, w := range vocabulary.Words(tree, e) {
			if w.Role == vocabulary.Parameter && strings.Contains(strings.ToLower(err.Error()), "no parameter "+strconv.Quote(strings.ToLower(w.Name))) {
				return w.Span, true
			}
		}
	}
	return text.Span{}, false
}

// suspect returns the word of one of the roles that a message quotes, or else names, or else ends like.
func suspect(words []vocabulary.Word, roles []vocabulary.Role, message string, canonical func(string) string) (vocabulary.Word, bool) {
	exact, message := quoted(message), strings.ToLower(message)
	var best vocabulary.Word
	highest := 0
	for _, w := range words {
		name, score := strings.ToLower(w.Name), 0
		switch {
		case !slices.Contains(roles, w.Role):
		case slices.Contains(exact, w.Name) && w.Attr != nil && strings.HasPrefix(message, w.Attr.Name+": "):
			score = 7
		case slices.Contains(exact, w.Name), w.Role == vocabulary.FactoryMethod && strings.Contains(name, "[") && strings.Contains(message, name):
			score = 6
		case strings.Contains(message, strconv.Quote(name)), strings.Contains(message, "${"+name+"}"):
			score = 5
		case text.IndexWord(message, name) >= 0, w.Role == vocabulary.Reference && strings.Contains(message, strconv.Quote(strings.ToLower(canonical(w.Name)))):
			score = 4
		case slices.ContainsFunc(quoted(message), func(part string) bool { return text.IndexWord(name, part) >= 0 }):
			score = 3
		case strings.Contains(name, "${"): // the message may be about what it stands for
			score = 2
		case w.Role == vocabulary.Key, w.Role == vocabulary.File:
			score = 1
		}
		if score > highest {
			best, highest = w, score
		}
	}
	return best, highest > 0
}

// narrow returns the part of a span that a message quotes last, or else all of it.
func narrow(tree *syntax.Tree, span text.Span, message string) text.Span {
	for _, part := range slices.Backward(quoted(message)) {
		if at := text.IndexWord(tree.Slice(span), part); at >= 0 {
			return text.Span{Start: span.Start + at, End: span.Start + at + len(part)}
		}
	}
	return span
}

// mentioned returns the name, value or word that a message quotes last.
func mentioned(e *syntax.Element, words []vocabulary.Word, message string) (text.Span, bool) {
	for _, part := range slices.Backward(quoted(message)) {
		for _, attr := range e.Attrs {
			if _, local := syntax.SplitName(attr.Name); (attr.Name == part || local == part) && strings.Contains(message, "attribute "+strconv.Quote(part)) {
				return attr.NameSpan, true
			}
		}
		for _, w := range words {
			if w.Name == part {
				return w.Span, true
			}
		}
		for _, attr := range e.Attrs {
			if part != "" && e.Get(attr.Name) == part {
				return attr.ValueSpan, true
			}
		}
	}
	return text.Span{}, false
}

// misspelling finds the word that a "did you mean" is about where no role tells: in any value in or
// below an element, or else in a namespace declaration above it.
func misspelling(tree *syntax.Tree, e *syntax.Element, err *beans.Error) (text.Span, bool) {
	if suggestions(err) == nil {
		return text.Span{}, false
	}
	values := valuesIn(e)
	for outer := e.Parent; outer != nil; outer = outer.Parent {
		for _, attr := range outer.Attrs {
			if _, ok := attr.Declares(); ok {
				values = append(values, attr.ValueSpan)
			}
		}
	}
	all := quoted(err.Message)
	for i := 0; all != nil && i < len(values); i++ {
		word := all[len(all)-1]
		if at := text.IndexWord(tree.Slice(values[i]), word); at >= 0 {
			return text.Span{Start: values[i].Start + at, End: values[i].Start + at + len(word)}, true
		}
	}
	return text.Span{}, false
}

func valuesIn(e *syntax.Element) (all []text.Span) {
	for _, attr := range e.Attrs {
		if attr.Name != "id" && attr.Name != "name" { // a bean is often named after its class
			all = append(all, attr.ValueSpan)
		}
	}
	for _, t := range e.Texts {
		all = append(all, t.Span)
	}
	for _, child := range e.Children {
		all = append(all, valuesIn(child)...)
	}
	return all
}
