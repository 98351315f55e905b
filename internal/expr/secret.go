package expr

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
)

// looksSecret reports whether the source of an expression has a word such as "db.password". The words
// are also tried one by one, since some count only at the end of a key.
func looksSecret(source string) bool {
	words := strings.FieldsFunc(source, func(r rune) bool { return !isNameRune(r) && r != '.' && r != '-' })
	return redact.IsSecret(source) || slices.ContainsFunc(words, redact.IsSecret)
}

// noteStep keeps a text that a secret expression meets on its way, which a later step's error may quote.
func (e *evaluator) noteStep(value any) {
	if e.concealing && indirect(value).Kind() == reflect.String {
		e.noteSecret(value, 0)
	}
}

// noteSecret keeps the texts and numbers in a value. It runs no method of it, and passes over structs,
// which are beans rather than secrets.
func (e *evaluator) noteSecret(value any, depth int) {
	const deepest, most = 4, 10_000 // a collection may hold itself
	if e.noted++; depth > deepest || e.noted > most {
		return
	}
	switch v := indirect(value); {
	case v.Kind() == reflect.String:
		if text := v.String(); text != "true" && text != "false" {
			e.secrets = append(e.secrets, text)
		}
	case v.CanInt():
		e.secrets = append(e.secrets, fmt.Sprint(v.Int()))
	case v.CanUint():
		e.secrets = append(e.secrets, fmt.Sprint(v.Uint()))
	case v.CanFloat():
		e.secrets = append(e.secrets, fmt.Sprint(v.Float()))
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		e.secrets = append(e.secrets, string(v.Bytes()), fmt.Sprintf("%d", v.Bytes()))
	case isList(v), isUntypedMap(value):
		for _, item := range v.Seq2() {
			e.noteSecret(item.Interface(), depth+1)
		}
	}
}

// isUntypedMap leaves out a map of the user's own type, which its bean may be writing to.
func isUntypedMap(value any) bool {
	switch value.(type) {
	case map[string]any, map[any]any, map[string]string:
		return true
	default:
		return false
	}
}
