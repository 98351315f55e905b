package hover

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

func bean(v lookup.View, b *analysis.Bean) []string {
	if b == nil {
		return nil
	}
	head, maker := "Bean "+code(b.Name), ""
	if b.Holder != nil {
		head = "Inner bean"
	}
	if b.Type != nil {
		head += ": " + code(b.Type.String())
	}
	if b.Product != nil {
		head += ", which makes " + code(b.Product.String())
	}
	if head += ", " + prose(b.Scope); b.Written.Lazy {
		head += ", lazy"
	}
	if b.Maker != nil && b.Maker.Func != nil {
		if decl := v.Go.Find(b.Maker.Func.Decl); decl != nil {
			maker = goBlock(decl.Signature)
		}
	}
	return []string{head, prose(redact.Passwords(b.Written.Description)), maker, typeDoc(v, b.Type), list("Autowired:", autowired(b)), list("Advice, outermost first:", advised(b))}
}

// written describes a <bean>, which may be nil, also if the analysis has made nothing of it.
func written(v lookup.View, e *syntax.Element) []string {
	if b := v.Analysed(e); b != nil || vocabulary.Kind(e) != "bean" {
		return bean(v, b)
	}
	head, t := "Bean", v.TypeOf(e)
	if id := e.Get("id"); id != "" {
		head += " " + code(id)
	}
	if t != nil {
		head += ": " + code(t.String())
	}
	if e.Get("abstract") == "true" {
		head += ", abstract"
	}
	for block := e.Parent; block != nil; block = block.Parent {
		if block.Get("profile") != "" {
			head += ", for the profile " + code(block.Get("profile"))
		}
	}
	return []string{head, typeDoc(v, t)}
}

func typeDoc(v lookup.View, t typedesc.Type) string {
	if decl := v.TypeSource(t); decl != nil {
		return prose(decl.Doc)
	}
	return ""
}

// advised has a line for each method that has advice.
func advised(b *analysis.Bean) (lines []string) {
	for i := 0; b.Proxy != nil && i < len(b.Proxy.Methods); i++ {
		var links []string
		for _, link := range b.Proxy.Methods[i].Links {
			links = append(links, code(link.String()))
		}
		lines = append(lines, code(b.Proxy.Methods[i].Name)+": "+strings.Join(links, ", "))
	}
	return lines
}

// autowired has a line for each parameter and property whose value the container has chosen.
func autowired(b *analysis.Bean) (lines []string) {
	add := func(name string, value *analysis.Value) {
		var chosen []string
		value.Walk(func(part *analysis.Value) {
			if part.Need != nil {
				chosen = append(chosen, code(part.Need.Bean.Name))
			} else if part.Kind == analysis.PartValue {
				chosen = append(chosen, "the container")
			}
		})
		if chosen != nil {
			lines = append(lines, code(name)+": "+suggest.List(chosen))
		}
	}
	for i := 0; b.Maker != nil && b.Maker.Func != nil && i < len(b.Maker.Args); i++ {
		if arg, names := b.Maker.Args[i], b.Maker.Func.ParamNames; arg.Autowired && len(names) > 0 {
			add(names[min(i, len(names)-1)], arg)
		} else if arg.Autowired && arg.To != nil {
			add(arg.To.String(), arg)
		}
	}
	for _, p := range b.Properties {
		if p.Origin != analysis.FromDefinition {
			add(p.Name, p.Value)
		}
	}
	return lines
}

// hasSecretValue reports whether the analysis has marked a text that holds a key's value, as it does
// for an argument without a name whose parameter is a secret.
func hasSecretValue(v lookup.View, key string) (secret bool) {
	found, _ := v.Setting(key)
	for _, b := range slices.Concat(v.Beans, v.Inner) {
		for _, value := range b.Values() {
			value.Walk(func(part *analysis.Value) {
				secret = secret || part.Secret && found.Value.Text != "" && part.Text == found.Value.Text
			})
		}
	}
	return secret
}

func list(title string, items []string) string {
	if len(items) == 0 {
		return ""
	}
	return title + "\n- " + strings.Join(items, "\n- ")
}
