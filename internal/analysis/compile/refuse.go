package compile

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/base/scc"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/wording"
)

const (
	asksForContainer = "it asks for the container, and compiled code has none to give"
	giveItBeans      = "give it the beans that it needs, or a property of type func(context.Context) (T, error) that gets one on each call"
	showTheType      = "let its constructor return the type itself, and not an interface"
	interpret        = "or leave this file to beanrun run or build"
)

// refuse notes something that cannot be compiled. The bean may be nil.
func (p *program) refuse(b *analysis.Bean, pos beans.Position, reason, cure string) {
	refusal := locate.At(pos, "", "", fault.New(beans.ErrBadDefinition, "cannot be compiled: %s", reason).Hint(cure))
	if b != nil {
		var secrets wording.Secrets
		secrets.Add(b.Definition)
		secrets.Scrub(refusal)
		refusal.Bean, refusal.Pos = b.Name, cmp.Or(pos, b.Written.Pos)
	}
	p.refusals[refusal.Error()] = refusal
}

func (p *program) refused() error {
	all := mapped(slices.Sorted(maps.Keys(p.refusals)), func(key string) *beans.Error { return p.refusals[key] })
	slices.SortStableFunc(all, locate.ByPlace)
	return locate.Join(all)
}

// isRefused reports whether too little is known of a bean to write its function.
func (p *program) isRefused(u *unit) bool {
	return slices.ContainsFunc(u.Unknown, func(unknown analysis.Unknown) bool {
		return unknown.Of == analysis.OfMaker || unknown.Of == analysis.OfMember || unknown.Of == analysis.OfValue
	})
}

// refuseUnknowns refuses what the analysis cannot tell, and what only the interpreter can do.
func (p *program) refuseUnknowns() {
	p.refuseConfigurers()
	for _, u := range p.units {
		if u.Helper == "" {
			p.refuseRoles(u)
			p.refuseHidden(u)
		}
		if !slices.Contains([]string{beans.ScopeSingleton, beans.ScopePrototype, beans.ScopeRequest}, u.scope) {
			p.refuse(u.Bean, beans.Position{}, "its scope, "+u.scope+", has to be registered with a container", "use singleton, prototype or request")
		}
		for _, unknown := range u.Unknown {
			if unknown.Of == analysis.OfValue && strings.Contains(unknown.Reason, " may ") {
				p.refuse(u.Bean, unknown.Pos, "autowiring depends on what only running tells: "+unknown.Reason,
					`set the property with ref, or give a bean that is not meant autowire-candidate="false"`)
			} else if cure := cureForUnknown(unknown.Of); cure != "" && (u.Helper == "" || unknown.Of == analysis.OfValue) {
				p.refuse(u.Bean, unknown.Pos, unknown.Reason, cure)
			}
		}
	}
	p.refuseAdvice()
	p.refuseDoubts()
	p.refuseEarlyTags()
	p.refuseUnaskedFactories()
}

// refuseConfigurers lets a settings file be missing, since it need only be there when the program starts.
func (p *program) refuseConfigurers() {
	for _, unknown := range p.Result.Unknown {
		if unknown.Bean != "" {
			p.refuse(p.Result.Bean(unknown.Bean), unknown.Pos, unknown.Reason, "use ${...} placeholders for what is to change, "+interpret)
		}
	}
	for _, name := range p.Result.ResolvedNames {
		if name.Site.Part == "alias" && name.Site.Name == name.Text.Value {
			p.refuse(nil, name.Text.Pos, "a setting would be written into the source, as the alias "+redact.Quote(name.Text.Value), "write the alias itself")
		}
	}
	for _, b := range p.Result.Beans {
		described := slices.ContainsFunc(p.Result.Configurers, func(c builtin.Configurer) bool { return c.Bean == b.Name })
		if !described && builtin.ReadsSettings(b.Definition.Class) && b.Helper != propertiesHelper {
			p.refuse(b, beans.Position{}, "building the configurer takes the application's own code", "give it a location, or its properties as plain text")
		}
	}
}

// cureForUnknown is empty for what the running program finds out by itself.
func cureForUnknown(of analysis.Aspect) string {
	switch of {
	case analysis.OfMaker:
		return "name a class, and give the arguments types that the compiler can see"
	case analysis.OfMember:
		return showTheType
	case analysis.OfValue:
		return "name the bean with ref, or let its constructor return the type itself"
	default:
		return ""
	}
}

func (p *program) refuseRoles(u *unit) {
	const unseen = analysis.BeforeInstantiationProcessor | analysis.MergedDefinitionProcessor |
		analysis.AfterInstantiationProcessor | analysis.PropertiesProcessor
	refuse := func(reason, cure string) { p.refuse(u.Bean, beans.Position{}, reason, cure) }
	switch {
	case u.holder != nil:
	case u.Roles.Has(analysis.RegistryPostProcessor | analysis.FactoryPostProcessor):
		refuse("it is a factory post-processor, and may change the definitions when it runs", "write its changes into the file, "+interpret)
	case u.Roles.Has(unseen):
		refuse("it is a post-processor that may change how beans are made or populated", "keep to the before-init, after-init, early-reference and destruction hooks, "+interpret)
	}
	for _, aware := range u.Aware {
		if aware.Name != "SetBeanName" {
			refuse(asksForContainer+": it has the method "+aware.Name, giveItBeans)
			break
		}
	}
}

// refuseHidden refuses what a definition asks of members that an interface may hide.
func (p *program) refuseHidden(u *unit) {
	def := u.Definition
	if !u.isOpen() || u.Maker == nil {
		return
	}
	if def.Autowire == beans.AutowireByName || def.Autowire == beans.AutowireByType || def.DependencyCheck != beans.CheckNone {
		p.refuse(u.Bean, beans.Position{}, "only building it tells which properties it has to autowire or check", showTheType)
	}
	lacks := func(callback beans.Callback, found []analysis.Callback) bool {
		return callback.Optional && callback.Name != "" && callback.Name != beans.InferredDestroy && len(found) == 0
	}
	if lacks(def.Init, u.Init) || lacks(def.Destroy, u.Destroy) {
		p.refuse(u.Bean, beans.Position{}, "only building it tells whether it has the file's default init or destroy method", `write init-method="" and destroy-method="", or `+showTheType)
	}
}

// refuseDoubts refuses the mistakes that the analysis only warns of, since a post-processor may mend them.
// It leaves those that the running program meets just as the interpreter would.
func (p *program) refuseDoubts() {
	_, warnings := p.Result.Findings.Split()
	for _, warning := range warnings {
		if warning.Is(beans.ErrNoSuchBean) || warning.Is(beans.ErrNotUnique) || warning.Is(beans.ErrNoSuchProperty) ||
			warning.Is(beans.ErrNoConstructor) && !slices.ContainsFunc(p.units, func(u *unit) bool { return u.Name == warning.Bean && u.Maker != nil }) {
			p.refusals[warning.Error()] = warning
		}
	}
}

// refuseEarlyTags refuses the tags of beans that are built before anything is in place to read them.
func (p *program) refuseEarlyTags() {
	early := slices.DeleteFunc(slices.Clone(p.units), func(u *unit) bool { return !u.isProcessor() || !u.Roles.Has(analysis.PriorityOrdered) })
	for _, u := range slices.Concat(scc.Components(early, p.reach)...) {
		if slices.ContainsFunc(u.Properties, func(p analysis.Property) bool { return p.Origin == analysis.FromTag }) {
			p.refuse(u.Bean, beans.Position{}, "it may be built with a post-processor that has priority, before tags are read", "set those fields with <property>")
		}
	}
}
