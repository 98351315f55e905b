package xmlconfig_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAopMistakes(t *testing.T) {
	config := func(text string) string { return `<aop:config>` + text + `</aop:config>` }
	aspect := func(text string) string { return config(`<aop:aspect ref="a">` + text + `</aop:aspect>`) }
	for body, want := range map[string]string{
		aspect(`<aop:befor method="m" pointcut="bean(x)"/>`):                   "before",
		aspect(`<aop:before pointcut="bean(x)"/>`):                             `"method"`,
		aspect(`<aop:before method="m"/>`):                                     `one of the attributes "pointcut" and "pointcut-ref"`,
		aspect(`<aop:before method="m" pointcut="bean(x)" pointcut-ref="p"/>`): "one of the attributes",
		aspect(`<aop:before method="m" pointcut="bean(x)" returning="r"/>`):    `"returning"`,
		aspect(`<aop:around method="m" pointcut="bean(x) or cflow(y)"/>`):      "column 12",
		aspect(`<aop:declare-parents/>`):                                       "is not supported",
		config(`<aop:advisor advice-ref="a" pointcut="bean(x)" order="top"/>`): `"top"`,
		config(`<aop:advisor pointcut="bean(x)"/>`):                            `"advice-ref"`,
		config(`<aop:pointcut id="p"/>`):                                       `"expression"`,
		config(`<bean class="A"/>`):                                            "is not allowed in <aop:config>",
		`<aop:config expose-proxy="true"/>`:                                    "refers to itself",
		`<aop:aspectj-autoproxy/>`:                                             "declare each aspect",
		`<bean id="a" abstract="true"><aop:scoped-proxy/></bean>`:              "not inherited",
	} {
		if errs := read("<beans>" + body + "</beans>").errors(); assert.Len(t, errs, 1, body) {
			assert.Contains(t, errs[0], want)
		}
	}
}
