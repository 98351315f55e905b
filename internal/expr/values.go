package expr

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// indirect looks through a pointer, so that *string is a string and *[]any a list.
func indirect(value any) reflect.Value { return reflect.Indirect(reflect.ValueOf(value)) }

func isList(v reflect.Value) bool { return v.Kind() == reflect.Slice || v.Kind() == reflect.Array }

func asString(value any) (string, bool) {
	if v := indirect(value); v.Kind() == reflect.String {
		return v.String(), true
	}
	return "", false
}

// toBool also takes the words that Spring converts, since properties are always strings.
func toBool(value any) (bool, error) {
	if v := indirect(value); v.Kind() == reflect.Bool {
		return v.Bool(), nil
	}
	text, _ := asString(value)
	truth, err := convert.ParseBool(strings.TrimSpace(text))
	if err != nil {
		return false, failure("expected true or false, found %s", describe(value))
	}
	return truth, nil
}

// toInt converts an index or an argument as Spring does: a fraction is cut off, and text is parsed.
func toInt(value any) (int, error) {
	x, ok := asNumber(value)
	if text, isText := asString(value); isText {
		whole, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
		x, ok = intOrLong(whole), err == nil
	}
	if !ok || !fitsInt(x.long()) {
		return 0, failure("expected an int, found %s", describe(value))
	}
	return x.int(), nil
}

// describe names the type of a value for a message. It never shows the value.
func describe(value any) string {
	switch value.(type) {
	case nil:
		return "null"
	case string:
		return "a string"
	case bool:
		return "a boolean"
	case int:
		return "an int"
	case int64:
		return "a long"
	case float32:
		return "a float"
	case float64:
		return "a double"
	case []any:
		return "a list"
	case map[string]any, map[any]any:
		return "a map"
	case environment:
		return "the environment"
	default:
		return "a " + reflect.TypeOf(value).String()
	}
}

func quote(name string) string { return redact.Quote(name) }
