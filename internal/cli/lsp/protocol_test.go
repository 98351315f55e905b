package lsp_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/cli/lsp"
)

func codeOf(answer *jsonrpc2.Response) jsonrpc2.Code {
	if err, ok := errors.AsType[*jsonrpc2.Error](answer.Err()); ok {
		return err.Code
	}
	return 0
}

func TestASessionInOrder(t *testing.T) {
	e := connect(t, t.TempDir())
	assert.EqualValues(t, -32002, codeOf(e.answer(e.send("workspace/symbol", object{"query": ""}))))
	var result struct{ Capabilities object }
	e.call("initialize", object{"capabilities": object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}}}, &result)
	for _, feature := range []string{"codeAction", "completion", "hover", "definition", "references", "rename", "documentSymbol", "workspaceSymbol"} {
		assert.Contains(t, result.Capabilities, feature+"Provider")
	}
	e.notify("initialized", object{})
	e.await("registration", func() bool { return len(e.messages) == 1 })
	assert.Contains(t, e.messages[0], "workspace/didChangeWatchedFiles")
	assert.Equal(t, jsonrpc2.MethodNotFound, codeOf(e.answer(e.send("textDocument/formatting", object{}))))
	e.call("shutdown", nil, nil)
	assert.Equal(t, jsonrpc2.InvalidRequest, codeOf(e.answer(e.send("workspace/symbol", object{"query": ""}))))
	e.notify("exit", nil)
	require.NoError(t, <-e.ended)

	e = start(t, t.TempDir(), nil)
	e.notify("exit", nil)
	assert.ErrorContains(t, <-e.ended, `before "shutdown"`)
}

func TestNoMessageEndsTheServer(t *testing.T) {
	e := start(t, t.TempDir(), nil)
	at := e.set("new.xml", file(`<util:list id="li‸st"/>`))
	for _, body := range []string{"", "{", "null", "[]", `[1]`, `{"id":{}}`, `{"jsonrpc":"2.0"}`, `{"jsonrpc":"2.0","id":77,"result":1}`, "\xff", strings.Repeat("[", 100_000)} {
		_, err := fmt.Fprintf(e.input, "Content-Length: %d\r\n\r\n%s", len(body), body)
		require.NoError(t, err)
	}
	for _, noise := range []string{"hello\r\n\r\n", "Content-Length: many\r\n\r\n", "Content-Length: -1\r\n\r\n", strings.Repeat("x", 10_000) + "\n", "Content-Length: 1\r\n\r\n{}"} {
		_, err := io.WriteString(e.input, noise)
		require.NoError(t, err)
	}
	far, doc := object{"line": 1 << 30, "character": 1 << 30}, e.document("new.xml")
	backwards := object{"start": far, "end": object{"line": 0, "character": 0}}
	for _, params := range []any{
		nil, 1, "text", []int{1}, object{}, object{"textDocument": nil}, object{"textDocument": object{"uri": "untitled:1", "text": "<beans/>"}},
		object{"textDocument": object{"uri": "%zz"}}, object{"textDocument": e.document("gone.xml"), "contentChanges": []object{{"text": ""}}},
		object{"textDocument": e.document(".")}, object{"textDocument": doc, "position": object{"line": -1, "character": 0.5}},
		object{"textDocument": doc, "position": far, "range": backwards, "id": []int{}, "settings": object{"roots": 1}, "changes": []any{nil}},
	} {
		for _, method := range []string{"completion", "hover", "definition", "references", "prepareRename", "rename", "codeAction", "documentSymbol"} {
			assert.NotEqual(t, jsonrpc2.InternalError, codeOf(e.answer(e.send("textDocument/"+method, params))), "%s %v", method, params)
		}
		for _, method := range []string{"textDocument/didChange", "textDocument/didSave", "$/cancelRequest", "workspace/didChangeConfiguration", "workspace/didChangeWatchedFiles", "workspace/didChangeWorkspaceFolders", "unknown"} {
			e.notify(method, params)
		}
	}
	assert.Contains(t, e.hover(at), "Bean `list`")
}

// With a go command that never answers, every request that needs types stays under way.
func TestStaleWorkIsCancelled(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for go is a shell script")
	}
	bin := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(bin, "go"), []byte("#!/bin/sh\nexec sleep 600\n"), 0o777))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	e := start(t, shop(t), nil)
	at := e.set("new.xml", file(`<bean id="di‸sk" class="~.Disk"/>`))

	cancelled, overtaken := e.send("textDocument/hover", at), e.send("textDocument/hover", at)
	e.notify("$/cancelRequest", object{"id": e.calls - 1})
	assert.Equal(t, protocol.CodeRequestCancelled, codeOf(e.answer(cancelled)))
	e.call("textDocument/documentSymbol", at, nil) // which needs no analysis
	e.set("new.xml", file(disk, disk))
	assert.Equal(t, protocol.CodeContentModified, codeOf(e.answer(overtaken)))

	e.send("textDocument/hover", at)
	require.NoError(t, e.input.Close())
	require.NoError(t, <-e.ended, "it stops the go command")
	assert.Empty(t, e.shown)
}

func TestWhatNeedsNoTypesDoesNotWaitForThem(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for go is a shell script")
	}
	bin := t.TempDir()
	realGo, err := exec.LookPath("go")
	require.NoError(t, err)
	script := fmt.Sprintf("#!/bin/sh\nuntil [ -e '%s/ready' ]; do sleep 0.05; done\nexec '%s' \"$@\"\n", bin, realGo)
	require.NoError(t, os.WriteFile(filepath.Join(bin, "go"), []byte(script), 0o777))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	e := connectWith(t, shop(t), lsp.Options{Patience: time.Millisecond})
	e.call("initialize", object{"capabilities": object{"window": object{"workDoneProgress": true}}}, nil)
	e.notify("initialized", object{})

	at := e.set("new.xml", file(`<bean class="~.Disk" p:foldr="x" depends-on="nobody">‸</bean>`))
	e.awaitUnderlined("new.xml", "nobody")
	assert.Contains(t, e.labels(at), "property")
	require.NoError(t, os.WriteFile(filepath.Join(bin, "ready"), nil, 0o666))
	e.awaitUnderlined("new.xml", "foldr", "nobody")
	e.await("progress", func() bool { return len(e.messages) >= 3 })
	assert.Regexp(t, `workDoneProgress/create .*"begin".*Loading Go types.*"end"`, strings.Join(e.messages, " "))
}

func TestAnIDMayBeUsedAgain(t *testing.T) {
	e := start(t, t.TempDir(), nil)
	for range 300 {
		e.calls = 0
		require.Contains(t, e.hover(e.set("new.xml", file(`<util:list id="li‸st"/>`))), "Bean `list`")
	}
}

func TestABurstOfEditsEndsWithTheLast(t *testing.T) {
	e := start(t, shop(t), nil)
	for i := range 200 {
		e.set("new.xml", file(fmt.Sprintf(`<bean class="~.Clock" depends-on="b%d"/>`, i)))
	}
	assert.Equal(t, []string{"b199"}, e.underlined("new.xml"))
}
