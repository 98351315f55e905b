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

// form is the way in which a type is written as text.
type form uint8

const (
	noText form = iota
	viaConverter
	viaUnmarshaler
	asString
	asScalar
	asLibraryType
	asBytes
	asPointer
	asList
	asPairs
)

func (r Rules) textForm(to typedesc.Type, depth int) form {
	hasText := func(t typedesc.Type) bool { return r.textForm(t, depth+1) != noText }
	switch kind := to.Kind(); {
	case depth > deepest:
		return noText
	case r.Classes.Converter(to) != nil:
		return viaConverter
	case libraryParser(to) != nil:
		return asLibraryType
	case unmarshalsText(to):
		return viaUnmarshaler
	case kind == reflect.String, typedesc.IsAny(to):
		return asString
	case kind == reflect.Bool, isNumber(kind), isComplex(kind):
		return asScalar
	case kind == reflect.Slice && typedesc.Is(to.Elem(), "", "uint8"):
		return asBytes
	case kind == reflect.Pointer && hasText(to.Elem()):
		return asPointer
	}
	if item, ok := ItemType(to); ok && hasText(item) {
		return asList
	}
	if to.Kind() == reflect.Map && hasText(to.Key()) && hasText(to.Elem()) {
		return asPairs
	}
	return noText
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
	case form == asString && to == reflect.TypeFor[string]():
		return func(text string) (reflect.Value, error) { return reflect.ValueOf(text), nil }
	case form == asScalar:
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
	case viaConverter:
		return runUserCode(dst, func() error {
			value, err := r.Classes.Converter(to)(text)
			set(dst, value)
			return err
		})
	case viaUnmarshaler:
		if !dst.IsValid() && r.Unmarshaler != nil {
			if standIn := r.Unmarshaler(to); standIn != nil {
				return fault.Try(func() error { return standIn.UnmarshalText([]byte(text)) })
			}
		}
		return runUserCode(dst, func() error {
			return dst.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
		})
	case asString:
		set(dst, text)
	case asBytes:
		set(dst, []byte(text))
	case asScalar:
		return parseScalar(text, to, dst)
	case asLibraryType:
		value, err := libraryParser(to)(strings.TrimSpace(text))
		set(dst, value)
		return err
	case asPointer:
		return r.parsePointer(text, to.Elem(), dst)
	case asList:
		return r.parseList(text, to, dst)
	case asPairs:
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
	if elem.Kind() != reflect.String && strings.TrimSpace(text) == "" {
		return nil
	}
	if dst.IsValid() {
		dst.Set(reflect.New(dst.Type().Elem()))
		dst = dst.Elem()
	}
	return r.parse(text, elem, dst)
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
