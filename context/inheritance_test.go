package appctx_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/beanrun/beanrun/beans"
)

func TestAChildDefinitionAddsToItsParent(t *testing.T) {
	const parents = `<bean id="knobs" class="Knobs" abstract="true" p:int="1" p:text="parent's">
			<property name="words"><list><value>a</value></list></property>
			<property name="limits"><map><entry key="a" value="1"/><entry key="b" value-ref="never built"/></map></property>
		</bean>
		<bean id="plaque" class="Plaque" abstract="true" c:_0="top" c:_1="bottom"/>
		<bean id="crate" class="Crate" abstract="true" p:userId="parent's" p:both="parent's"><go:call method="SetTags"><value>first</value></go:call></bean>`
	for child, want := range map[string]any{
		`parent="knobs" p:int="2"><property name="words"><list merge="true"><value>b</value></list></property>
			<property name="limits"><map merge="true"><entry key="b" value="2"/></map></property>`: &Knobs{
			Int: 2, Text: "parent's", Words: []string{"a", "b"}, Limits: map[string]int{"a": 1, "b": 2},
		},
		`parent="plaque" c:_1="own">`: &Plaque{"top", "own"},
		`parent="crate" p:userID="own" p:both="own"><go:call method="SetTags"><value>second</value></go:call>`: &Crate{
			UserID: "own", Log: []string{"both own", "first", "second"},
		},
	} {
		assert.Equal(t, want, bootOne[any](t, parents+`<bean id="it" `+child+`</bean>`))
	}

	_, _, err := tryBoot(t, parents+`<bean parent="knobs"><property name="words"><map merge="true"/></property></bean>`)
	assert.ErrorIs(t, err, beans.ErrBadDefinition)
}
