package builtin_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/builtin"
	"github.com/beanrun/beanrun/support"
)

// manyBeans returns a factory with a configurer, and beans that each have a placeholder of their own.
func manyBeans(b *testing.B, n int) *support.Factory {
	factory, values := support.NewFactory(testTypes()), map[string]string{}
	for i := range n {
		name := strconv.Itoa(i)
		values["size."+name] = name
		def := &beans.Definition{Class: "Box"}
		def.SetProperty("size", beans.Text{Value: "${size." + name + "}"})
		def.SetProperty("text", beans.Text{Value: "plain"})
		require.NoError(b, factory.RegisterDefinition(name, def))
	}
	configurer := &beans.Definition{Class: "org.springframework.beans.factory.config.PropertyPlaceholderConfigurer"}
	configurer.SetProperty("properties", beans.Object{Value: values})
	require.NoError(b, factory.RegisterDefinition("configurer", configurer))
	return factory
}

func BenchmarkConfigurer(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				factory := manyBeans(b, n)
				b.StartTimer()
				require.Empty(b, builtin.Unconfigured(factory))
				require.NoError(b, factory.RunFactoryPostProcessors(b.Context()))
			}
		})
	}
}
