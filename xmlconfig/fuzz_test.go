package xmlconfig_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/definition"
	"github.com/beanrun/beanrun/internal/problem/locate"
	"github.com/beanrun/beanrun/internal/view/deflist"
	"github.com/beanrun/beanrun/xmlconfig"
)

// FuzzRead holds that any file gives errors with a place, and definitions without holes.
func FuzzRead(f *testing.F) {
	for _, body := range []string{
		`<bean id="a" name="b,c" class="A" p:x-ref="b" c:_0="1" go:phase="1" lazy-init="true"><qualifier value="q"/></bean><alias name="a" alias="d"/>`,
		value(`<map key-type="K"><entry><key><ref bean="a"/></key><set><null/><bean parent="a"/></set></entry></map>`),
		bean(`<constructor-arg index="0"><props><prop key="k">v</prop></props></constructor-arg><go:call method="M"><go:func name="f.F"/></go:call>`),
		`<beans profile="!(a &amp; b)" default-autowire-candidates="*a"><util:list id="l"><util:property-path path="a.b"/></util:list></beans>`,
		`<context:component-scan base-package="${a:b}"><context:include-filter type="regex" expression="x"/></context:component-scan>`,
		`<context:property-placeholder location="a,b" order="1"/><x:y xmlns:x="urn:x" id="z"/><import resource="a.xml"/>`,
	} {
		f.Add(inBeans(body))
	}
	f.Add(`<?xml version="1.0" encoding="GBK"?><!DOCTYPE beans [<!ENTITY b "<bean class='A'/>">]><beans>&b;<![CDATA[ ]]></beans>`)
	f.Fuzz(func(t *testing.T, text string) {
		o := readFiles(files{"app.xml": text}, xmlconfig.WithoutImports())
		for _, err := range locate.Split(o.err) {
			require.Positive(t, err.Pos.Line, "%v", err)
			require.False(t, strings.HasPrefix(err.Message, "panic: "), "%v", err)
		}
		for _, name := range o.DefinitionNames() {
			definition.Values(o.Definition(name), func(_ definition.Site, v beans.Value) bool {
				require.Positive(t, v.Position().Line)
				return true
			})
		}
		require.NoError(t, deflist.JSON(io.Discard, o.Factory))
		require.NoError(t, deflist.Table(io.Discard, o.Factory))
	})
}
