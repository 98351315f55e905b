package xmlconfig_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTxAdvice(t *testing.T) {
	o := readClean(t, `<beans><tx:advice id="a" transaction-manager="m"><tx:attributes>
		<tx:method name="find*" propagation="SUPPORTS" isolation="READ_COMMITTED" read-only="true" timeout="${t}"/>
		<tx:method name="*" rollback-for="A, B" no-rollback-for="C" timeout="-1"/>
	</tx:attributes></tx:advice></beans>`)
	rows := strings.Join(o.rows(), "\n")
	assert.Contains(t, rows, `"PROPAGATION_SUPPORTS,ISOLATION_READ_COMMITTED,readOnly,timeout_${t}"`)
	assert.Contains(t, rows, `"PROPAGATION_REQUIRED,-A,-B,+C"`)
}

func TestTxMistakes(t *testing.T) {
	methods := func(text string) string {
		return `<tx:advice id="a"><tx:attributes>` + text + `</tx:attributes></tx:advice>`
	}
	for body, want := range map[string]string{
		methods(`<tx:method name="*" propagation="REQUIRE_NEW"/>`): `did you mean "REQUIRES_NEW"?`,
		methods(`<tx:method name="*" propagation="${p}"/>`):        "cannot have a placeholder",
		methods(`<tx:method name="*" readonly="true"/>`):           `did you mean "read-only"?`,
		methods(`<tx:method name="*" timeout="soon"/>`):            "a number of seconds",
		methods(`<tx:method name="a"/><tx:method name="a"/>`):      "there is already",
		methods(`<tx:method/>`):                                    `"name"`,
		methods(``):                                                "needs a <tx:method>",
		`<tx:advice id="a"><tx:method name="*"/></tx:advice>`:      "attributes",
		`<tx:annotation-driven mode="aspectj"/>`:                   "is not supported",
		`<tx:jta-transaction-manager/>`:                            "Go has no JTA",
	} {
		if errs := read("<beans>" + body + "</beans>").errors(); assert.Len(t, errs, 1, body) {
			assert.Contains(t, errs[0], want)
		}
	}
	twice := readClean(t, `<beans><tx:annotation-driven/><tx:annotation-driven/><tx:annotation-driven transaction-manager="other"/></beans>`)
	assert.Len(t, twice.warnings, 1)
}
