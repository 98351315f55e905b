package compile

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/keyval"
	"github.com/beanrun/beanrun/internal/source/settings"
)

const settingsPackage = compiledPackage + "/settings"

// settingsTable is what the program reads when it starts. Nothing that the analysis has read from the
// environment or from a settings file enters it.
type settingsTable struct {
	name string
	uses []string // the entries of the table
	seen map[string]bool
	// needed is set if something other than the entries asks for the settings.
	needed bool
	// haveExpressions is set if a settings file has #{...} now, and so is likely to when the program starts.
	haveExpressions bool
	hasProfiles     bool // as in settings.Plan
}

func (p *program) settingsName(name string) string { return p.std(settingsPackage, name) }

func (p *program) surveySettings() {
	for _, c := range p.Result.Configurers {
		p.settings.haveExpressions = p.settings.haveExpressions ||
			slices.ContainsFunc(c.Entries, func(e keyval.Entry) bool { return !e.Literal && !e.Variable && expr.Has(e.Value) })
	}
	p.settings.hasProfiles = !p.NamesProfiles && p.Result.Profiles.Matter()
}

func (p *program) hasSettings() bool {
	return p.settings.needed || p.settings.hasProfiles || p.settings.uses != nil ||
		slices.ContainsFunc(p.Result.Configurers, func(c builtin.Configurer) bool { return c.Locations != nil })
}

// setting writes a value with placeholders, and enters it in the table to be checked before any bean is built.
func (f *function) setting(v *analysis.Value) operand {
	as := f.settingsName
	if v.Kind == analysis.ExpressionValue || f.settings.haveExpressions {
		as = f.expressionName
	}
	t := f.carrier(v.To)
	return carried(f.use(v, f.name(t), fmt.Sprintf("%s[%s]", as("As"), f.name(t))).as(t), v.To)
}

// use is setting for a text that the given function parses to a type.
func (f *function) use(v *analysis.Value, t, parse string) operand {
	f.at(v.Pos, f.what)
	entry := fmt.Sprintf("{Text: %q, Parse: %s, Bean: %q, Place: %q, Part: %q", v.Text, parse, f.u.name, f.place(f.pos), f.what)
	if v.Secret {
		entry += ", Secret: true"
	}
	if !f.settings.seen[entry] {
		if f.settings.seen == nil {
			f.settings.seen = map[string]bool{}
		}
		f.settings.seen[entry], f.settings.uses = true, append(f.settings.uses, entry+"},\n")
	}
	return operand{code: fmt.Sprintf("%s[%s](app.settings, %q)", f.settingsName("Get"), t, v.Text), typ: v.To}
}

func (p *program) settingsField() string {
	if !p.hasSettings() {
		return ""
	}
	return "settings *" + p.settingsName("Values") + "\n"
}

func (p *program) settingsOption() string {
	if !p.hasSettings() {
		return ""
	}
	p.settings.name = p.file.Declare("settingsPlan")
	return fmt.Sprintf("app.settings, options = %s(&%s, options)\n", p.settingsName("Read"), p.settings.name)
}

func (p *program) settingsTables() string {
	if !p.hasSettings() {
		return ""
	}
	var text strings.Builder
	fmt.Fprintf(&text, "\n// What is read when the application starts.\nvar %s = %s{\n", p.settings.name, p.settingsName("Plan"))
	var all fields
	readsFiles := p.settings.needed || slices.ContainsFunc(p.Result.Configurers, func(c builtin.Configurer) bool { return c.Locations != nil })
	all.add("Classpath", readsFiles, "[]string"+braces(mapped(p.Classpath, strconv.Quote)))
	all.add("Profiles", p.Profiles != nil && !slices.Equal(p.Profiles, []string{"default"}), "[]string"+braces(mapped(p.Profiles, strconv.Quote)))
	all.flag("HasProfiles", p.settings.hasProfiles)
	text.WriteString(strings.Join(all, ""))
	if len(p.Result.Configurers) > 0 {
		fmt.Fprintf(&text, "Configurers: []%s{%s},\n", p.settingsName("Configurer"), strings.Join(mapped(p.Result.Configurers, p.configurer), ", "))
	}
	if p.settings.uses != nil {
		fmt.Fprintf(&text, "Uses: []%s{\n%s},\n", p.settingsName("Use"), strings.Join(p.settings.uses, ""))
	}
	return text.String() + "}\n"
}

// fields writes those of a struct that are not zero.
type fields []string

func (all *fields) add(name string, set bool, value string) {
	if set {
		*all = append(*all, name+": "+value+",\n")
	}
}

func (all *fields) flag(name string, set bool) { all.add(name, set, "true") }

func (all *fields) text(name, value, usual string) {
	all.add(name, value != "" && value != usual, strconv.Quote(value))
}

func (all fields) String() string { return "{\n" + strings.Join(all, "") + "}" }

func (p *program) configurer(c builtin.Configurer) string {
	if c.Computed {
		p.refuse(p.Result.Bean(c.Bean), c.Pos, "its options come from an expression or another bean, and may be others where the program runs",
			"write them as plain text, with location and ${...}")
	}
	var all fields
	own := ""
	entries := mapped(slices.Sorted(maps.Keys(c.Properties)), func(key string) string {
		return strconv.Quote(key) + ": " + strconv.Quote(c.Properties[key])
	})
	if len(entries) > 0 {
		own = "map[string]string" + braces(entries)
	}
	all.add("Source", true, p.source(c, own))
	r := c.Resolver
	all.text("Prefix", r.Prefix, "${")
	all.text("Suffix", r.Suffix, "}")
	all.text("Separator", r.Separator, ":")
	all.text("Escape", r.Escape, `\`)
	all.flag("NoSeparator", r.NoSeparator)
	all.flag("NoEscape", r.NoEscape)
	all.flag("IgnoreUnresolvable", r.IgnoreUnresolvable)
	all.flag("EnvironmentLast", c.EnvironmentLast)
	all.flag("NoEnvironment", c.NoEnvironment)
	all.flag("NoVariables", c.NoVariables)
	all.flag("TrimValues", c.TrimValues)
	if c.NullValue != nil {
		all.add("NullValue", true, call("new", strconv.Quote(*c.NullValue)))
	}
	return all.String()
}

// source writes where a configurer or a <util:properties> has its entries from. Own is the map of
// those in the bean file, if there are any.
func (p *program) source(c builtin.Configurer, own string) string {
	var all fields
	all.text("Place", p.place(c.Pos), "")
	all.add("Locations", c.Locations != nil, "[]string"+braces(mapped(c.Locations, strconv.Quote)))
	if formats := formatsOf(c.Locations); formats != nil {
		all.add("Formats", true, "[]"+p.settingsName("Format")+braces(mapped(formats, func(format string) string {
			return p.std(path.Join(settingsPackage, format), "Format")
		})))
	}
	all.text("Encoding", c.FileEncoding, "")
	all.flag("Optional", c.IgnoreResourceNotFound)
	all.add("Properties", own != "", own)
	all.flag("LocalOverride", c.LocalOverride)
	return p.settingsName("Source") + all.String()
}

// formatsOf names the packages that read the files which the locations may stand for. A mount needs no
// parser, but any of them brings the code that finds it.
func formatsOf(locations []string) (names []string) {
	packages := map[settings.Format]string{
		settings.Properties: "properties", settings.XML: "xmlproperties", settings.YAML: "yaml",
		settings.TOML: "toml", settings.JSON: "json", settings.DotEnv: "dotenv", settings.Mount: "properties",
	}
	for _, list := range locations {
		for location := range strings.SplitSeq(list, ",") {
			location = strings.TrimSpace(location)
			name := location[strings.LastIndexAny(location, `/\:`)+1:]
			_, isMount := settings.MountPath(location)
			switch extension := path.Ext(name); {
			case isMount:
				names = append(names, packages[settings.Mount])
			case strings.ContainsAny(extension, "}*?") || extension == "" && strings.ContainsAny(name, "}*?"):
				names = slices.AppendSeq(names, maps.Values(packages))
			default:
				names = append(names, packages[settings.FormatOf(name)])
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// propertiesProduct writes a <util:properties>, which reads its files when it is built.
func (f *function) propertiesProduct() operand {
	c, own := builtin.Configurer{Pos: f.u.Written.Pos}, ""
	for _, p := range f.u.Properties {
		f.at(p.Pos, "property "+strconv.Quote(p.Name))
		v, plain := p.Value, true
		v.Walk(func(part *analysis.Value) {
			kept := part.Kind == analysis.SettingValue && strings.HasPrefix(strings.ToLower(p.Name), "location") && len(f.Result.Configurers) == 0
			plain = plain && (part.Kind == analysis.TextValue || part.Kind == analysis.ListValue || part.Kind == analysis.MapValue || kept)
		})
		switch name := strings.ToLower(p.Name); {
		case name == "properties" && v.Kind == analysis.MapValue && len(f.u.Needs) == 0:
			own = f.value(f.rebound(v, typedesc.For[map[string]string]())).code
		case !plain || name == "properties" || name == "propertiesarray":
			f.refuse("its value is not plain text", "write it as it is, or read the file with <context:property-placeholder>")
		case strings.HasPrefix(name, "location"):
			v.Walk(func(part *analysis.Value) {
				if part.Kind != analysis.ListValue {
					c.Locations = append(c.Locations, part.Text)
				}
			})
		case name == "fileencoding":
			c.FileEncoding = v.Text
		case name == "ignoreresourcenotfound":
			c.IgnoreResourceNotFound = v.Constant == true
		case name == "localoverride":
			c.LocalOverride = v.Constant == true
		}
	}
	f.at(beans.Position{}, "")
	if c.Locations == nil && own != "" {
		return operand{code: own, typ: typedesc.For[map[string]string]()}
	}
	f.settings.needed = true
	f.hint = "entries"
	return f.temporary(typedesc.For[map[string]string](), call("app.settings.Load", f.source(c, own)), true)
}
