package lsp_test

import (
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/uri"
)

var advised = file(
	`<bean id="disk" class="~.Disk"><go:call method="Resize"><value>1</value></go:call></bean>`,
	`<bean id="log" class="example.com/shop/audit.Log"/>`,
	`<aop:config>`,
	`  <aop:aspect ref="log"><aop:before method="Note" pointcut="bean(disk) and execution(* Find(..))"/></aop:aspect>`,
	`</aop:config>`,
	`<beans profile="sql">`,
	`  <tx:advice id="tx"><tx:attributes><tx:method name="*" propagation="NESTED"/></tx:attributes></tx:advice>`,
	`</beans>`)

// TestTyping has one server for each module, so that the go command is asked only once for each thing.
func TestTyping(t *testing.T) {
	repository, err := filepath.Abs("../../..")
	require.NoError(t, err)
	dir := shop(t)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "advice.xml"), []byte(advised), 0o666))
	for _, module := range []struct {
		dir     string
		samples []string
	}{
		{dir, []string{"app.xml", "conf/stores.xml", "advice.xml"}},
		{repository, []string{"testdata/applicationContext.xml", "testdata/lessons/8-a-proxy-in-a-cycle.xml"}},
	} {
		t.Run(path.Base(module.samples[0]), func(t *testing.T) {
			t.Parallel()
			e, random := start(t, module.dir, nil), rand.New(rand.NewPCG(14, 0))
			for _, name := range module.samples {
				typeFile(t, e, random, name)
				e.notify("textDocument/didClose", object{"textDocument": object{"uri": uri.File(filepath.Join(module.dir, name))}})
			}
		})
	}
}

// typeFile types a sample from nothing. By the seed, a line is either typed at the end of the
// file or left to be typed last, in the midst of the others, and some keys are wrong and taken back.
func typeFile(t *testing.T, e *editor, random *rand.Rand, name string) {
	whole := e.text(name)
	if random.IntN(2) == 0 {
		whole = strings.ReplaceAll(whole, "\n", "\r\n")
	}
	e.set(name, "")
	typist := typist{editor: e, random: random, name: name}
	var later [][2]int
	offset, skipped := 0, 0
	for line := range strings.Lines(whole) {
		if strings.HasPrefix(line, "  ") && random.IntN(3) == 0 {
			later, skipped = append(later, [2]int{offset, offset + len(line)}), skipped+len(line)
		} else {
			typist.write(offset-skipped, line)
		}
		offset += len(line)
	}
	for _, line := range later {
		typist.write(line[0], whole[line[0]:line[1]])
	}

	require.Equal(t, whole, e.text(name))
	assert.Empty(t, e.diagnostics(name))
	assert.Greater(t, typist.proposals, len(whole)/5, "steps with proposals")
	assert.Greater(t, typist.hovers, len(whole)/50, "steps with a hover")
}

type typist struct {
	*editor
	random            *rand.Rand
	name              string
	proposals, hovers int
}

// write types a line, after making room for it.
func (t *typist) write(at int, line string) {
	content := strings.TrimRight(line, "\r\n")
	t.press(at, at, line[len(content):])
	for _, r := range content {
		if t.random.IntN(20) == 0 {
			wrong := []string{"<", ">", `"`, "'", "&", "/", "=", "😀", "${", "#{", "<!--", ":"}[t.random.IntN(12)]
			t.press(at, at, wrong)
			t.press(at, at+len(wrong), "")
		}
		t.press(at, at, string(r))
		at += utf8.RuneLen(r)
	}
}

func (t *typist) press(from, to int, key string) {
	at := t.replace(t.name, from, to, key)
	text, cursor := t.text(t.name), from+len(key)
	if strings.HasSuffix(key, "\n") {
		return
	}
	items := t.complete(at)
	if len(items) > 0 {
		t.proposals++
		r := items[0].TextEdit.Range
		require.True(t.t, r.Start.Line == r.End.Line && offset(text, r.Start) <= cursor && cursor <= offset(text, r.End), "%v in\n%s", r, text)
	}
	if t.hover(at) != "" {
		t.hovers++
	}
}
