package appctx_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

func TestSizeChainFromAFile(t *testing.T) {
	const length = 20_000
	var chain strings.Builder
	for i := range length {
		chain.WriteString(rigElement("Bean", fmt.Sprint("link", i), fmt.Sprintf(`depends-on="link%d"`, i+1)) + "\n")
	}
	r := newRig(t, chain.String()+rigElement("Service", fmt.Sprint("link", length), ""))
	require.NoError(t, r.start())
	require.NoError(t, r.stop())
	r.requireOrder("init link20000", "init link0", "stop link20000", "destroy link0", "destroy link20000")

	err := newRig(t, chain.String()).start()
	require.ErrorIs(t, err, beans.ErrNoSuchBean)
	assert.ErrorContains(t, err, `app.xml:20000:1: bean "link19999"`)
	assert.Less(t, len(err.Error()), 4000)
}

// BenchmarkServicesAndListeners should take ten times as long for ten times the beans.
func BenchmarkServicesAndListeners(b *testing.B) {
	const pair = `<bean class="Motor" p:diary-ref="diary"/><bean class="Ear" p:diary-ref="diary"/>`
	types := sampleTypes()
	bare[Diary](types)
	for _, n := range []int{1000, 10_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			file := appFile(`<bean id="diary" class="Diary"/>` + strings.Repeat(pair, n))
			for b.Loop() {
				app, err := appctx.Load(b.Context(), types, "app.xml", file)
				require.NoError(b, err)
				require.NoError(b, app.Close())
			}
		})
	}
}
