package beans

// Value is what a definition gives to a property or an argument: one of [Text], [Null], [Ref],
// [IDRef], [Inner], [List], [Map], [BoundMethod], [Autowired] and [Object], never a pointer to one.
// Later releases may add kinds. Treat a value as immutable: replace it to change it.
type Value interface {
	// Position returns where the value's element starts.
	Position() Position
	isValue()
}

// Text is converted to the type of its target. It may hold #{...} expressions.
type Text struct {
	Value string
	Type  string // converted to this class first: the value's own type, or its collection's
	// Secret marks text that came from a key such as db.password. It is masked wherever it is shown.
	Secret bool
	Pos    Position
}

// Null is nil, or the empty string.
type Null struct {
	Pos Position
}

// Ref is another bean.
type Ref struct {
	Name   string
	Parent bool // look in the parent factory only
	Pos    Position
}

// IDRef is the name of another bean, as text. The bean must exist.
type IDRef struct {
	Name string
	Pos  Position
}

// Inner is a bean that is built for its holder alone.
type Inner struct {
	Name       string // may be empty
	Definition *Definition
}

// ListKind tells the elements that make a [List] apart.
type ListKind uint8

// The kinds of list. A set drops repeated items.
const (
	KindList ListKind = iota
	KindSet
	KindArray
)

// List is a <list>, <set> or <array>.
type List struct {
	Items     []Value
	ValueType string // the value-type attribute
	Kind      ListKind
	Merge     bool // follows the items of the parent definition's list
	Pos       Position
}

// Map is a <map> or <props>.
type Map struct {
	Entries            []Entry
	KeyType, ValueType string
	Props              bool // written as <props>: every key and value is Text
	Merge              bool // adds to the entries of the parent definition's map
	Pos                Position
}

// Entry is one entry of a [Map].
type Entry struct {
	Key, Value Value
}

// BoundMethod is a method of another bean, as a func value: <go:method>.
type BoundMethod struct {
	Bean   string
	Method string
	Pos    Position
}

// Autowired is the bean that fits the type of its target, or all that fit a slice or a map. It can
// only be the whole value of a property.
type Autowired struct {
	Qualifier string // narrows the choice to beans with this name, alias or qualifier
	Optional  bool   // if there is no such bean, the property is left alone
	Pos       Position
}

// Object is a ready-made Go value.
type Object struct {
	Value any
}

// Position implements [Value].
func (v Text) Position() Position { return v.Pos }

// Position implements [Value].
func (v Null) Position() Position { return v.Pos }

// Position implements [Value].
func (v Ref) Position() Position { return v.Pos }

// Position implements [Value].
func (v IDRef) Position() Position { return v.Pos }

// Position implements [Value].
func (v Inner) Position() Position {
	if v.Definition == nil {
		return Position{}
	}
	return v.Definition.Pos
}

// Position implements [Value].
func (v List) Position() Position { return v.Pos }

// Position implements [Value].
func (v Map) Position() Position { return v.Pos }

// Position implements [Value].
func (v BoundMethod) Position() Position { return v.Pos }

// Position implements [Value].
func (v Autowired) Position() Position { return v.Pos }

// Position implements [Value].
func (Object) Position() Position { return Position{} }

func (Text) isValue()        {}
func (Null) isValue()        {}
func (Ref) isValue()         {}
func (IDRef) isValue()       {}
func (Inner) isValue()       {}
func (List) isValue()        {}
func (Map) isValue()         {}
func (BoundMethod) isValue() {}
func (Autowired) isValue()   {}
func (Object) isValue()      {}
