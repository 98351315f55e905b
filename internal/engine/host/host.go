// Package host is what a factory and the application context around it know of each other beyond
// their public methods.
package host

import (
	"io/fs"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/dynamic"
	"github.com/beanrun/beanrun/internal/source/profile"
)

// Host is the application context, as its factory sees it.
type Host struct {
	// Context is given to autowired properties and parameters of its type, and to SetApplicationContext.
	Context any
	// Classpath is known only once the first file has been read.
	Classpath func() []fs.FS
	// Profiles tells of the beans that inactive profiles define. It may be nil.
	Profiles *profile.Usage
	// Listens is told of each finished singleton, inner ones too, that is a listener, and returns
	// what to call when that bean is destroyed.
	Listens func(name string, listener beans.Listener) (forget func())
	// StoppedBy reports whether a bean's method has been called as its stop method.
	StoppedBy func(bean, method string) bool
	// Warn is told of what is allowed but may be a mistake.
	Warn func(*beans.Error)
	// Connect is called once, while the factory is made.
	Connect func(Guest)
}

// Guest is the factory, as its application context sees it. It only answers questions: whatever
// changes a factory goes through its public methods.
type Guest interface {
	Runtime() *dynamic.Runtime
	// Find lists, in definition order, the beans whose own type, as far as it is known without
	// building anything, is wanted. A FactoryBean is listed with "&", and its product is not.
	Find(wanted func(reflect.Type) bool) []string
	// Services lists the beans whose definitions have a Service.
	Services() []string
	// RunArgs returns what the arguments of a finished singleton's <go:run> were resolved to.
	RunArgs(name string) []any
	// Direct lists the dependencies or the dependents of a bean, without looking into inner beans.
	Direct(name string, dependents bool) []string
	// Fail places an error in a bean, and masks the secrets in it.
	Fail(name, what string, err error) error
	// Building reports whether the calling goroutine is inside the factory.
	Building() bool
}
