package compiled

import (
	"reflect"

	"github.com/beanrun/beanrun/aop"
	"github.com/beanrun/beanrun/beans"
)

// TurnsOut reports whether a singleton whose type was hidden in compiling is finished, and is a T or the
// FactoryBean of one. Autowiring counts it from then on.
func TurnsOut[T any](b *Build, singleton int) bool {
	var bean any
	if s := b.solo; s != nil {
		if s.stages[singleton] == finished {
			bean = s.instances[singleton]
		}
	} else if o := b.c.node(singleton).instance.Load(); o != nil {
		bean = o.Bean
	}
	if factory, ok := bean.(beans.FactoryBean); ok {
		t := factory.ObjectType()
		return t != nil && t.AssignableTo(reflect.TypeFor[T]())
	}
	_, is := aop.Target(bean).(T)
	return is
}
