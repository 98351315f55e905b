package definition

import (
	"reflect"

	"github.com/beanrun/beanrun/beans"
)

// Run returns a definition's <go:run>, or nil.
func Run(def *beans.Definition) *beans.Call {
	if def.Service == nil {
		return nil
	}
	return def.Service.Run
}

// NamesLifecycle reports whether a definition names a start, run or stop method.
func NamesLifecycle(def *beans.Definition) bool {
	s := def.Service
	return s != nil && (s.StartMethod != "" || s.RunMethod != "" || s.Run != nil || s.StopMethod != "")
}

// NeedsSingleton reports whether a definition names a method that only a top-level singleton can have.
func NeedsSingleton(def *beans.Definition) bool {
	return NamesLifecycle(def) || def.Service != nil && def.Service.HealthMethod != ""
}

// applicationContext stands for *appctx.Context, which the packages below it cannot name.
type applicationContext any

// ContextType is the Type of a <go:context> as it is read. Whoever knows the real type puts that in
// its place.
func ContextType() reflect.Type { return reflect.TypeFor[applicationContext]() }
