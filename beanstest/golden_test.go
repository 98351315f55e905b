package beanstest_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/beanrun/beanrun/beanstest"
)

// Defining it would panic if the package had done so.
var update = flag.Bool("update", false, "rewrite the golden files")

// scratchGolden returns a path that is compared with, even in a run that rewrites the real files.
func scratchGolden(t *testing.T) string {
	t.Setenv("BEANSTEST_UPDATE", "")
	was := *update
	*update = false
	t.Cleanup(func() { *update = was })
	return filepath.Join(t.TempDir(), "new", "file.golden")
}

func TestGolden(t *testing.T) {
	path := scratchGolden(t)
	compare := func(got string) string { return failuresOf(func(t testing.TB) { beanstest.Golden(t, path, got) }) }
	assert.Contains(t, compare(""), "does not exist; run the test with BEANSTEST_UPDATE=1")

	t.Setenv("BEANSTEST_UPDATE", "1")
	assert.Empty(t, compare("a\r\nb\r\nc\r\n"))
	t.Setenv("BEANSTEST_UPDATE", "0")
	assert.Empty(t, compare("a\nb\nc\n"))
	assert.Regexp(t, `file.golden:2 differs.*\n- b\n\+ x\n\+ y\n$`, compare("a\nx\ny\nc\n"))
	assert.NotEmpty(t, compare("a\nb\nc"))
	assert.Contains(t, compare(strings.Repeat("x\n", 100)), "+ ... and 60 more lines")

	*update = true
	assert.Empty(t, compare("by flag"))
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "by flag", string(written))
}

func TestGoldenLog(t *testing.T) {
	path := scratchGolden(t)
	boot := func(body string) string {
		return failuresOf(func(t testing.TB) { new(world).load(t, body, beanstest.Only("a"), beanstest.GoldenLog(path)) })
	}
	const body = `<bean id="a" class="Worker" p:next-ref="b" destroy-method="AfterPropertiesSet"/><bean id="b" class="Maker"/>`

	*update = true
	assert.Empty(t, boot(body))
	assert.NotEmpty(t, boot(`<bean id="a" class="Part" init-method="Fail"/>`))
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "created b\nproduced b\ncreated a\nstarted a\nstopped a\ndestroyed a\ndestroyed b\n", string(written),
		"a failed boot must not rewrite the file")

	*update = false
	assert.Empty(t, boot(body))
	assert.Contains(t, boot(`<bean id="a" class="Part" destroy-method="Fail"/>`), "+ destroyed a (failed)")
}
