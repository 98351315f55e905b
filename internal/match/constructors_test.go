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
