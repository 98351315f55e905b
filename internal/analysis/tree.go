package analysis

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/expr"
	"github.com/beanrun/beanrun/internal/rules/autowire"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Value is what a property or a parameter is given, and how that gets the type that it takes.
type Value struct {
	Kind   ValueKind
	Source beans.Value // nil if it is not written
	Pos    beans.Position
	// Type is the value's own: for a list or a map, the collection to make. To is what takes it.
	// Either is nil if it is not known.
	Type, To typedesc.Type
	// Conversion leads from Type to To. It is nil if one of them is, and for a func that is made as a To.
	Conversion *convert.Conversion

	Text     string
	Secret   bool // Text, Constant and the items must not be shown
	Constant any
	// Keys and Items are the entries of a map, or Items alone those of a list or a set.
	Keys, Items []*Value
	Need        *Need
	Method      *typedesc.Method
	Template    *expr.Template
	Part        autowire.Part
	Autowired   bool   // the container has chosen it
	Unknown     string // the reason, for an UnknownValue, or why autowiring may choose otherwise
	// Rivals is not nil if nothing else can make autowiring choose otherwise than that one of these
	// singletons is finished by then, and turns out to be of the wanted type, or to make it. A collection
	// then has that bean too, in definition order, and any other value is not unique.
	Rivals []*Bean

	bean *bean // that the value is, or is the product of
}

func unknown(reason string) *Value { return &Value{Unknown: reason} }

// isTyped reports whether nothing but the type, which may be an interface, tells where the value fits.
func (v *Value) isTyped() bool {
	switch v.Kind {
	case ConstantValue, TypedValue, BeanValue, ProductValue, InnerValue, SelfValue:
		return v.Type != nil
	default:
		return false
	}
}

// isVague reports whether only running the user's code would tell where the value fits.
func (v *Value) isVague() bool {
	switch v.Kind {
	case UnknownValue, ExpressionValue, BeanValue, ProductValue, InnerValue, SelfValue:
		return isOpenType(v.Type)
	default:
		return false
	}
}

// Walk visits the value and all that is inside it, in the order in which a container resolves them.
func (v *Value) Walk(visit func(*Value)) {
	visit(v)
	for i, item := range v.Items {
		if v.Keys != nil {
			v.Keys[i].Walk(visit)
		}
		item.Walk(visit)
	}
}

// texts lists the value's texts that are secrets, or all of them.
func (v *Value) texts(all bool) []string {
	var texts []string
	if v.Kind == TextValue && (all || v.Secret) {
		texts = append(texts, v.Text)
	}
	for _, item := range v.Items {
		texts = append(texts, item.texts(all)...)
	}
	return texts
}

// ValueKind says which fields of a [Value] count.
type ValueKind uint8

// The kinds of value.
const (
	UnknownValue ValueKind = iota
	// NullValue is the zero value of To.
	NullValue
	// TextValue is Text, parsed as Conversion.Form says: Constant is the result, except that a pointer
	// has its element in Items (none for nil), a list or a map has its parts in Keys and Items, and the
	// user's converter or UnmarshalText is still to be called.
	TextValue
	// SettingValue is Text with its placeholders still in it; see [Source.KeepValues]. What they
	// stand for may hold an expression, or be a configurer's NullValue.
	SettingValue
	// ConstantValue is Constant, the result of an expression that needs nothing else.
	ConstantValue
	// ExpressionValue is Template, with a value in Items for each bean that it is sure to read. It has
	// no Type. Under KeepValues, Text may hold placeholders, and Template is nil if they keep it from parsing.
	ExpressionValue
	// TypedValue is Items[0], which a type attribute converts to Type first.
	TypedValue
	// BeanValue is the instance of Need.Bean, ProductValue what that makes, and InnerValue either of
	// them for an inner bean.
	BeanValue
	ProductValue
	InnerValue
	// ListValue is Items. An autowired one is sorted by BeanOrder once they are built.
	ListValue
	// SetValue is Items without those that are == to an earlier one before they are converted.
	SetValue
	MapValue
	// ProviderValue is a func of type To that gets Items[0] on each call.
	ProviderValue
	// MethodValue is Method, bound to Items[0].
	MethodValue
	// PartValue is Part of the container itself.
	PartValue
	// SelfValue is the bean that a <go:call func> is made for.
	SelfValue
)
