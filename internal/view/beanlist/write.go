package beanlist

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/view/jsonout"
	"github.com/beanrun/beanrun/support"
)

// JSON writes {"beans": [...]}.
func JSON(w io.Writer, factory *support.Factory) error {
	return jsonout.Write(w, map[string][]bean{"beans": list(factory)})
}

// Table writes a line for each bean, and then one for each method that has advice.
func Table(w io.Writer, factory *support.Factory) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tALIASES\tTYPE\tSCOPE\tDEPENDENCIES")
	all := list(factory)
	for _, b := range all {
		cells := []string{b.Name, strings.Join(b.Aliases, ", "), b.typeCell(), b.scopeCell(), strings.Join(b.Dependencies, ", ")}
		for i, cell := range cells {
			cells[i] = cmp.Or(redact.Plain(cell), "-")
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	heading := "\nBEAN\tMETHOD\tADVICE, OUTERMOST FIRST\n"
	for _, b := range all {
		for _, m := range b.Advice {
			fmt.Fprintf(table, "%s%s\t%s\t%s\n", heading, redact.Plain(b.Name), m.Method, redact.Plain(strings.Join(m.Advice, " > ")))
			heading = ""
		}
	}
	return table.Flush()
}

func (b bean) typeCell() string {
	if b.FactoryType == "" {
		return b.Type
	}
	return strings.TrimSpace(b.Type + " from " + b.FactoryType)
}

func (b bean) scopeCell() string {
	switch {
	case b.Abstract:
		return "abstract"
	case b.Lazy:
		return b.Scope + ", lazy"
	default:
		return b.Scope
	}
}
