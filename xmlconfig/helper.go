package xmlconfig

import (
	"slices"
	"strconv"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// springConfig is the Java package of most helper classes.
const springConfig = "org.springframework.beans.factory.config."

// helper builds the definition of a built-in class from the element that abbreviates it.
type helper struct {
	e   Element
	def *beans.Definition
}

func (e Element) helper(class string) helper {
	return helper{e: e, def: &beans.Definition{Class: class, Element: e.Name(), Pos: e.Position()}}
}

func (h helper) set(property string, value beans.Value) {
	h.def.Properties = append(h.def.Properties, beans.Property{Name: property, Value: value, Pos: h.def.Pos})
}

// setText copies an attribute that is not blank.
func (h helper) setText(property, attribute string) {
	if text := trim(h.e.attr(attribute)); text != "" {
		h.set(property, h.e.text(text))
	}
}

// setFlag copies a boolean attribute that is there.
func (h helper) setFlag(property, attribute string) {
	if h.e.has(attribute) {
		h.set(property, h.e.text(strconv.FormatBool(h.e.flag(attribute, false))))
	}
}

// setList splits an attribute, once the environment has filled in what placeholders it can: a
// configurer's own locations are needed before any configurer has run.
func (h helper) setList(property, attribute, separators string) {
	h.e.block.usage().MentionIn(h.e.attr(attribute))
	resolver := placeholder.From(h.e.block.environment)
	resolver.IgnoreUnresolvable = true
	text, err := resolver.Resolve(h.e.text(h.e.attr(attribute)))
	h.e.Report(err)
	list := beans.List{Pos: text.Pos}
	for _, part := range split(text.Value, separators) {
		text.Value = part
		list.Items = append(list.Items, text)
	}
	if len(list.Items) > 0 {
		h.set(property, list)
	}
}

// setLocations copies the attributes that say which property files to load, and how.
func (h helper) setLocations() {
	if h.e.block.keepsLocations() && placeholder.Has(h.e.attr("location")) {
		h.setText("locations", "location") // as written, for it may name other files elsewhere
	} else {
		h.setList("locations", "location", ",")
	}
	h.setFlag("ignoreResourceNotFound", "ignore-resource-not-found")
	h.setFlag("localOverride", "local-override")
}

// among returns which of its namespace's known elements e is, or "" after an error.
func (e Element) among(known ...string) string {
	if slices.Contains(known, e.Name()) {
		return e.Name()
	}
	return e.unknownElement(known)
}
