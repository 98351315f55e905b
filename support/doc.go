// Package support is the bean factory: it turns definitions into objects, and knows no XML.
//
// A bare [Factory] builds beans on demand. Fill it by hand or with the reader of package xmlconfig.
// Most programs use package appctx instead, which wraps a factory and takes it through a refresh.
//
// # Getting a bean
//
// Strip "&" and follow aliases. Look in the three caches: finished singletons, early references,
// and instances that can become early references. Refuse a prototype that is already being built.
// Ask the parent for a name that is not defined here. Merge the definition with its parents. Build
// what it depends on. Create it as a singleton, as a prototype or through its scope, and clean up
// on failure. Turn a FactoryBean into its product.
//
// # Creating a bean
//
// Offer post-processors the chance to supply a stand-in. Instantiate. Run the merged-definition
// hook. Expose the early reference. Populate. Initialise. Fail if the bean was injected raw and then
// replaced. Register it for destruction.
//
// # Concurrency
//
// A factory is safe for concurrent use, and holds no lock while user code runs. A singleton is built
// by the first goroutine that asks for it, and others wait for that singleton alone. The members of a
// cycle become visible together, also when goroutines enter it from opposite ends.
package support
