// Package aop is what advice is written with. Advice is code that runs around the methods of other
// beans, which a bean file selects with <aop:config>:
//
//	func (a *Audit) Around(call *aop.Call) error {
//		err := call.Proceed() // may be left out, or repeated
//		log.Print(call.Bean, call.Method, err)
//		return err
//	}
//
// A method has thrown when its last result is a non-nil error, or when it panics. An error from
// advice becomes the method's error, or a panic if the method has no error result that can hold it.
//
// Advice needs [Call], and an advisor's advice is an [Interceptor]. [Proxy], [Chain], [Frame] and
// [Var] are for the proxies that the beanrun command generates.
//
// The package imports nothing of the container.
package aop
