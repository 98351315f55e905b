package compile

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"

	"github.com/beanrun/beanrun/internal/analysis"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// fetching is how far a function has come with getting the beans that it needs. It gets them in the order
// of their Needs, whatever the order in which it comes to use them.
type fetching struct {
	queue   []*analysis.Need // those of the part at hand that it has yet to get
	uses    map[*analysis.Need]use
	fetched map[*analysis.Need]operand
	// evaluated has the expressions that have had their turn.
	evaluated map[*analysis.Value]operand
	// checks has the autowired values that have rivals, by their first needs, and joins the variables that
	// say whether a rival is in a collection.
	checks  map[*analysis.Need]*analysis.Value
	joins   map[join]string
	pending []string       // the singletons for the next call of Need
	needed  map[*unit]bool // those that are sure to have been in one
	// conditional is set while the statements are inside an if.
	conditional bool
	hint        string // what to call the next variable
}

// use is what is done with a bean: it is a value, or has a method called.
type use struct {
	value  *analysis.Value
	method *typedesc.Method
	// in is set if an expression gets the bean.
	in *analysis.Value
}

func (f *function) noteUses() {
	f.needed, f.evaluated = map[*unit]bool{}, map[*analysis.Value]operand{}
	f.uses, f.fetched = map[*analysis.Need]use{}, map[*analysis.Need]operand{}
	f.checks, f.joins = map[*analysis.Need]*analysis.Value{}, map[join]string{}
	for _, whole := range f.u.Values() {
		whole.Walk(func(v *analysis.Value) {
			if len(v.Rivals) > 0 {
				f.checks[firstNeed(v)] = v
			}
			if v.Kind == analysis.ExpressionValue {
				for _, item := range v.Items {
					f.uses[item.Need] = use{in: v}
				}
			} else if v.Kind == analysis.MethodValue {
				f.uses[v.Items[0].Need] = use{value: v.Items[0], method: v.Method}
			} else if _, known := f.uses[v.Need]; v.Need != nil && !known {
				f.uses[v.Need] = use{value: v}
			}
		})
	}
	if maker := f.u.Maker; maker != nil && maker.Receiver != nil {
		f.uses[maker.Receiver.Need] = use{value: maker.Receiver, method: &typedesc.Method{Name: maker.Func.Name, Signature: maker.Func.Signature}}
	}
}

// beginPart queues the needs of the constructor, of the properties or of one call.
func (f *function) beginPart(kind definition.NeedKind, callIndex int) {
	for _, need := range f.u.Needs {
		sameKind := need.Kind == kind || kind == definition.ByConstructor && need.Kind == definition.ByFactoryBean
		if sameKind && !need.Deferred && (kind != definition.ByCall || need.Call == callIndex) {
			f.queue = append(f.queue, need)
		}
	}
}

// fetchPart gets all that is left in the queue.
func (f *function) fetchPart() {
	for len(f.queue) > 0 {
		f.fetchNext()
	}
}

// bean returns the operand of a need, once the needs before it are met.
func (f *function) bean(need *analysis.Need) operand {
	for f.fetched[need].code == "" && len(f.queue) > 0 {
		f.fetchNext()
	}
	return cmp.Or(f.fetched[need], operand{code: "nil", typ: typedesc.For[any]()})
}

func (f *function) fetchNext() {
	need := f.queue[0]
	f.queue = f.queue[1:]
	if v := f.checks[need]; v != nil {
		f.checkRivals(v)
	}
	target, used := f.target(f.u, need), f.uses[need]
	switch {
	case used.in != nil:
		if need == used.in.Items[0].Need {
			f.fetched[need] = f.evaluate(used.in)
		}
	case isContext(need.Bean):
		f.fetched[need] = operand{code: "app.Container", typ: need.Bean.Type}
		f.checkContextUse(need, used)
	case need.Factory && need.Bean.Helper != "", isTransactionAdvice(need.Bean) && used.value != nil, target == nil && !f.isInlined(need.Bean):
		f.at(need.Pos, f.what)
		f.refuse("it refers to the built-in bean "+need.Bean.Name+" itself, which compiled code does not have", "refer to what that bean makes")
	case target == nil:
		if f.fetched[need] = f.constant(need.Bean); used.value != nil {
			f.fetched[need] = f.readNow(f.fetched[need])
		}
	default:
		f.fetched[need] = f.fetch(need, target, used)
	}
}

func (f *function) fetch(need *analysis.Need, target *unit, used use) operand {
	op := operand{typ: target.typ, mayBeNil: target.mayBeNil()}
	if !need.Factory {
		op.typ = target.handedOut()
		op.mayBeNil = op.mayBeNil && !target.isFactory()
	}
	as, ok := f.fetchType(&op, used)
	if !ok && target.hasField() && !f.processed {
		if op.code = "app." + target.selector; !f.needed[target] {
			f.pending, f.needed[target] = append(f.pending, target.constant), !f.conditional
		}
		return op
	}
	get := f.compiled("Get")
	if need.Factory {
		get = f.compiled("GetFactory")
	}
	get = fmt.Sprintf("%s[%s](b, %s)", get, cmp.Or(as, f.standIn(op.typ)), target.constant)
	if used.value == nil {
		f.line("if _, err := %s; err != nil {\nreturn nil, err\n}", get)
		return op
	}
	op.code = f.local(target.shortName())
	f.line("%s, err := %s\nif err != nil {\nreturn nil, err\n}", op.code, get)
	return op
}

// fetchType chooses another type than a bean's own to get it as, where only the instance tells whether it
// fits its use. It changes the operand to match.
func (f *function) fetchType(op *operand, used use) (as string, chosen bool) {
	op.loose = !f.canSpell(op.typ)
	if used.method != nil && f.processed {
		op.mayBeNil = true
		return f.interfaceOf(*used.method), true
	}
	if used.method != nil || used.value == nil || used.value.To == nil {
		return "", false
	}
	to, conversion := used.value.To, used.value.Conversion
	known := conversion != nil && conversion.Route != convert.None
	switch {
	case known && !f.processed && !op.loose:
		return "", false
	case known && conversion.Route == convert.Deref && !op.loose:
		op.mayBeNil = true
		return "", false
	case !f.canSpell(to):
		*op = operand{typ: to, loose: true}
		return "any", true
	case needsNoConverter(to):
		*op = operand{typ: to}
		return f.spell(to), true
	case op.loose || f.processed && (!known || conversion.Route != convert.Assign):
		*op = operand{typ: typedesc.For[any]()}
		return "any", true
	default:
		return "", false
	}
}

// needsNoConverter reports whether all that converts to a type is one, or is one but for a pointer.
func needsNoConverter(to typedesc.Type) bool {
	if to.Kind() == reflect.Interface || to.Kind() == reflect.Chan {
		return true
	}
	target := typedesc.Indirect(to)
	_, parses := target.Pointer().Method("UnmarshalText")
	return target.Kind() == reflect.Struct && !parses && !convert.Simple(to) && !typedesc.Is(target, "time", "Location")
}

// flush writes the call of Need for the singletons that the next statement may use.
func (f *function) flush() {
	if len(f.pending) > 0 {
		fmt.Fprintf(&f.body, "if err := b.Need(%s); err != nil {\nreturn nil, err\n}\n", strings.Join(f.pending, ", "))
		f.pending = nil
	}
}

// receiver returns a bean whose method is about to be used.
func (f *function) receiver(v *analysis.Value, method string) string {
	op := f.bean(v.Need)
	if op.mayBeNil || op.loose {
		f.failIf(op.code+" == nil", "ErrNoSuchMethod", "the bean is nil, and has no method "+method)
	}
	if m, ok := op.typ.Method(method); ok && op.loose && !f.canSpellSignature(m.Signature) {
		if typed, ok := f.withOwnType(op); ok {
			return typed
		}
		f.refuse("neither "+op.typ.String()+" nor the types of its method "+method+" can be named outside their package", "export one of them")
	}
	return op.code
}
