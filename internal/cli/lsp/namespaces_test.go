package lsp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCompletionInTheNamespaces(t *testing.T) {
	e := start(t, shop(t), nil)
	const aspect, methods = `<aop:config><aop:aspect ref="disk">`, `<tx:advice id="a"><tx:attributes>`
	for _, c := range []struct{ text, want string }{
		{`<aop:‸`, "aop:config"},
		{`<aop:config><‸`, "aop:pointcut aop:advisor aop:aspect"},
		{`<aop:config expose-proxy="‸`, "false"},
		{`<aop:config><aop:pointcut ‸`, "id expression"},
		{`<aop:config><aop:advisor ‸`, "id advice-ref pointcut pointcut-ref order"},
		{aspect + `<‸`, "aop:before aop:after aop:after-returning aop:after-throwing aop:around aop:pointcut"},
		{aspect + `<aop:after-returning ‸`, "method pointcut pointcut-ref arg-names returning"},
		{aspect + `<aop:before method="Op‸`, "Open"},
		{`<bean class="~.Disk"><aop:‸`, "aop:scoped-proxy"},

		{`<tx:a‸`, "tx:advice tx:annotation-driven"},
		{`<tx:annotation-driven ‸`, "transaction-manager order mode proxy-target-class"},
		{`<tx:advice id="a"><‸`, "tx:attributes"},
		{methods + `<tx:method ‸`, "name propagation isolation read-only timeout rollback-for no-rollback-for"},
		{methods + `<tx:method name="*" propagation="‸`, "REQUIRED SUPPORTS MANDATORY REQUIRES_NEW NOT_SUPPORTED NEVER NESTED"},
		{methods + `<tx:method isolation="READ_‸"/>`, "READ_UNCOMMITTED READ_COMMITTED"},
		{methods + `<tx:method read-only="‸"/>`, "true false"},

		{`<go:‸`, "go:context go:func go:import"},
		{`<bean class="~.Disk"><go:‸`, "go:call go:run"},
		{`<bean class="~.Disk"><go:call ‸`, "method func"},
		{`<bean class="~.Disk" go:‸`, "go:start-method go:run-method go:stop-method go:health-method go:phase"},
		{`<bean class="~.Shop"><property name="next"><go:method ‸`, "bean name"},
	} {
		labels, want := e.labels(e.set("new.xml", file(disk, c.text))), strings.Fields(c.want)
		if strings.HasPrefix(c.text, "<tx:a‸") { // which the letters of "context:" match too
			labels = labels[:len(want)]
		}
		assert.Equal(t, want, labels, c.text)
	}
}
