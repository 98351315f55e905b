package transaction

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/pointcut"
)

// CutDirective returns the options of a comment line, with its slashes, that marks something as transactional.
func CutDirective(line string) (options string, ok bool) {
	words := strings.Fields(line)
	if len(words) > 1 && words[0] == "//" && "//"+words[1] == pointcut.Transactional {
		// Editors put a space after the slashes. Unless the rest starts as options do, it is prose.
		options = strings.Join(words[2:], " ")
		return options, len(words) == 2 || words[2] == "read-only" || strings.Contains(words[2], "=")
	}
	if len(words) == 0 || words[0] != pointcut.Transactional {
		return "", false
	}
	return strings.Join(words[1:], " "), true
}

// ParseOptions reads what follows the directive: "propagation=NESTED read-only manager=books".
func ParseOptions(options string) (*Attribute, error) {
	a := new(Attribute)
	var seen []string
	for word := range strings.FieldsSeq(options) {
		option, value, hasValue := strings.Cut(word, "=")
		if value = strings.Trim(value, `"`); option == "read-only" && !hasValue {
			value = "true"
		}
		switch {
		case slices.Contains(seen, option):
			return nil, mistake("%s is given twice", option)
		case value == "" && (option == "manager" || slices.Contains(Options, option)):
			return nil, mistake("%s needs a value, as in %s=...", option, option)
		case option == "manager":
			a.Manager, a.ManagerChosen = value, true
		default:
			if err := a.Set(option, value); err != nil {
				return nil, err
			}
		}
		seen = append(seen, option)
	}
	return a, nil
}

// QualifyRules rewrites the names of the rollback rules among well-formed options.
func QualifyRules(options string, qualify func(name string) string) string {
	words := strings.Fields(options)
	for i, word := range words {
		if option, value, _ := strings.Cut(word, "="); strings.HasSuffix(option, "rollback-for") {
			names := strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == '"' })
			for j, name := range names {
				if !IsAnyError(name) {
					names[j] = qualify(strings.TrimPrefix(name, "*"))
				}
			}
			words[i] = option + "=" + strings.Join(names, ",")
		}
	}
	return strings.Join(words, " ")
}
