package vocabulary

import (
	"slices"
	"strings"

	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// Role is what a word names.
type Role uint8

// The roles.
const (
	Plain          Role = iota
	BeanName            // where a name or an alias is given
	Reference           // to a bean or, with "*" in it, to all that match
	KeyOrReference      // the x of #{m[x]}, which only evaluation tells apart
	Class
	Package
	Member // of a package, with the package's name
	Property
	Parameter
	Callback // a method that takes no arguments
	Method
	FactoryMethod
	FuncField
	Key // of a placeholder
	Profile
	Scope
	File
	Pointcut
)

// Meaning is how to read a value.
type Meaning struct {
	Role Role
	// Separators part the words of a list. Only the first word counts if FirstOnly is set.
	Separators string
	FirstOnly  bool
}

const nameSeparators = ",; \t\r\n"

var (
	reference  = Meaning{Role: Reference}
	references = Meaning{Role: Reference, Separators: nameSeparators}
	class      = Meaning{Role: Class, Separators: "[]*, "} // around type arguments
	classes    = Meaning{Role: Class, Separators: ", "}
	callback   = Meaning{Role: Callback}
)

// meanings is by an element's kind and an attribute's, or by the attribute's alone.
var meanings = map[string]Meaning{
	"bean name": {Role: BeanName, Separators: nameSeparators}, "alias alias": {Role: BeanName},

	"ref": reference, "bean": reference, "local": reference, "bean parent": reference, "factory-bean": reference,
	"alias name": reference, "replacer": reference, "transaction-manager": reference, "depends-on": references,
	"default-autowire-candidates": references,
	"util:property-path path":     {Role: Reference, Separators: ".", FirstOnly: true},

	"class": class, "value type": class, "constructor-arg type": class, "key-type": class, "value-type": class,
	"rollback-for": classes, "no-rollback-for": classes,
	"package": {Role: Package}, "base-package": {Role: Package, Separators: nameSeparators},
	"static-field": {Role: Member}, "go:func name": {Role: Member}, "func": {Role: Member},

	"property name": {Role: Property}, "constructor-arg name": {Role: Parameter},
	"lookup-method name": {Role: FuncField}, "replaced-method name": {Role: FuncField},
	"method": {Role: Method}, "go:method name": {Role: Method}, "factory-method": {Role: FactoryMethod},
	"init-method": callback, "destroy-method": callback,
	"go:start-method": callback, "go:run-method": callback, "go:stop-method": callback, "go:health-method": callback,

	"profile": {Role: Profile, Separators: nameSeparators + "!&|()"}, "scope": {Role: Scope},
	"import resource": {Role: File}, "location": {Role: File, Separators: ","},
	"pointcut": {Role: Pointcut}, "aop:pointcut expression": {Role: Pointcut},
}

// MeaningOf returns that of an attribute's value or, for nil, of the element's text.
func MeaningOf(e *syntax.Element, attr *syntax.Attr) Meaning {
	element := Kind(e)
	if attr == nil {
		return meaningOfText(e, element)
	}
	name := AttrKind(e, attr.Name)
	switch {
	case strings.HasPrefix(element, "?"), strings.HasPrefix(name, "?"):
		return Meaning{}
	case strings.HasSuffix(name, "-ref"):
		return reference
	case strings.HasPrefix(name, "p:"):
		return helperProperty(e, name[len("p:"):])
	case name == "value" && element == "property":
		return helperProperty(e.Parent, e.Get("name"))
	case name == "id" && (Kind(e.Parent) == "beans" || strings.HasPrefix(element, "aop:")):
		return Meaning{Role: BeanName}
	case name == "name" && element == "bean" && Kind(e.Parent) != "beans": // nothing can refer to an inner bean
		return Meaning{}
	}
	if meaning, ok := meanings[element+" "+name]; ok {
		return meaning
	}
	return meanings[name]
}

func meaningOfText(e *syntax.Element, kind string) Meaning {
	property := e.Parent
	if slices.Contains([]string{"list", "set", "array"}, Kind(property)) {
		property = property.Parent
	}
	if kind != "value" || Kind(property) != "property" {
		return Meaning{}
	}
	return helperProperty(property.Parent, property.Get("name"))
}

// helperProperty knows the properties of Spring's own classes whose text names beans, Go code or files.
func helperProperty(bean *syntax.Element, name string) Meaning {
	if bean == nil || !catalog.IsJava(bean.Get("class")) {
		return Meaning{}
	}
	switch strings.ToLower(strings.ReplaceAll(name, "-", "")) {
	case "targetbeanname", "targetname", "interceptornames", "beannames", "transactionmanagerbeanname":
		return references
	case "staticmethod", "staticfield":
		return Meaning{Role: Member}
	case "targetclass":
		return class
	case "location", "locations":
		return meanings["location"]
	}
	return Meaning{}
}

// Shortcut reads the name of a p: or c: attribute. It returns Plain for any other.
func Shortcut(e *syntax.Element, attribute string) (role Role, name string) {
	prefix, local := syntax.SplitName(AttrKind(e, attribute))
	switch prefix {
	case "p":
		role = Property
	case "c":
		role = Parameter
	}
	return role, strings.TrimSuffix(local, "-ref")
}
