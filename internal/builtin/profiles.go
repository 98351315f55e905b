package builtin

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/placeholder"
	"github.com/beanrun/beanrun/internal/source/profile"
)

// UnusedProfiles warns of the active profiles that no bean file and no component mentions. It must be
// called while the definitions still have their placeholders.
func UnusedProfiles(usage *profile.Usage, factory container, classes catalog.Stack) (warnings []*beans.Error) {
	active := factory.Environment().ActiveProfiles()
	if usage.Unmentioned(active) == nil {
		return nil // as a rule, which spares the search below
	}
	for _, from := range classes {
		for _, class := range from.Classes() {
			if class.Component != nil {
				usage.Mention(class.Component.Profile)
			}
		}
	}
	search := placeholder.Rewriter(func(_ placeholder.Site, text beans.Text) (beans.Text, bool) {
		usage.MentionIn(text.Value)
		return text, false
	})
	for _, name := range factory.DefinitionNames() {
		if def := factory.Definition(name); def != nil {
			search.Definition(def)
		}
	}
	for _, problem := range usage.Unmentioned(active) {
		warnings = append(warnings, locate.At(beans.Position{}, "", "", problem))
	}
	return warnings
}
