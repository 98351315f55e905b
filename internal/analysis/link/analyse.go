package link

import (
	"context"
	"slices"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// Types is what a linked binary would know, for a tool that must run none of it.
type Types struct {
	Classes  *catalog.Catalog // go/types descriptions; nil for an analysis without types
	Problems Problems         // why the other names could not be linked
	Request  *Request         // if set, the problems that no lookup will show are findings too
}

// Stack returns the classes, and behind them the built-in ones. It is nil if Classes is.
func (t Types) Stack() catalog.Stack {
	if t.Classes == nil {
		return nil
	}
	return builtin.Stack((*beans.TypeRegistry)(t.Classes))
}

// Analyse reads a source with these types. A finding about an unknown name says why it could not be linked.
func (t Types) Analyse(ctx context.Context, source analysis.Source) *analysis.Result {
	source.Classes = t.Stack()
	in := source.Read()
	if t.Request != nil {
		in.Errors = append(in.Errors, t.Problems.Unannounced(t.Request)...)
	}
	result := analysis.Run(ctx, in)
	notes, repeats := t.Problems.Notes(), t.Problems.Repeats()
	result.Findings = slices.DeleteFunc(result.Findings, func(finding analysis.Finding) bool {
		_ = notes.Explain(finding.Problem) // it rewrites the error in place
		return repeats(finding.Problem)
	})
	return result
}
