package annotation

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/beanrun/beanrun/internal/problem/suggest"
	"github.com/beanrun/beanrun/internal/rules/catalog"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/source/profile"
)

const directive = "//beans:component"

// ParseComponent reads one line of a type's comment, with its slashes:
//
//	//beans:component name=users scope=prototype lazy primary profile="dev & !cloud"
//
// It returns nil for a line that is no such directive, and a *fault.Problem for a malformed one.
func ParseComponent(line string) (*catalog.Component, error) {
	word, options := cutSpace(line)
	switch {
	case word == directive:
		return parseOptions(options)
	case strings.HasPrefix(word, "//beans:") && word != pointcut.Transactional:
		return nil, mistake("unknown directive %q", word).Hint("there are " + directive + " and " + pointcut.Transactional)
	case word == "//":
		// Editors put a space after the slashes. Unless the rest reads as options, it is prose.
		if word, options = cutSpace(options); "//"+word == directive {
			component, _ := parseOptions(options)
			return component, nil
		}
	}
	return nil, nil
}

func cutSpace(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	end := strings.IndexFunc(text+" ", unicode.IsSpace)
	return text[:end], strings.TrimSpace(text[end:])
}

func parseOptions(options string) (*catalog.Component, error) {
	component := new(catalog.Component)
	seen := map[string]bool{}
	for options != "" {
		key, value, rest, err := cutOption(options)
		if err != nil {
			return nil, err
		}
		if seen[key] {
			return nil, mistake("%s: %s is given twice", directive, key)
		}
		if err := setOption(component, key, value); err != nil {
			return nil, err
		}
		seen[key], options = true, rest
	}
	if _, err := profile.Matches(component.Profile, nil); err != nil {
		return nil, err
	}
	return component, nil
}

// cutOption takes key, key=value or key="value" off the front. Only the first has no value.
func cutOption(options string) (key string, value *string, rest string, err error) {
	word, rest := cutSpace(options)
	key, text, hasValue := strings.Cut(word, "=")
	if !hasValue {
		return key, nil, rest, nil
	}
	if strings.HasPrefix(text, `"`) {
		rest = options[len(key)+1:]
		quoted, err := strconv.QuotedPrefix(rest)
		if err != nil {
			return "", nil, "", mistake("%s: the value of %s is not a Go string", directive, key)
		}
		text, _ = strconv.Unquote(quoted)
		rest = strings.TrimSpace(rest[len(quoted):])
	}
	return key, &text, rest, nil
}

func setOption(c *catalog.Component, key string, value *string) error {
	text := map[string]*string{"name": &c.Name, "scope": &c.Scope, "profile": &c.Profile}[key]
	flag := map[string]*bool{"lazy": &c.Lazy, "primary": &c.Primary}[key]
	switch {
	case text != nil && (value == nil || *value == ""):
		return mistake("%s: %s needs a value, as in %s=...", directive, key, key)
	case text != nil:
		*text = *value
	case flag != nil && value != nil && *value != "true" && *value != "false":
		return mistake("%s: %s stands alone, or is true or false", directive, key)
	case flag != nil:
		*flag = value == nil || *value == "true"
	default:
		return mistake("%s: unknown option %q", directive, key).Hint(
			suggest.Hint(key, []string{"name", "scope", "profile", "lazy", "primary"}),
			"the options are name=, scope=, profile=, lazy and primary; a value with spaces goes in double quotes")
	}
	return nil
}
