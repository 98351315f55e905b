package report

import (
	"regexp"
	"slices"
	"sync"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/source/placeholder"
)

// setting finds the keys in the text of a properties file, a header or JSON, and those of
// placeholders that have a default.
var setting = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([\w.-]+)["']?[ \t]*[=:][ \t]*`) })

// censor decides what of a definition's text is shown, and remembers what it hid so that the same
// can be hidden in error messages.
type censor struct {
	classes catalog.Stack
	hidden  []string
}

// text returns the value as it may be shown. Secret says that it stands under a secret's name.
func (c *censor) text(value beans.Text, secret bool) string {
	if value.Value != "" && (secret || value.Secret) {
		c.hidden = append(c.hidden, value.Value)
		return redact.Hidden
	}
	return hideSettings(redact.Passwords(value.Value))
}

// xml renders a definition without the names in it that came from a secret's key.
func (c *censor) xml(name string, def *beans.Definition) string {
	names := placeholder.SecretNames(def)
	for _, secret := range names {
		names = append(names, xmlEscapes.Replace(secret))
	}
	return redact.Scrub(c.bean(name, def, false).String(), names)
}

// hideSettings hides the rest of each line that gives a secret key a value.
func hideSettings(text string) string {
	var shown []byte
	done := 0
	for _, at := range setting().FindAllStringSubmatchIndex(text, -1) {
		end := at[1]
		if end <= done || !redact.IsSecret(text[at[2]:at[3]]) {
			continue
		}
		for end < len(text) && text[end] != '\n' {
			end++
		}
		if end > at[1] {
			shown, done = append(append(shown, text[done:at[1]]...), redact.Hidden...), end
		}
	}
	return string(shown) + text[done:]
}

// scrub hides the secrets met so far.
func (c *censor) scrub(text string) string { return redact.Scrub(text, c.hidden) }

// secretArg reports whether a constructor argument could be bound to a parameter with a secret's
// name. Without a name or an index it could be bound to any.
func (c *censor) secretArg(def *beans.Definition, arg beans.Arg) bool {
	if arg.Name != "" {
		return redact.IsSecret(arg.Name)
	}
	for _, maker := range c.makers(def) {
		for i, name := range maker.ParamNames {
			if redact.IsSecret(name) && (!arg.Indexed || arg.Index == i) {
				return true
			}
		}
	}
	return false
}

// secretParam reports whether a function's argument goes to a parameter with a secret's name.
func (c *censor) secretParam(function string, index int) bool {
	if function == "" {
		return false
	}
	funcs, _ := c.classes.Funcs(catalog.Split(function))
	return slices.ContainsFunc(funcs, func(f *catalog.Func) bool {
		return len(f.ParamNames) > 0 && redact.IsSecret(f.ParamNames[min(index, len(f.ParamNames)-1)])
	})
}

// makers returns the functions that could make the bean. An unknown class has none.
func (c *censor) makers(def *beans.Definition) []*catalog.Func {
	if def.FactoryMethod != "" {
		funcs, _ := c.classes.Funcs(def.Class, def.FactoryMethod)
		return funcs
	}
	if class, err := c.classes.Class(def.Class); err == nil {
		return class.Constructors
	}
	return nil
}
