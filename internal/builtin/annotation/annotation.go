// Package annotation is what <context:annotation-config> and <context:component-scan> turn on: struct
// tags, PostConstruct and PreDestroy methods, and beans for the types that are marked as components.
//
// Both are ordinary post-processors. Their rules are functions of type descriptions, so that the
// checker and the linker apply them without running anything.
package annotation

import (
	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/rules/catalog"
)

// The class names of the two post-processors.
const (
	ProcessorClass = "beanrun.AnnotationProcessor"
	ScannerClass   = "beanrun.ComponentScanner"
)

// Register adds the two post-processors to the built-in classes.
func Register(classes *catalog.Catalog) {
	types := (*beans.TypeRegistry)(classes)
	beans.Register[Processor](types, beans.Named(ProcessorClass), beans.ExactName())
	beans.Register[Scanner](types, beans.Named(ScannerClass), beans.ExactName(), beans.Constructor(newScanner))
}

// factoryHolder makes a post-processor a beans.FactoryAware.
type factoryHolder struct {
	factory beans.ConfigurableFactory
}

// SetBeanFactory implements beans.FactoryAware.
func (h *factoryHolder) SetBeanFactory(factory beans.Factory) {
	h.factory, _ = factory.(beans.ConfigurableFactory)
}

func mistake(format string, args ...any) *fault.Problem {
	return fault.New(fault.ErrBadDefinition, format, args...)
}
