package match_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/support"
)

func TestATypeWithOnlyFallbackConstructorsIsBuiltWithNew(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[bytes.Buffer](types, beans.FallbackConstructor(bytes.NewBufferString))
	factory := support.NewFactory(types)
	for want, args := range map[string][]beans.Arg{"": nil, "given": {{Value: beans.Text{Value: "given"}}}} {
		require.NoError(t, factory.RegisterDefinition("b", &beans.Definition{Class: "bytes.Buffer", Args: args}))
		buffer, err := beans.Get[*bytes.Buffer](factory, "b")
		require.NoError(t, err)
		assert.Equal(t, want, buffer.String())
	}
}

func TestAConstructorWithMoreResultsIsNotPassedOver(t *testing.T) {
	types := beans.NewTypeRegistry()
	beans.Register[bytes.Buffer](types, beans.Constructor(func() (*bytes.Buffer, int, error) { return new(bytes.Buffer), 0, nil }))
	factory := support.NewFactory(types)
	require.NoError(t, factory.RegisterDefinition("made", &beans.Definition{Class: "bytes.Buffer"}))
	require.NoError(t, factory.RegisterDefinition("new", &beans.Definition{Class: "bytes.Buffer", FactoryMethod: "new"}))

	_, err := factory.GetBean("made")
	require.ErrorIs(t, err, beans.ErrNoConstructor)
	require.ErrorContains(t, err, "returns more than a *bytes.Buffer, a cleanup and an error")
	_, err = factory.GetBean("new")
	assert.NoError(t, err)
}
