package report

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
	"github.com/beanrun/beanrun/internal/problem/redact"
	"github.com/beanrun/beanrun/internal/view/graph"
)

// Teller quotes what it is given in its errors.
type Teller struct {
	Password, Say string
	N             int
	Ns            []int
	Next          *Teller
}

func (t *Teller) Tell() error           { return fmt.Errorf("refused %s", t.Say) }
func (*Teller) Quote(text string) error { return fmt.Errorf("refused %s", text) }

type stepLog struct{ strings.Builder }

func (l *stepLog) Observe(step beans.Step) { fmt.Fprintln(l, step.Bean, step.Detail, step.Err) }

func TestSecretsOfExpressionsAndNamesAreShownNowhere(t *testing.T) {
	const secret, env = "hunter2", `#{environment['db.password']}`
	t.Setenv("DB_PASSWORD", secret)
	types := beans.NewTypeRegistry()
	beans.Register[Teller](types, beans.Named("Teller"))
	beans.Register[Login](types, beans.Named("Login"), beans.Constructor(func(user string) (*Login, error) {
		return nil, fmt.Errorf("refused %s", user)
	}, "user"))
	for _, body := range []string{
		`<bean class="Teller" p:n="#{systemEnvironment['DB_PASSWORD']}"/>`,
		`<bean class="Teller" p:n="#{environment['db.pass']}"/>`,
		`<bean class="Teller" p:n="#{'${db.password}'}"/>`,
		`<util:map id="cfg"><entry key="x" value="1"/></util:map><bean class="Teller" p:n="#{cfg[environment['db.password']] ?: environment.db_password}"/>`,
		`<bean id="config" class="Teller" p:password="#{environment['plain']}"/><bean class="Teller" p:n="#{config.password}"/>`,
		`<bean id="t" class="Teller"/><bean class="Teller" p:say="#{t.quote(environment['db.password'])}"/>`,
		`<bean class="Teller" p:say="` + env + `" init-method="Tell"/>`,
		`<bean class="Teller" p:ns="#{environment['db.password'].split(',')}"/>`,
		`<bean class="Teller"><property name="ns"><list><value>` + env + `</value></list></property></bean>`,
		`<bean class="Teller"><go:call method="Quote"><value>` + env + `</value></go:call></bean>`,
		`<bean class="Login" c:user="` + env + `"/>`,
		`<bean class="Teller" p:next-ref="` + env + `"/>`,
		`<bean class="Teller" p:next-ref="${db.password}"/>`,
		`<bean class="Teller" p:next-ref="&amp;${db.password}"/>`,
		`<bean class="Teller" depends-on="${db.password},other"/>`,
		`<bean id="s" class="Teller" scope="${db.password}"/><bean class="Teller" p:next-ref="s"/>`,
		`<bean class="Teller" init-method="${db.password}"/>`,
		`<bean id="a" parent="${db.password}"/>`,
		`<bean id="a" class="${db.password}"/>`,
		`<bean id="b" class="Teller"/><bean id="a" class="${db.password}" depends-on="b"/>`,
		`<bean id="a" factory-bean="${db.password}" factory-method="m"/>`,
		`<bean id="a" class="Teller" factory-method="${db.password}"/>`,
		`<bean class="Teller"><property name="next"><bean class="${db.password}"/></property></bean>`,
		`<alias name="${db.password}" alias="b"/><bean class="Teller" p:next-ref="b"/>`,
	} {
		t.Run(body, func(t *testing.T) {
			options := []appctx.Option{
				appctx.WithClasspath(fstest.MapFS{"app.xml": {Data: []byte("<beans><context:property-placeholder/>" + body + "</beans>")}}),
				appctx.WithProperties(map[string]string{"db.password": secret, "db.pass": secret, "db_password": secret, "plain": secret}),
			}
			var shown stepLog
			warnings, err := appctx.Check(types, "app.xml", options...)
			fmt.Fprintln(&shown, warnings, err)

			app := appctx.New(types, append(options, appctx.WithObserver(&shown))...)
			require.NoError(t, app.Read("app.xml"))
			err = app.Refresh(t.Context())
			require.ErrorContains(t, err, redact.Hidden)
			fmt.Fprintln(&shown, err)
			require.NoError(t, graph.Build(app.Factory()).JSON(&shown))
			require.NoError(t, Write(&shown, Boot{Factory: app.Factory(), Err: err}))
			for line := range strings.Lines(shown.String()) {
				assert.NotContains(t, line, secret)
			}
		})
	}
}
