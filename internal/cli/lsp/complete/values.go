package complete

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// around returns the stretch at the cursor that lies within a span and has none of the separators.
func (r *request) around(within text.Span, separators string) text.Span {
	separators += "\r\n"
	word := text.Span{Start: within.Start + strings.LastIndexAny(r.Doc.Text[within.Start:r.cursor], separators) + 1, End: within.End}
	if end := strings.IndexAny(r.Doc.Text[r.cursor:within.End], separators); end >= 0 {
		word.End = r.cursor + end
	}
	return word
}

// value proposes inside an attribute's quotes or, for nil, in an element's text.
func (r *request) value(attr *syntax.Attr, within text.Span) {
	before := r.Doc.Text[within.Start:r.cursor]
	if opening := strings.LastIndex(before, "${"); opening >= 0 && !strings.ContainsAny(before[opening:], ":}") {
		r.word = r.around(within, "${}:")
		r.keys()
		return
	}
	if opening := strings.LastIndex(before, "#{"); opening >= 0 && strings.Count(before[opening:], "{") > strings.Count(before[opening:], "}") {
		r.word = r.around(within, " \t{}()[]+-*/%^<>=!?:,.@&;|'\"")
		switch lead := r.Doc.Text[within.Start+opening : r.word.Start]; {
		case strings.HasSuffix(lead, "T(") || strings.Count(lead, "'")%2 == 1:
		case strings.HasSuffix(lead, "."):
			r.members(lead)
		default:
			r.beans(nil)
		}
		return
	}
	meaning := vocabulary.MeaningOf(r.element, attr)
	if r.word = r.around(within, meaning.Separators); meaning.FirstOnly && r.word.Start > within.Start {
		return
	}
	r.named(meaning.Role, attr)
}

func (r *request) named(role vocabulary.Role, attr *syntax.Attr) {
	switch role {
	case vocabulary.Reference:
		r.beans(attr)
	case vocabulary.Class, vocabulary.Package, vocabulary.Member:
		r.qualified(role)
	case vocabulary.Property, vocabulary.FuncField:
		r.properties(role, attr)
	case vocabulary.Parameter:
		r.parameters(attr)
	case vocabulary.Callback, vocabulary.Method, vocabulary.FactoryMethod:
		r.methods(role, attr)
	case vocabulary.Profile:
		r.profiles()
	case vocabulary.Scope:
		r.addAll(protocol.CompletionItemKindEnumMember, beans.ScopeSingleton, beans.ScopePrototype, beans.ScopeRequest)
	case vocabulary.File:
		r.files()
	case vocabulary.Pointcut:
		if r.word = r.around(attr.ValueSpan, " \t()"); strings.HasSuffix(strings.TrimSpace(r.Doc.Text[:r.word.Start]), "bean(") {
			r.beans(nil)
		}
	case vocabulary.Plain:
		if attr != nil && (attr.Name == "value" || strings.Contains(attr.Name, ":")) && slices.ContainsFunc(r.Wanted(r.element, attr.Name), isBool) {
			r.addAll(protocol.CompletionItemKindEnumMember, "true", "false")
		} else if attr != nil {
			r.addAll(protocol.CompletionItemKindEnumMember, vocabulary.Values(r.element, vocabulary.AttrKind(r.element, attr.Name))...)
		}
	}
}

func isBool(t typedesc.Type) bool { return typedesc.Indirect(t).Kind() == reflect.Bool }

// takes reports whether a bean may be given for a type: as itself, as a slice's only element, or as
// what a func fetches.
func takes(want, bean typedesc.Type) bool {
	switch {
	case match.Fits(bean, want):
		return true
	case want.Kind() == reflect.Slice:
		return match.Fits(bean, want.Elem())
	case want.Kind() == reflect.Func:
		s := want.Signature()
		return len(s.Params()) == 0 && len(s.Results()) == 1 && match.Fits(bean, s.Results()[0])
	default:
		return false
	}
}

// declaredBy has the elements that give what some attributes refer to, where no Go type tells.
var declaredBy = map[string]string{"pointcut-ref": "aop:pointcut", "advice-ref": "tx:advice"}

// beans puts first those that fit what the attribute, which may be nil, is for.
func (r *request) beans(attr *syntax.Attr) {
	var wanted []typedesc.Type
	if attr != nil {
		wanted = r.Wanted(r.element, attr.Name)
	}
	if attr != nil && declaredBy[attr.Name] != "" {
		for _, w := range lookup.Words(r.Files, vocabulary.BeanName) {
			if vocabulary.Kind(w.Element) == declaredBy[attr.Name] {
				r.add(candidate{label: w.Name, kind: protocol.CompletionItemKindReference})
			}
		}
	}
	forParent := attr != nil && attr.Name == "parent"
	self := r.Analysed(lookup.Owner(r.element))
	fits := map[typedesc.Type]bool{nil: false}
	for _, name := range slices.Concat(r.Registry.DefinitionNames(), slices.Sorted(maps.Keys(r.Registry.AliasTargets()))) {
		def := r.Registry.Definition(r.Registry.CanonicalName(name))
		// A name that was made up, or is a class's, is no name to write.
		if def == nil || def.Abstract && !forParent || strings.Contains(name, "#") || name == def.Class || strings.HasPrefix(name, "beanrun.") {
			continue
		}
		c, t := candidate{label: name, kind: protocol.CompletionItemKindReference, detail: def.Class}, r.TypeOfName(name)
		if _, known := fits[t]; !known {
			fits[t] = slices.ContainsFunc(wanted, func(want typedesc.Type) bool { return takes(want, t) })
		}
		if c.rank = late(fits[t] || def.Abstract); t != nil {
			c.detail = t.String()
		}
		if self != nil && r.Bean(name) == self {
			c.rank = 2
		}
		r.add(c)
	}
	for block := r.element; block != nil; block = block.Parent { // whose profile may not be active
		for i := 0; block.Parent != nil && vocabulary.Kind(block) == "beans" && i < len(block.Children); i++ {
			if id := block.Children[i].Get("id"); id != "" {
				r.add(candidate{label: id, kind: protocol.CompletionItemKindReference, detail: block.Children[i].Get("class"), rank: 1})
			}
		}
	}
}

// keys shows no values, since a list is seen by anyone who passes the screen.
func (r *request) keys() {
	closing := "}"
	if strings.IndexAny(r.Doc.Text[r.word.End:], "}:") == 0 {
		closing = ""
	}
	var keys []string
	for _, c := range r.Configurers {
		if !c.Overrides && c.Resolver.Keys != nil {
			keys = append(keys, c.Resolver.Keys()...)
		}
	}
	keys = slices.AppendSeq(keys, maps.Keys(r.Environment.Properties))
	for _, key := range slices.Sorted(slices.Values(keys)) {
		r.add(candidate{label: key, kind: protocol.CompletionItemKindConstant, insert: syntax.Escape(key) + closing})
	}
}

func (r *request) profiles() {
	names := append(r.Environment.ActiveProfiles(), "default")
	for _, doc := range r.Files {
		if doc.Path == r.Doc.Path {
			doc = r.Doc
		}
		for _, e := range doc.Elements {
			if e == r.element || e.Attr("profile") == nil {
				continue
			}
			for _, w := range vocabulary.Words(doc.Tree, e) {
				if w.Role == vocabulary.Profile {
					names = append(names, w.Name)
				}
			}
		}
	}
	for _, c := range r.Classes {
		for _, class := range c.Classes() {
			if class.Component != nil {
				names = append(names, strings.FieldsFunc(class.Component.Profile, func(r rune) bool { return strings.ContainsRune(", !&|()", r) })...)
			}
		}
	}
	r.addAll(protocol.CompletionItemKindEnumMember, slices.Sorted(slices.Values(names))...)
}

func (r *request) files() {
	folder := r.typed()[:strings.LastIndexAny(r.typed(), "/:")+1]
	r.word.Start, r.partial = r.word.Start+len(folder), true
	isImport, importer := vocabulary.Kind(r.element) == "import", ""
	if isImport {
		importer = r.Doc.Path
	}
	for _, dir := range r.Resolve(folder+".", importer) {
		entries, _ := os.ReadDir(dir) // no list, no proposals
		for _, entry := range entries {
			switch name := entry.Name(); {
			case entry.IsDir() && !strings.HasPrefix(name, "."):
				r.add(candidate{label: name + "/", kind: protocol.CompletionItemKindFolder, rank: 1})
			case !entry.IsDir() && filepath.Ext(name) != ".go" && (!isImport || filepath.Ext(name) == ".xml") && filepath.Join(dir, name) != r.Doc.Path:
				r.add(candidate{label: name, kind: protocol.CompletionItemKindFile})
			}
		}
	}
}
