package xmlconfig

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/problem/suggest"
)

// choice returns the value of an attribute that takes one of a few words, or "" if it is absent. A
// wrong word is reported and read as the one suggested, if there is one.
func (e Element) choice(name string, words ...string) string {
	value, ok := e.Attribute(name)
	if !ok {
		return ""
	}
	if value = trim(value); slices.Contains(words, value) {
		return value
	}
	e.invalid(badDefinition("the attribute %q cannot be %s", name, redact.Quote(value)).
		Hint(suggest.Hint(value, words), "it takes "+strings.Join(words, ", ")))
	return suggest.Closest(value, words)
}

// flag returns a boolean attribute, or fallback if it is absent.
func (e Element) flag(name string, fallback bool) bool {
	return isTrue(e.choice(name, "true", "false"), fallback)
}

// flagOrDefault is flag for an attribute that may also say "default".
func (e Element) flagOrDefault(name string, fallback bool) bool {
	return isTrue(e.choice(name, "true", "false", "default"), fallback)
}

func isTrue(word string, fallback bool) bool { return word == "true" || fallback && word != "false" }

func (e Element) autowire(name string, fallback beans.Autowire) beans.Autowire {
	if e.attr(name) == "autodetect" { // of the DTD era
		e.unsupported(badDefinition(`%s="autodetect" is not supported`, name).Hint(`write "byType", or "constructor" if the class has one`))
		return beans.AutowireByType
	}
	switch e.choice(name, "no", "byName", "byType", "constructor", "default") {
	case "no":
		return beans.AutowireNo
	case "byName":
		return beans.AutowireByName
	case "byType":
		return beans.AutowireByType
	case "constructor":
		return beans.AutowireConstructor
	}
	return fallback
}

func (e Element) dependencyCheck(name string, fallback beans.DependencyCheck) beans.DependencyCheck {
	switch e.choice(name, "none", "objects", "simple", "all", "default") {
	case "none":
		return beans.CheckNone
	case "objects":
		return beans.CheckObjects
	case "simple":
		return beans.CheckSimple
	case "all":
		return beans.CheckAll
	}
	return fallback
}
