package browsertest

import (
	"bytes"
	"context"
	"errors"
	"testing"
	"testing/fstest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/view/report"
	"github.com/beanrun/beanrun/support"
	"github.com/beanrun/beanrun/xmlconfig"
)

// Part is a bean that takes a while to start, and may fail to.
type Part struct {
	Next, Other *Part
	Delay       time.Duration
	Note        string
	Password    string
	Fail        string
}

func (p *Part) AfterPropertiesSet(context.Context) error {
	time.Sleep(p.Delay)
	if p.Fail != "" {
		return errors.New(p.Fail)
	}
	return nil
}

// boot returns the report on the given beans. It runs on a fake clock, so the times are exact.
func boot(t *testing.T, body string, options ...support.Option) []byte {
	t.Helper()
	types := beans.NewTypeRegistry()
	beans.Register[Part](types, beans.Named("Part"))
	files := fstest.MapFS{"app.xml": {Data: []byte("<beans>" + body + "</beans>")}}
	var page bytes.Buffer
	synctest.Test(t, func(t *testing.T) {
		recorder := report.NewRecorder()
		factory := support.NewFactory(types, append(options, support.WithObserver(recorder))...)
		err := xmlconfig.NewReader(factory, xmlconfig.WithClasspath(files)).Read("app.xml")
		if err == nil {
			err = factory.PreInstantiateSingletons(t.Context())
		}
		require.NoError(t, report.Write(&page, report.Boot{Factory: factory, Recorder: recorder, Files: []string{"app.xml"}, Err: err}))
		require.NoError(t, factory.Close())
	})
	return page.Bytes()
}
