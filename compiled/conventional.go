package compiled

import (
	"context"
	"io"
	"reflect"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/engine/lifecycle"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// This file finds the callbacks of a bean whose type is known only once it exists. That takes
// reflection, since a callback may have any results. Each method is asked for by a constant name:
// any other way would make the linker keep every method of the program.

// conventional returns the method that is called at a stage unasked. It has no name if there is none.
func conventional(stage Stage, bean any) (name string, call func(context.Context) error) {
	var method reflect.Value
	switch v := reflect.ValueOf(bean); stage {
	case Init:
		name, method = "AfterPropertiesSet", v.MethodByName("AfterPropertiesSet")
	case Ready:
		name, method = "AfterSingletonsInstantiated", v.MethodByName("AfterSingletonsInstantiated")
	case Start:
		name, method = "StartBean", v.MethodByName("StartBean")
	case Stop:
		name, method = "StopBean", v.MethodByName("StopBean")
	case Health:
		name, method = "CheckHealth", v.MethodByName("CheckHealth")
	case Destroy:
		name, method = "DestroyBean", v.MethodByName("DestroyBean")
	}
	return name, callable(bean, method, stage)
}

func postConstructOf(bean any) func(context.Context) error {
	return callable(bean, reflect.ValueOf(bean).MethodByName("PostConstruct"), Init)
}

func preDestroyOf(bean any) func(context.Context) error {
	return callable(bean, reflect.ValueOf(bean).MethodByName("PreDestroy"), Destroy)
}

// closer returns what destroys a bean that names no method for that, or has it inferred.
func closer(bean any, inferred bool) []callback {
	found := callback{stage: Destroy, method: "Close"}
	if closer, ok := bean.(io.Closer); ok {
		found.call = func(context.Context) error { return closer.Close() }
	} else if v := reflect.ValueOf(bean); inferred {
		if found.call = callable(bean, v.MethodByName("Close"), Destroy); found.call == nil {
			found.method, found.call = "Shutdown", callable(bean, v.MethodByName("Shutdown"), Destroy)
		}
	}
	if found.call == nil {
		return nil
	}
	return []callback{found}
}

// callable returns nil unless there is a method, and it needs nothing but perhaps a context.
func callable(bean any, method reflect.Value, stage Stage) func(context.Context) error {
	if !method.IsValid() {
		return nil
	}
	t := method.Type()
	takesContext := t.NumIn() > 0 && t.In(0) == reflect.TypeFor[context.Context]()
	needed := t.NumIn()
	if t.IsVariadic() {
		needed--
	}
	if needed > 1 || needed == 1 && !takesContext {
		return nil
	}
	return func(ctx context.Context) error {
		out := method.Call([]reflect.Value{reflect.ValueOf(&ctx).Elem()}[:needed])
		if last := len(out) - 1; last >= 0 && t.Out(last) == reflect.TypeFor[error]() {
			if err, _ := out[last].Interface().(error); err != nil {
				return err
			}
		}
		if len(out) == 0 || stage != Start && stage != Stop {
			return failureAmong(out, reflect.TypeOf(bean), stage == Health)
		}
		if err := failureAmong(out[1:], out[0].Type(), false); err != nil || stage == Start {
			return err
		}
		return &pending{lifecycle.AwaitResult(out[0].Interface())}
	}
}

// failureAmong checks dropped results as generated code does where it knows their types.
func failureAmong(dropped []reflect.Value, chained reflect.Type, verdict bool) error {
	for _, result := range dropped {
		t := result.Type()
		if verdict && t == reflect.TypeFor[bool]() && !result.Bool() {
			return fault.New(beans.ErrBeanFailed, "CheckHealth returned false")
		}
		if t == chained || t.NumMethod() == 0 || result.IsZero() {
			continue
		}
		isOutcome := t.Implements(reflect.TypeFor[interface{ Err() error }]()) && !result.MethodByName("Done").IsValid() && !result.MethodByName("Wait").IsValid()
		if isOutcome || t.Implements(reflect.TypeFor[error]()) {
			if err := FailureIn(result.Interface()); err != nil {
				return err
			}
		}
	}
	return nil
}

// tellName calls SetBeanName. It refuses a bean that turns out to need what only the interpreter has.
func tellName(bean any, name string) error {
	_, wantsTypes := bean.(beans.TypeRegistryAware)
	_, wantsFactory := bean.(beans.FactoryAware)
	_, isFactory := bean.(beans.FactoryBean)
	const cure = "let its constructor return the type itself, so that beanrun compile can see it"
	switch {
	case wantsTypes || wantsFactory || reflect.ValueOf(bean).MethodByName("SetApplicationContext").IsValid():
		return fault.New(beans.ErrBadDefinition, "it is a %T, which asks for the container: compiled code has none to give", bean).Hint(cure)
	case isFactory:
		return fault.New(beans.ErrBadDefinition, "it is a %T, and was not compiled as the FactoryBean that this is", bean).Hint(cure)
	}
	if aware, ok := bean.(beans.NameAware); ok {
		return fault.Try(func() error { aware.SetBeanName(name); return nil })
	}
	return nil
}
