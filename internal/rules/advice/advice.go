// Package advice holds the rules for which advice is on which method of a bean, and in what order.
// They work on type descriptions, so the container's post-processors and the analysis share them.
package advice

import (
	"fmt"
	"math"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/rules/pointcut"
	"github.com/beanrun/beanrun/internal/rules/typedesc"
)

// Kind is the name of the element that declares a piece of advice.
type Kind string

// The kinds. An advisor's bean is an aop.Interceptor; the others name a method of an aspect.
const (
	Interceptor    Kind = "advisor"
	Around         Kind = "around"
	Before         Kind = "before"
	After          Kind = "after"
	AfterReturning Kind = "after-returning"
	AfterThrowing  Kind = "after-throwing"
)

func (k Kind) isAfter() bool { return k == After || k == AfterReturning || k == AfterThrowing }

// Unordered is the order of advice that has none, which is innermost.
const Unordered = math.MaxInt

// Advisor is a piece of advice with the methods that it is for.
type Advisor struct {
	Name string // of the definition that declares it
	Pos  beans.Position
	Kind Kind
	// Bean is the aspect or the interceptor, and Method the aspect's method as the file spells it.
	Bean, Method string
	// Binds is set if the file says that the method takes the result or the error.
	Binds bool
	// Pointcut is nil for every method.
	Pointcut *pointcut.Pointcut
	Order    int

	// Pick, if set, has the last word on each method that the pointcut selects, for advice that has
	// settings by method. It returns those, nil to leave the method alone, or an error to refuse it.
	Pick func(bean pointcut.Bean, method typedesc.Method) (Attribute, error)
	// Shape is that of the aspect's method, once Bind has found it.
	Shape Shape
}

// Attribute is what [Advisor.Pick] has chosen for one method. The views show its text.
type Attribute = fmt.Stringer

// Link is one advisor on one method.
type Link struct {
	*Advisor
	Attribute Attribute // nil unless the advisor has a Pick
}

// String describes the advice: "around audit.time", or "advisor tx (REQUIRED)".
func (l Link) String() string {
	text := string(l.Kind) + " " + l.Bean
	if l.Method != "" {
		text += "." + l.Method
	}
	if l.Attribute != nil {
		text += " (" + l.Attribute.String() + ")"
	}
	return text
}

// Method is a method that has advice.
type Method struct {
	Name  string
	Links []Link // outermost first
}
