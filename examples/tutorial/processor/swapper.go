// Package processor has one post-processor of each kind: for definitions, for the registry and for beans.
package processor

import (
	"context"
	"fmt"

	"github.com/beanrun/beanrun/beans"
)

// ClassSwapper is a factory post-processor: it changes a definition before its bean is built.
type ClassSwapper struct {
	Bean     string
	NewClass string
}

// PostProcessFactory implements [beans.FactoryPostProcessor].
func (s *ClassSwapper) PostProcessFactory(_ context.Context, factory beans.ConfigurableFactory) error {
	definition := factory.Definition(s.Bean)
	if definition == nil {
		return fmt.Errorf("there is no definition %q to change", s.Bean)
	}
	fmt.Printf("ClassSwapper: %s is now a %s\n", s.Bean, s.NewClass)
	definition.Class = s.NewClass
	return nil
}
