// Package compiled is the runtime of the Go code that "beanrun compile" writes. It needs only the
// standard library.
//
// A program uses the options, and the methods of [Container], which the generated App embeds:
//
//	app, err := NewApp(ctx, compiled.WithParallel(4))
//	if err != nil {
//		return err
//	}
//	defer app.Close()
//	app.Shop.Sell("a book")
//
// All else here is for generated code to call. That code has a function for each bean, which calls
// its constructor and sets its properties, and a [Plan] that lists them. What only a running program
// can tell is left to this package: who builds a lazy bean, what a failure has to undo, when a callback
// has taken too long. It decides that with the code that package context uses.
package compiled
