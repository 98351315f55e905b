package analysis

import (
	"fmt"
	"reflect"

	"github.com/beanrun/beanrun/internal/rules/convert"
	"github.com/beanrun/beanrun/internal/rules/match"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// misfits returns why a value would not convert to a type: one failure for each item at fault.
func (c *analyzer) misfits(v *Value, to typedesc.Type) []error {
	var errs []error
	switch v.Kind {
	case NullValue:
		if !convert.TakesNull(to) {
			errs = append(errs, convert.Mismatch("null", to))
		}
	case TextValue:
		if to == typedesc.For[string]() {
			break
		}
		if err := c.rules.CheckText(v.Text, to); err != nil && c.rules.Route(typedesc.For[string](), to) != convert.Assign {
			errs = append(errs, err)
		}
	case ListValue, SetValue:
		errs = c.listMisfits(v, to)
	case MapValue:
		errs = c.mapMisfits(v, to)
	case SettingValue:
		if c.rules.Route(typedesc.For[string](), to) == convert.None {
			errs = append(errs, convert.Mismatch("a setting", to))
		}
	case MethodValue:
		if !methodMayFit(v.Method, to) {
			errs = append(errs, convert.Mismatch("the method "+match.Describe(match.MethodFunc(v.Method)), to))
		}
	default:
		if err := c.typeMisfit(v, to); err != nil {
			errs = append(errs, err)
		}
	}
	for i, err := range errs {
		errs[i] = convert.Blame(v.Source, err)
	}
	return errs
}

func (c *analyzer) listMisfits(list *Value, to typedesc.Type) (errs []error) {
	target, err := convert.ListTarget(to, len(list.Items))
	if err != nil {
		return []error{err}
	}
	itemType, _ := convert.ItemType(target)
	for _, item := range list.Items {
		errs = append(errs, c.misfits(item, itemType)...)
	}
	return errs
}

func (c *analyzer) mapMisfits(table *Value, to typedesc.Type) (errs []error) {
	target, err := convert.MapTarget(to)
	if err != nil {
		return []error{err}
	}
	for i, item := range table.Items {
		errs = append(errs, c.misfits(table.Keys[i], target.Key())...)
		errs = append(errs, c.misfits(item, target.Elem())...)
	}
	return errs
}

func (c *analyzer) typeMisfit(v *Value, to typedesc.Type) error {
	if !v.isTyped() {
		return nil
	}
	if err := c.proxyMisfit(v, to); err != nil {
		return err
	}
	if v.Type == to {
		return nil
	}
	route := convert.Assign
	if v.Type.Kind() != reflect.Interface {
		route = c.rules.Route(v.Type, to)
	} else if to.Kind() == reflect.Pointer && to.Elem().Kind() == reflect.Struct && !to.AssignableTo(v.Type) && !convert.Simple(to) {
		route = convert.None // whatever the interface holds, it is not that
	}
	switch {
	case route == convert.None && v.bean != nil:
		return convert.WrongType(v.Type, to).Because(errOfBean)
	case route == convert.None:
		return convert.WrongType(v.Type, to)
	case route == convert.Number && v.Constant != nil && reflect.ValueOf(v.Constant).CanInt():
		return c.rules.CheckText(fmt.Sprint(v.Constant), to)
	case (route == convert.Elements || route == convert.Entries) && v.bean != nil:
		return c.contentsMisfit(v.bean, to)
	default:
		return nil
	}
}

// contentsMisfit looks into the product of <util:list> and its kin. The items may suit another
// target, so it is the reference that is at fault.
func (c *analyzer) contentsMisfit(b *bean, to typedesc.Type) error {
	if c.helperOf(b) == "" {
		return nil
	}
	c.visit(b)
	contents := b.contents
	if contents == nil {
		return nil
	}
	b.contents = nil // a collection may contain itself
	errs := c.misfits(contents, to)
	b.contents = contents
	if errs == nil {
		return nil
	}
	_, err := convert.Blamed(errs[0])
	scrubProblem(err, contents.texts(false))
	return err
}

// methodMayFit judges a bound method, whose func type a description cannot be made of.
func methodMayFit(method *typedesc.Method, to typedesc.Type) bool {
	const deepest = 16 // a type may be a slice of itself
	for i := 0; i < deepest && (to.Kind() == reflect.Slice || to.Kind() == reflect.Pointer); i++ {
		to = to.Elem()
	}
	switch to.Kind() {
	case reflect.Func:
		wanted := typedesc.Method{Name: method.Name, Signature: to.Signature()}
		return match.Spell(method) == match.Spell(&wanted) && method.Variadic == wanted.Variadic
	case reflect.Interface:
		return typedesc.IsAny(to)
	default:
		return false
	}
}
