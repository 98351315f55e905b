package compile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/definition"
)

// app writes the type App, its constructor and its methods.
func (p *program) app() string {
	var text strings.Builder
	files := inComment(strings.Join(mapped(p.Files, func(file string) string { return p.place(beans.Position{File: file}) }), ", "))
	fmt.Fprintf(&text, "// %s holds the beans of %s.\ntype %[1]s struct {\n*%[3]s\n%s\n", p.appType, files, p.compiled("Container"), p.settingsField())
	var more strings.Builder
	for _, group := range p.fieldGroups() {
		fields := strings.Join(mapped(group.units, p.field), "")
		if group.name == "" {
			text.WriteString(fields)
		} else {
			fmt.Fprintln(&text, group.name)
			fmt.Fprintf(&more, "\ntype %s struct {\n%s}\n", group.name, fields)
		}
	}
	for _, u := range p.units {
		if u.again != "" {
			fmt.Fprintf(&text, "%s %s\n", u.again, p.std("sync/atomic", "Bool"))
		}
	}
	text.WriteString("}\n" + more.String())
	create := fmt.Sprintf("app := new(%s)\n%sapp.Container = %s(app, &%s, %s, options...)\n", p.appType, p.settingsOption(), p.compiled(p.constructor()), p.plan, p.builders)
	if p.Command {
		fmt.Fprintf(&text, "\nfunc main() {\n%s([]string%s, func(options ...%s) *%s {\n%sreturn app.Container\n})\n}\n",
			p.std(compiledPackage+"/command", "Main"), braces(mapped(p.Profiles, strconv.Quote)), p.compiled("Option"), p.compiled("Container"), create)
		return text.String()
	}
	fmt.Fprintf(&text, `
// NewApp builds the singletons and starts the services. If that fails, or ctx ends first, it stops and
// destroys what it has built.
func NewApp(ctx %s, options ...%s) (*%s, error) {
%sif err := app.Refresh(ctx); err != nil {
return nil, err
}
`, p.contextType(), p.compiled("Option"), p.appType, create)
	for _, u := range p.units {
		if u.hasField() && p.processed {
			fmt.Fprintf(&text, "app.%s = %s[%s](app.Container, %s)\n", u.selector, p.compiled("Field"), p.standIn(u.handedOut()), u.constant)
		}
	}
	text.WriteString("return app, nil\n}\n")
	for _, u := range p.units {
		if u.member != "" && !u.hasField() {
			text.WriteString(p.method(u))
		}
	}
	return text.String()
}

func (p *program) field(u *unit) string {
	return fmt.Sprintf("%s %s // %s\n", u.member, p.standIn(u.handedOut()), inComment(p.place(u.Written.Pos)))
}

func (p *program) method(u *unit) string {
	t, does := u.handedOut(), "returns %s, and builds it on first use."
	get, more := "Lookup", ""
	switch {
	case u.isFactory():
		does = "returns what the FactoryBean %s makes."
	case u.scope == beans.ScopePrototype:
		does, get, more = "returns a new %s.", "Make", ", app, "+u.builder
	case u.scope == beans.ScopeRequest:
		does = "returns the %s of the request that ctx carries."
	}
	return fmt.Sprintf("\n// %s %s\nfunc (app *%[7]s) %[1]s(ctx %[3]s) (%[4]s, error) {\nreturn %[5]s[%[4]s](ctx, app.Container, %[6]s)\n}\n",
		u.member, fmt.Sprintf(does, inComment(strconv.Quote(u.name))), p.contextType(), p.standIn(t), p.compiled(get), u.constant+more, p.appType)
}

// tables writes what the runtime knows of the beans.
func (p *program) tables() string {
	var constants, entries, builders strings.Builder
	aliases := map[string][]string{}
	for _, alias := range slices.Sorted(maps.Keys(p.Result.Registry.AliasTargets())) {
		name := p.Result.Registry.CanonicalName(alias)
		aliases[name] = append(aliases[name], strconv.Quote(alias))
	}
	for i, u := range p.units {
		if constants.WriteString(u.constant); i == 0 {
			constants.WriteString(" = iota")
		}
		constants.WriteString("\n")
		fmt.Fprintf(&entries, "%s: {%s},\n", u.constant, strings.Join(p.entry(u, aliases[u.name]), ", "))
		fmt.Fprintf(&builders, "%s: %s,\n", u.constant, u.builder)
	}
	return fmt.Sprintf("\n// The beans, in definition order.\nconst (\n%s)\n\nvar %s = %s{\n%sBeans: []%s{\n%s},\n}\n\nvar %s = []func(%s, *%s, *%s) (any, error){\n%s}\n%s",
		&constants, p.plan, p.compiled("Plan"), p.planFields(), p.compiled("Bean"), &entries, p.builders, p.contextType(), p.appType, p.compiled("Build"), &builders, p.settingsTables())
}

func (p *program) planFields() string {
	var text strings.Builder
	if p.isStatic() {
		text.WriteString("Static: true,\n")
	}
	if p.processed || slices.ContainsFunc(p.units, (*unit).isOpen) {
		fmt.Fprintf(&text, "Dynamic: %s(%t),\n", p.compiled("NewDynamic"), p.annotations)
	}
	text.WriteString(p.aspectFields() + p.advisableField())
	registry := p.Result.Registry
	if abstract := slices.DeleteFunc(registry.DefinitionNames(), func(name string) bool { return !registry.Definition(name).Abstract }); len(abstract) > 0 {
		fmt.Fprintf(&text, "Abstract: []string%s,\n", braces(mapped(abstract, strconv.Quote)))
	}
	if secrets := p.secrets(); secrets != nil {
		fmt.Fprintf(&text, "Secrets: []string%s,\n", braces(secrets))
	}
	mayListen := func(u *unit) bool { return u.Roles.Has(analysis.Listener) || u.isOpen() || p.processed }
	if p.LinksContext && slices.ContainsFunc(p.units, mayListen) {
		fmt.Fprintf(&text, "Refreshed: %s{},\nClosed: %s{},\n", p.qualified(ContextPackage, "appctx", "Refreshed"), p.qualified(ContextPackage, "appctx", "Closed"))
	}
	return text.String()
}

func (p *program) isStatic() bool {
	return !p.handles && !p.processed && !slices.ContainsFunc(p.units, (*unit).isFactory) && !p.mayLoop()
}

// constructor names the function that makes the container. It comes after the beans' functions are written.
func (p *program) constructor() string {
	if p.Command || p.callsBack || !p.isStatic() || len(p.Result.Advisors) > 0 || p.secrets() != nil || slices.ContainsFunc(p.units, func(u *unit) bool {
		return u.scope != beans.ScopeSingleton || u.holder == nil && !u.IsEager() || len(u.Definition.DependsOn) > 0 || u.isOpen() || u.Roles.Has(analysis.Listener)
	}) {
		return "New"
	}
	return "NewPlain"
}

// mayLoop reports whether a depends-on is part of a cycle, so that the start has to watch for a loop.
func (p *program) mayLoop() bool {
	return slices.ContainsFunc(p.units, func(u *unit) bool { return u.recursive && len(u.Definition.DependsOn) > 0 })
}

// secrets lists the constant texts that errors must not show.
func (p *program) secrets() (quoted []string) {
	for _, u := range p.units {
		for _, whole := range u.Values() {
			whole.Walk(func(v *analysis.Value) {
				if v.Secret && v.Kind == analysis.TextValue && v.Text != "" && v.Text != "true" && v.Text != "false" {
					quoted = append(quoted, strconv.Quote(v.Text))
				}
			})
		}
	}
	slices.Sort(quoted)
	return slices.Compact(quoted)
}

func (p *program) entry(u *unit, aliases []string) []string {
	fields := []string{"Name: " + strconv.Quote(u.name), "Place: " + strconv.Quote(p.place(u.Written.Pos))}
	if traits := u.traits(); traits != nil {
		fields = append(fields, "Is: "+strings.Join(mapped(traits, p.compiled), " | "))
	}
	list := func(field, t string, items []string) {
		if len(items) > 0 {
			fields = append(fields, field+": []"+t+"{"+strings.Join(items, ", ")+"}")
		}
	}
	constants := func(dependsOn bool) []string {
		return mapped(p.targets(u, func(need *analysis.Need) bool {
			return !need.Deferred && (need.Kind == definition.ByDependsOn) == dependsOn
		}), func(target *unit) string { return target.constant })
	}
	if u.holder == nil {
		list("Aliases", "string", aliases)
	}
	list("DependsOn", "int", constants(true))
	list("Needs", "int", slices.Compact(constants(false)))
	return fields
}

// traits lists the names of a unit's compiled.Traits.
func (u *unit) traits() (names []string) {
	def, own := u.Definition, u.Helper == ""
	ranked, priority := u.Roles.Has(analysis.Ordered), u.Roles.Has(analysis.PriorityOrdered)
	inferred := def.Destroy.Name == beans.InferredDestroy
	for _, trait := range []struct {
		name  string
		holds bool
	}{
		{"Lazy", u.isSingleton() && def.Lazy},
		{"Prototype", u.scope == beans.ScopePrototype},
		{"Request", u.scope == beans.ScopeRequest},
		{"Inner", u.holder != nil},
		{"Recursive", u.recursive && (!u.isSingleton() || u.isFactory())},
		{"Factory", u.isFactory()},
		{"Advised", u.isAdvised()},
		{"Listener", own && u.Roles.Has(analysis.Listener)},
		{"Service", u.isSingleton() && (u.Start != nil || u.Run != nil || u.Stop != nil)},
		{"Adapted", def.Service != nil},
		{"NamesStart", def.Service != nil && def.Service.StartMethod != ""},
		{"Processor", u.isProcessor() && !ranked},
		{"OrderedProcessor", u.isProcessor() && ranked && !priority},
		{"PriorityProcessor", u.isProcessor() && priority},
		{"Open", u.isOpen()},
		{"NamesDestroy", own && (def.Destroy.None || def.Destroy.Name != "" && !inferred)},
		{"InfersDestroy", own && inferred && !def.Destroy.None},
	} {
		if trait.holds {
			names = append(names, trait.name)
		}
	}
	return names
}
