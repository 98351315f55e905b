package vocabulary

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/resource"
)

// The reader answers a name that it does not know with those that it would take. Asking it that way
// leaves no second list here to fall behind.

// nonsense is near no name, so that the reader lists its choices and suggests none.
const nonsense = "zzzzzzzzzzzz"

// Children lists the kinds of element that may stand in a parent.
func Children(parent *syntax.Element) []string {
	var questions, kinds []string
	for _, prefix := range Prefixes() {
		questions = append(questions, strings.TrimPrefix(prefix+":", "beans:")+nonsense)
	}
	for i, answer := range ask(parent, questions) {
		for _, name := range choices(answer, "unknown element") {
			kinds = append(kinds, strings.TrimSuffix(questions[i], nonsense)+name)
		}
	}
	return accepted(kinds, ask(parent, kinds)) // a namespace lists its elements wherever they belong
}

// Attributes lists the kinds of attribute that an element takes, but for those of p: and c:.
func Attributes(e *syntax.Element) []string {
	answers := ask(e.Parent, []string{with(e, nonsense), with(e, "go:"+nonsense)})
	names := choices(answers[0], "unknown attribute")
	for _, name := range choices(answers[1], "unknown attribute") {
		names = append(names, "go:"+name)
	}
	var questions []string
	for _, name := range names {
		questions = append(questions, with(e, name))
	}
	return accepted(names, ask(e.Parent, questions))
}

// Values lists the words of an attribute that takes only a few.
func Values(e *syntax.Element, kind string) []string {
	words := choices(ask(e.Parent, []string{with(e, kind)})[0], nonsense)
	var questions []string
	for _, word := range words {
		questions = append(questions, Kind(e)+" "+kind+`="`+word+`"`)
	}
	return accepted(words, ask(e.Parent, questions))
}

func with(e *syntax.Element, attribute string) string {
	return Kind(e) + " " + attribute + `="` + nonsense + `"`
}

// ask has the reader read some empty tags inside elements like parent and its ancestors. It returns
// the errors of each.
func ask(parent *syntax.Element, tags []string) [][]*beans.Error {
	var document strings.Builder
	for _, tag := range tags {
		document.WriteString("\n<" + tag + "/>")
	}
	wrapped := document.String() + "\n"
	for e := parent; e != nil && e.Parent != nil; e = e.Parent {
		wrapped = "<" + Kind(e) + ">" + wrapped + "</" + Kind(e) + ">"
	}
	answers := make([][]*beans.Error, len(tags))
	for _, err := range read("<beans>" + wrapped + "</beans>") {
		if i := err.Pos.Line - 2; 0 <= i && i < len(tags) {
			answers[i] = append(answers[i], err)
		}
	}
	return answers
}

func read(document string) []*beans.Error {
	const name = "question.xml"
	editor := &resource.Editor{Unsaved: func(path string) (string, bool) { return document, path == name }}
	return analysis.Source{Files: []string{name}, Classpath: []fs.FS{editor.Root(".")}, Classes: catalog.Stack{}}.Read().Errors
}

// choices returns the list in the hints of the error that says something.
func choices(errs []*beans.Error, says string) []string {
	for _, err := range errs {
		for _, hint := range err.Hints {
			for _, lead := range []string{"expected one of ", "it takes ", "it has "} {
				if list, ok := strings.CutPrefix(hint, lead); ok && strings.Contains(err.Message, says) && list != "no attributes" {
					return strings.Split(list, ", ")
				}
			}
		}
	}
	return nil
}

// accepted returns the names whose answer is no refusal.
func accepted(names []string, answers [][]*beans.Error) []string {
	var kept []string
	for i, name := range names {
		if !slices.ContainsFunc(answers[i], isRefusal) {
			kept = append(kept, name)
		}
	}
	return kept
}

// isRefusal passes over an error about a question's own nonsense.
func isRefusal(err *beans.Error) bool {
	return !strings.Contains(err.Message, nonsense) && (strings.Contains(err.Message, "is not allowed") || strings.Contains(err.Message, "is not supported"))
}
