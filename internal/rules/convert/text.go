package convert

import (
	"encoding"
	"errors"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Form is the way in which a type is written as text.
type Form uint8

// The forms.
const (
	NoText Form = iota
	ViaConverter
	ViaUnmarshaler
	AsString
	AsScalar
	AsLibraryType
	AsBytes
	AsPointer
	AsList
	AsPairs
)

func (r Rules) textForm(to typedesc.Type, depth int) Form {
	hasText := func(t typedesc.Type) bool { return r.textForm(t, depth+1) != NoText }
	switch kind := to.Kind(); {
	case depth > deepest:
		return NoText
	case r.Classes.Converter(to) != nil:
		return ViaConverter
	case libraryParser(to) != nil:
		return AsLibraryType
	case unmarshalsText(to):
		return ViaUnmarshaler
	case kind == reflect.String, typedesc.IsAny(to):
		return AsString
	case kind == reflect.Bool, isNumber(kind), isComplex(kind):
		return AsScalar
	case kind == reflect.Slice && typedesc.Is(to.Elem(), "", "uint8"):
		return AsBytes
	case kind == reflect.Pointer && hasText(to.Elem()):
		return AsPointer
	}
	if item, ok := ItemType(to); ok && hasText(item) {
		return AsList
	}
	if to.Kind() == reflect.Map && hasText(to.Key()) && hasText(to.Elem()) {
		return AsPairs
	}
	return NoText
}

func unmarshalsText(t typedesc.Type) bool {
	if t.PkgPath() == "" || t.Kind() == reflect.Interface {
		return false
	}
	m, ok := t.Pointer().Method("UnmarshalText")
	return ok && len(m.In) == 1 && m.In[0].Kind() == reflect.Slice && typedesc.Is(m.In[0].Elem(), "", "uint8") &&
		len(m.Out) == 1 && m.ReturnsError()
}

// CheckText returns the error that converting text would give. It runs no converter, and no
// UnmarshalText method but those of Rules.Unmarshaler: text for the others passes.
func (r Rules) CheckText(text string, to typedesc.Type) error {
	return r.text(text, to, reflect.Value{})
}

// Parser returns Value for text and one type, with the choice of rule made in advance.
func (r Rules) Parser(to reflect.Type) func(text string) (reflect.Value, error) {
	described := typedesc.Of(to)
	switch form := r.textForm(described, 0); {
	case form == AsString && to == reflect.TypeFor[string]():
		return func(text string) (reflect.Value, error) { return reflect.ValueOf(text), nil }
	case form == AsScalar:
		isInt := to == reflect.TypeFor[int]()
		return func(text string) (reflect.Value, error) {
			if isInt {
				if n, err := strconv.Atoi(text); err == nil { // the commonest case needs none of the rules
					return reflect.ValueOf(n), nil
				}
			}
			dst := reflect.New(to).Elem()
			return dst, textError(text, described, parseScalar(text, described, dst))
		}
	default:
		return func(text string) (reflect.Value, error) { return r.Value(text, to) }
	}
}

// text parses into dst, which is settable. With the zero dst it only checks.
func (r Rules) text(text string, to typedesc.Type, dst reflect.Value) error {
	return textError(text, to, r.parse(text, to, dst))
}

func textError(text string, to typedesc.Type, err error) error {
	if err == nil {
		return nil
	}
	problem := fault.New(fault.ErrConversion, "cannot use the text %s as %s", redact.Quote(text), to)
	if !errors.Is(err, errNoText) {
		problem.Message += ": " + err.Error()
		problem.Cause = err
	} else if to.Kind() == reflect.Interface {
		problem.Cause = ErrInterface
	}
	return problem
}

// ErrInterface is the cause of the failure to convert text to an interface that has methods.
var ErrInterface = errors.New("an interface has no text form")

var errNoText = errors.New("the type has no text form")

func (r Rules) parse(text string, to typedesc.Type, dst reflect.Value) error {
	switch r.textForm(to, 0) {
	case ViaConverter:
		return runUserCode(dst, func() error {
			value, err := r.Classes.Converter(to)(text)
			set(dst, value)
			return err
		})
	case ViaUnmarshaler:
		if !dst.IsValid() && r.Unmarshaler != nil {
			if standIn := r.Unmarshaler(to); standIn != nil {
				return fault.Try(func() error { return standIn.UnmarshalText([]byte(text)) })
			}
		}
		return runUserCode(dst, func() error {
			return dst.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
		})
	case AsString:
		set(dst, text)
	case AsBytes:
		set(dst, []byte(text))
	case AsScalar:
		return parseScalar(text, to, dst)
	case AsLibraryType:
		value, err := libraryParser(to)(strings.TrimSpace(text))
		set(dst, value)
		return err
	case AsPointer:
		return r.parsePointer(text, to.Elem(), dst)
	case AsList:
		return r.parseList(text, to, dst)
	case AsPairs:
		return r.parsePairs(text, to, dst)
	default:
		return errNoText
	}
	return nil
}

func runUserCode(dst reflect.Value, call func() error) error {
	if !dst.IsValid() {
		return nil
	}
	return fault.Try(call)
}

func set(dst reflect.Value, value any) {
	if dst.IsValid() && value != nil {
		dst.Set(reflect.ValueOf(value).Convert(dst.Type()))
	}
}

// parsePointer leaves the pointer nil for blank text, as Java's wrapper types become null.
func (r Rules) parsePointer(text string, elem typedesc.Type, dst reflect.Value) error {
	if isNilText(text, elem) {
		return nil
	}
	if dst.IsValid() {
		dst.Set(reflect.New(dst.Type().Elem()))
		dst = dst.Elem()
	}
	return r.parse(text, elem, dst)
}

func isNilText(text string, elem typedesc.Type) bool {
	return elem.Kind() != reflect.String && strings.TrimSpace(text) == ""
}

// libraryParser returns the parser for a standard type that does not parse itself, or nil.
func libraryParser(to typedesc.Type) func(string) (any, error) {
	switch {
	case typedesc.Is(to, "time", "Duration"):
		return parseDuration
	case typedesc.Is(to, "time", "Time"):
		return parseTime
	case typedesc.Is(to, "net/url", "URL"):
		return parseURL
	case to.Kind() == reflect.Pointer && typedesc.Is(to.Elem(), "time", "Location"):
		return func(text string) (any, error) { return time.LoadLocation(text) }
	default:
		return nil
	}
}

func parseDuration(text string) (any, error) {
	d, err := time.ParseDuration(text)
	if err != nil {
		return nil, errors.New(`want a number and its unit, such as "300ms" or "1h30m"`)
	}
	return d, nil
}

func parseTime(text string) (any, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05", time.DateTime, time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	return nil, errors.New(`want a date such as "2006-01-02" or "2006-01-02T15:04:05Z"`)
}

func parseURL(text string) (any, error) {
	u, err := url.Parse(text)
	if err != nil {
		// The parser's own message quotes parts of the text, which may be a password.
		return nil, errors.New("it is not a valid URL")
	}
	return *u, nil
}
