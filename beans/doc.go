// Package beans is the vocabulary that the rest of beanrun shares.
//
//   - A [TypeRegistry] holds the Go types and functions that a bean file may name. Fill it with
//     [Register], or let the beanrun command generate the calls.
//   - A [Definition] is the recipe for one bean, made of [Value]s that know their [Position].
//   - [Get] and [GetByType] take beans out of a [Container].
//   - Beans take part in their lifecycle through small interfaces such as [Initializer],
//     [Disposer], [Lifecycle] and [FactoryBean], and change other beans through the post-processor
//     interfaces. Most use standard types only, so a bean need not import this package.
//   - Every failure is an [*Error] that matches one of the Err values with [errors.Is].
//   - An [Observer] is told of each step of the pipeline.
//
// Package xmlconfig reads definitions from XML, package support builds beans from them, and package
// appctx joins the two into an application.
package beans
