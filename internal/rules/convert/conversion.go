package convert

import (
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/internal/rules/typedesc"
	"github.com/beanrun/beanrun/internal/source/propfile"
)

// Conversion is a route with all the choices below it, for a tool that writes it out as Go.
type Conversion struct {
	From, To typedesc.Type
	// Route is None if From is an interface whose value decides.
	Route Route
	Form  Form // of Parse
	// Key and Elem convert the parts: what is pointed to, the items of a list, the entries of a map.
	// After Format, Elem takes the text on to To.
	Key, Elem *Conversion
}

// Conversion returns how Value converts between two types.
func (r Rules) Conversion(from, to typedesc.Type) *Conversion { return r.conversion(from, to, 0) }

func (r Rules) conversion(from, to typedesc.Type, depth int) *Conversion {
	c := &Conversion{From: from, To: to}
	if from.Kind() == reflect.Interface {
		c.Route = when(from.AssignableTo(to), Assign)
		return c
	}
	if c.Route = r.route(from, to, depth); c.Route == Parse {
		c.Form = r.textForm(to, depth)
	}
	text := typedesc.For[string]()
	item, _ := ItemType(to)
	switch depth++; {
	case c.Route == Format:
		c.Elem = r.conversion(text, to, depth)
	case c.Route == Address:
		c.Elem = r.conversion(from, to.Elem(), depth)
	case c.Route == Elements:
		c.Elem = r.conversion(from.Elem(), item, depth)
	case c.Route == Entries:
		c.Key, c.Elem = r.conversion(from.Key(), to.Key(), depth), r.conversion(from.Elem(), to.Elem(), depth)
	case c.Route == Wrap:
		c.Elem = r.conversion(from, item, depth)
	case c.Form == AsPointer:
		c.Elem = r.conversion(text, to.Elem(), depth)
	case c.Form == AsList:
		c.Elem = r.conversion(text, item, depth)
	case c.Form == AsPairs:
		c.Key, c.Elem = r.conversion(text, to.Key(), depth), r.conversion(text, to.Elem(), depth)
	}
	return c
}

// Parse takes text that CheckText accepts one step along a conversion from string. It returns either
// the value, in which a number has the widest type of its kind, or the texts for Key and Elem. It
// returns nothing for a nil pointer, and where the user's code does the parsing.
func (c *Conversion) Parse(text string) (value any, keys, items []string) {
	switch c.Form {
	case NoText, AsString:
		return text, nil, nil
	case AsBytes:
		return []byte(text), nil, nil
	case AsScalar:
		dst := reflect.New(widest(c.To.Kind())).Elem()
		_ = parseScalar(text, c.To, dst) // the text has been checked
		return dst.Interface(), nil, nil
	case AsLibraryType:
		value, _ = libraryParser(c.To)(strings.TrimSpace(text))
	case AsPointer:
		if !isNilText(text, c.To.Elem()) {
			items = []string{text}
		}
	case AsList:
		items = splitList(text)
	case AsPairs:
		lines, _ := propfile.Parse(text)
		for _, line := range lines {
			keys, items = append(keys, line.Key), append(items, line.Value)
		}
	}
	return value, keys, items
}

func widest(kind reflect.Kind) reflect.Type {
	switch {
	case isInt(kind):
		return reflect.TypeFor[int64]()
	case isUint(kind):
		return reflect.TypeFor[uint64]()
	case isFloat(kind):
		return reflect.TypeFor[float64]()
	case isComplex(kind):
		return reflect.TypeFor[complex128]()
	default:
		return reflect.TypeFor[bool]()
	}
}

// splitList takes "a, b, c" apart.
func splitList(text string) (parts []string) {
	if strings.TrimSpace(text) != "" {
		for part := range strings.SplitSeq(text, ",") {
			parts = append(parts, strings.TrimSpace(part))
		}
	}
	return parts
}
