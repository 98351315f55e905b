package match

import (
	"errors"
	"fmt"
	"strings"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/rules/convert"
)

// Place is locate.At for a failure to resolve, convert or bind values. It moves the position to the
// value at fault, and proposes ref= for text that is the name of a bean.
func Place(pos beans.Position, bean, what string, err error, isBean func(name string) bool) *beans.Error {
	what, source, err := Unpack(what, err)
	if source != nil && source.Position() != (beans.Position{}) {
		pos = source.Position()
	}
	placed := locate.At(pos, bean, what, err)
	if _, fresh := err.(*fault.Problem); !fresh || !errors.Is(placed.Kind, fault.ErrConversion) { //nolint:errorlint // a wrapped one is placed already
		return placed
	}
	switch v := source.(type) {
	case beans.Text:
		if name := strings.TrimSpace(v.Value); isBean(name) {
			placed.Hints = append(placed.Hints, fmt.Sprintf("a bean of that name exists: did you mean ref=%q?", name))
		} else if strings.Contains(name, "${") {
			placed.Hints = append(placed.Hints, "the placeholder was not replaced: is a <context:property-placeholder/> missing?")
		} else if errors.Is(placed.Err, convert.ErrInterface) {
			placed.Hints = append(placed.Hints, `that is an interface: give a ref, or name a class that implements it in <value type="...">`)
		}
	case beans.Ref:
		placed.Message = nameTheBean(placed.Message, v.Name)
	}
	return placed
}

// nameTheBean turns "cannot use a T as U" into `cannot use the bean "x", a T, as U`.
func nameTheBean(message, name string) string {
	before, rest, _ := strings.Cut(message, "cannot use ")
	if !strings.HasPrefix(rest, "a ") && !strings.HasPrefix(rest, "an ") {
		return message
	}
	return fmt.Sprintf("%scannot use the bean %q, %s", before, name, strings.Replace(rest, " as ", ", as ", 1))
}
