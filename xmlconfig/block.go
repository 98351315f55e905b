package xmlconfig

import (
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/source/profile"
	"github.com/beanrun/beanrun/internal/source/xmldoc"
)

// block is a <beans> element being read.
type block struct {
	*reading
	file     string
	defaults defaults
	names    map[string]int32 // the line on which each bean name was used
	// inactive is set outside the active profiles. Such a block is still checked, as a schema would
	// check it, but registers nothing.
	inactive bool
	unmet    string // the profile attribute that makes it so
}

// defaults are the default-* attributes in force.
type defaults struct {
	lazy, merge     bool
	autowire        beans.Autowire
	dependencyCheck beans.DependencyCheck
	candidates      []string // patterns; nil makes every bean a candidate
	init, destroy   beans.Callback
}

func (e Element) isRoot() bool {
	switch {
	case e.is("beans"):
		return true
	case e.Name() == "beans":
		e.invalid(badDefinition("<%s> is in the namespace %s", e.node.FullName(), redact.Quote(e.Namespace())).
			Hint("a bean file's root has no namespace, or " + beansURI))
	default:
		e.invalid(badDefinition("not a bean file: the root element is <%s>, not <beans>", e.node.FullName()).
			Hint(suggest.Hint(e.Name(), []string{"beans"})))
	}
	return false
}

// enter returns the block for a <beans> element inside b.
func (b *block) enter(e Element) *block {
	e.check("profile", "default-lazy-init", "default-merge", "default-autowire", "default-autowire-candidates",
		"default-init-method", "default-destroy-method", "default-dependency-check")
	active, err := profile.Matches(e.attr("profile"), b.profiles)
	if err != nil {
		e.Report(err)
	}
	b.usage().Mention(e.attr("profile"))
	unmet := b.unmet
	if !b.inactive && !active {
		unmet = e.attr("profile")
	}
	return &block{
		unmet:    unmet,
		reading:  b.reading,
		file:     b.file,
		defaults: b.defaults.with(e),
		names:    map[string]int32{},
		inactive: b.inactive || !active && !b.allProfiles,
	}
}

func (d defaults) with(e Element) defaults {
	d.lazy = e.flagOrDefault("default-lazy-init", d.lazy)
	d.merge = e.flagOrDefault("default-merge", d.merge)
	d.autowire = e.autowire("default-autowire", d.autowire)
	d.dependencyCheck = e.dependencyCheck("default-dependency-check", d.dependencyCheck)
	if patterns, ok := e.Attribute("default-autowire-candidates"); ok {
		d.candidates = append([]string{}, split(patterns, ",")...)
	}
	if name, ok := e.Attribute("default-init-method"); ok {
		d.init = beans.Callback{Name: name, Optional: name != "", None: name == ""}
	}
	if name, ok := e.Attribute("default-destroy-method"); ok {
		d.destroy = beans.Callback{Name: name, Optional: name != "", None: name == ""}
	}
	return d
}

func (d *defaults) isCandidate(name string) bool {
	for _, pattern := range d.candidates {
		if matches(pattern, name) {
			return true
		}
	}
	return d.candidates == nil
}

// matches knows one wildcard, "*", which stands for any text.
func matches(pattern, name string) bool {
	parts := strings.Split(pattern, "*")
	name, ok := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return ok && name == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, name, ok = strings.Cut(name, part)
		}
	}
	return ok && strings.HasSuffix(name, parts[len(parts)-1])
}

// readChildren reads some children of the block's element. It gathers each run of imports, so that
// their files can be parsed side by side.
func (b *block) readChildren(parent Element, children []xmldoc.Element) {
	var imports []source
	for i := 0; i < len(children) && !b.overwhelmed(); i++ {
		e := parent.at(&children[i])
		kind := ""
		if e.inBeans() {
			kind = parent.expect(e, "bean", "alias", "import", "beans", "description")
		}
		if kind == "import" {
			imports = append(imports, b.imported(e)...)
			continue
		}
		if len(imports) > 0 {
			b.readFiles(imports)
			imports = nil
		}
		b.readChild(kind, e)
	}
	b.readFiles(imports)
}

func (b *block) readChild(kind string, e Element) {
	switch {
	case kind == "bean":
		e.topLevelBean()
	case kind == "alias":
		e.alias()
	case kind == "beans":
		e.block = b.enter(e)
		e.block.readChildren(e, e.node.Children)
	case !e.inBeans():
		e.foreignDefinition()
	}
}

// keepsLocations reports whether the definitions are for another environment than the reader's.
func (r *Reader) keepsLocations() bool {
	keeper, ok := r.registry.(interface{ KeepsPlaceholders() bool })
	return r.allProfiles || ok && keeper.KeepsPlaceholders()
}

// usage returns nil unless the registry wants to know what the files say of profiles.
func (r *Reader) usage() *profile.Usage {
	if recorder, ok := r.registry.(profile.Recorder); ok {
		return recorder.ProfileUsage()
	}
	return nil
}
