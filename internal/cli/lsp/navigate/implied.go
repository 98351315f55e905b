package navigate

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/builtin/annotation"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
)

// renaming is a change of one name, with all the names that the files have.
type renaming struct {
	lookup.View
	uses     []use
	from, to string
}

// checkImplied finds what depends on the name without being a word that an edit could change.
func (r renaming) checkImplied() error {
	if r.from == r.to {
		return nil
	}
	for _, b := range slices.Concat(r.Beans, r.Inner) {
		if b.Definition == nil {
			continue
		}
		if err := errors.Join(r.checkUnwritten(b), r.checkByName(b), r.checkTags(b), r.checkTies(b)); err != nil {
			return err
		}
	}
	return errors.Join(r.checkPatterns(), r.checkOverrides())
}

func line(pos beans.Position) string { return fmt.Sprintf("%s:%d", filepath.Base(pos.File), pos.Line) }

// checkUnwritten finds a reference that is a default, such as transactionManager, or is worked out.
func (r renaming) checkUnwritten(b *analysis.Bean) error {
	needs := definition.Needs(b.Written)
	for _, name := range builtin.NamedNeeds(b.Name, b.Written).Beans {
		needs = append(needs, definition.Need{Name: name, Pos: b.Written.Pos})
	}
	for _, need := range needs {
		computed := expr.Has(need.Name) && (strings.Contains(need.Name, "'"+r.from+"'") ||
			slices.ContainsFunc(b.Needs, func(got *analysis.Need) bool { return got.Pos == need.Pos && got.Bean.Name == r.from }))
		if (computed || strings.TrimLeft(need.Name, "&") == r.from) && !r.isWrittenAt(need.Pos) {
			return fmt.Errorf("%s refers to %q by a default, a placeholder, an expression or a path: write the name there first", line(need.Pos), r.from)
		}
	}
	return nil
}

// isWrittenAt reports whether the name stands in the element at a place, or in one around it.
func (r renaming) isWrittenAt(pos beans.Position) bool {
	doc := r.Document(pos.File)
	if !doc.IsBeanFile() {
		return false
	}
	e := doc.StartingAt(doc.Locate(pos))
	return e != nil && slices.ContainsFunc(r.uses, func(u use) bool {
		return u.Name == r.from && u.doc.Path == doc.Path && u.Element.Start < e.End && e.Start < u.Element.End
	})
}

// checkByName finds autowiring that would lose the bean, or gain it, without an error.
func (r renaming) checkByName(b *analysis.Bean) error {
	if b.Definition.Autowire != beans.AutowireByName {
		return nil
	}
	if slices.ContainsFunc(b.Properties, func(p analysis.Property) bool {
		return p.Origin == analysis.FromAutowiring && strings.EqualFold(p.Name, r.from)
	}) {
		return fmt.Errorf("%q gets %q by autowire=\"byName\": give it that property as a ref first", b.Name, r.from)
	}
	isSet := slices.ContainsFunc(b.Properties, func(p analysis.Property) bool { return strings.EqualFold(p.Name, r.to) })
	if !isSet && r.Property(b.Type, r.to, true).Type != nil {
		return fmt.Errorf("%q would then get it by autowire=\"byName\", as its property %q", b.Name, r.to)
	}
	return nil
}

// checkTags finds the name in an inject tag, or in the expression of a value tag.
func (r renaming) checkTags(b *analysis.Bean) error {
	for _, p := range b.Properties {
		if p.Origin != analysis.FromTag {
			continue
		}
		tags, _ := annotation.Properties(b.Type, nil) // a bad tag is among the diagnostics
		named := slices.ContainsFunc(tags, func(tag beans.Property) bool {
			wanted, injected := tag.Value.(beans.Autowired)
			return tag.Name == p.Name && injected && wanted.Qualifier == r.from
		})
		if named || p.Value != nil && p.Value.Template != nil && slices.Contains(p.Value.Template.Beans(), r.from) {
			return fmt.Errorf("the tag of the field %s of %s names %q: change that first", p.Name, b.Type, r.from)
		}
	}
	return nil
}

// checkTies finds a parameter or a field that several beans fit, and whose own name chooses among them.
func (r renaming) checkTies(b *analysis.Bean) error {
	renamed := r.Bean(r.from)
	for _, value := range b.Values() {
		if value == nil || !value.Autowired || value.Need == nil || value.To == nil || value.Need.Bean != renamed || renamed.Written.Primary {
			continue
		}
		isRival := func(other *analysis.Bean) bool {
			t := r.TypeOfName(other.Name)
			return other != renamed && other != b && !other.Written.NotAutowireCandidate && t != nil && match.Fits(t, value.To)
		}
		if b.Definition.Autowire != beans.AutowireByName && strings.EqualFold(value.Need.Member, r.from) && slices.ContainsFunc(r.Beans, isRival) {
			return fmt.Errorf("several beans fit %q of %q, and only the name chooses this one: give it as a ref first", value.Need.Member, b.Name)
		}
	}
	return nil
}

// checkPatterns finds a pattern, as in bean(*Store), that would lose the bean or gain it.
func (r renaming) checkPatterns() error {
	for _, u := range r.uses {
		if u.Role == vocabulary.Reference && strings.Contains(u.Name, "*") && pointcut.MatchesText(u.Name, r.from) != pointcut.MatchesText(u.Name, r.to) {
			return fmt.Errorf("the pattern %s at %s matches only one of %q and %q: change it first", u.Name, u, r.from, r.to)
		}
	}
	return nil
}

func (r renaming) checkOverrides() error {
	for _, c := range r.Configurers {
		for i := 0; c.Overrides && i < len(c.Entries); i++ {
			if entry := c.Entries[i]; strings.HasPrefix(entry.Key, r.from+".") {
				return fmt.Errorf("the overrides that %s loads have the key %q: change that first", line(c.Pos), entry.Key)
			}
		}
	}
	return nil
}
