package aop

import (
	"errors"
	"fmt"
)

// Interceptor is advice that runs in place of a method, and decides whether to proceed to it. It is
// called concurrently if the method is.
type Interceptor interface {
	Intercept(call *Call) error
}

// Around is a func as an [Interceptor].
type Around func(call *Call) error

// Intercept implements [Interceptor].
func (advice Around) Intercept(call *Call) error { return advice(call) }

// Before runs before the method. Its error keeps the method from running.
type Before func(call *Call) error

// Intercept implements [Interceptor].
func (advice Before) Intercept(call *Call) error {
	if err := advice(call); err != nil {
		return err
	}
	return call.Proceed()
}

// AfterReturning runs after a method that has not thrown.
type AfterReturning func(call *Call) error

// Intercept implements [Interceptor].
func (advice AfterReturning) Intercept(call *Call) error {
	if err := call.Proceed(); err != nil {
		return err
	}
	return advice(call)
}

// AfterThrowing runs after a method that has thrown. Its error, unless nil, replaces the method's.
// It sees a panic as a [*PanicError], and the panic then goes on.
type AfterThrowing func(call *Call, thrown error) error

// Intercept implements [Interceptor].
func (advice AfterThrowing) Intercept(call *Call) error {
	thrown := advice.proceed(call)
	if thrown == nil {
		return nil
	}
	if err := advice(call, thrown); err != nil {
		return err
	}
	return thrown
}

func (advice AfterThrowing) proceed(call *Call) error {
	defer func() {
		if value := recover(); value != nil {
			_ = advice(call, &PanicError{value}) // there is no result to carry it
			panic(value)
		}
	}()
	return call.Proceed()
}

// After runs after the method, however that ends. If both fail, the errors are joined.
type After func(call *Call) error

// Intercept implements [Interceptor].
func (advice After) Intercept(call *Call) (err error) {
	defer func() {
		switch own := advice(call); {
		case err == nil:
			err = own
		case own != nil:
			err = errors.Join(own, err)
		}
	}()
	return call.Proceed()
}

// PanicError is a method's panic, as [AfterThrowing] advice sees it.
type PanicError struct {
	Value any
}

func (e *PanicError) Error() string { return fmt.Sprint("panic: ", e.Value) }

// Unwrap returns the value, if it is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}
