package lsp_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/goleak"

	"github.com/beanrun/beanrun/internal/cli/lsp"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// patience only keeps a failing test from hanging.
const patience = 3 * time.Minute

// object is a JSON object. The tests spell messages as an editor would, without the library's types.
type object = map[string]any

// editor is a client of one server. It counts positions by itself.
type editor struct {
	t        testing.TB
	dir      string
	input    io.WriteCloser
	stream   jsonrpc2.Stream
	texts    map[string]string
	versions map[string]int32
	calls    int64
	log      bytes.Buffer
	ended    chan error

	mu       sync.Mutex
	arrived  chan struct{}
	shown    map[string]published
	answers  map[jsonrpc2.ID]*jsonrpc2.Response
	messages []string // the server's other calls and notifications
}

type published struct {
	URI         uri.URI
	Version     int32
	Diagnostics []diagnostic
}

type diagnostic struct {
	Range         protocol.Range
	Severity      int
	Code, Message string
}

type pipe struct {
	io.Reader
	io.WriteCloser
}

// shop writes the tests' module into a new folder.
func shop(t testing.TB) string {
	archive, err := txtar.ParseFile("testdata/shop.txtar")
	require.NoError(t, err)
	dir := filepath.Join(t.TempDir(), "my shöp")
	require.NoError(t, txtar.Write(archive, dir))
	return dir
}

// connect starts a server, and says nothing to it.
func connect(t testing.TB, dir string) *editor { return connectWith(t, dir, lsp.Options{}) }

func connectWith(t testing.TB, dir string, options lsp.Options) *editor {
	serverIn, input := io.Pipe()
	output, serverOut := io.Pipe()
	e := &editor{
		t: t, dir: dir, input: input, stream: jsonrpc2.NewHeaderStream(pipe{output, input}), ended: make(chan error, 1),
		texts: map[string]string{}, versions: map[string]int32{},
		arrived: make(chan struct{}, 1), shown: map[string]published{}, answers: map[jsonrpc2.ID]*jsonrpc2.Response{},
	}
	options.Log = &e.log
	var running sync.WaitGroup
	running.Go(func() {
		e.ended <- lsp.Serve(context.Background(), serverIn, serverOut, options)
		_, _ = serverIn.Close(), serverOut.Close()
	})
	running.Go(e.receive)
	t.Cleanup(func() {
		_ = input.Close()
		running.Wait()
		assert.NotContains(t, e.log.String(), "panic")
	})
	return e
}

func start(t testing.TB, dir string, settings object) *editor {
	e := connect(t, dir)
	e.call("initialize", object{
		"processId": nil, "rootUri": uri.File(dir), "initializationOptions": settings,
		"capabilities": object{"textDocument": object{"documentSymbol": object{"hierarchicalDocumentSymbolSupport": true}}},
	}, nil)
	e.notify("initialized", object{})
	return e
}

func (e *editor) receive() {
	for {
		message, _, err := e.stream.Read(context.Background())
		if err != nil {
			return
		}
		e.mu.Lock()
		switch m := message.(type) {
		case *jsonrpc2.Response:
			e.answers[m.ID()] = m
		case jsonrpc2.RequestMessage:
			var p published
			if m.Method() == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params(), &p) == nil {
				e.shown[e.name(p.URI)] = p
			} else {
				e.messages = append(e.messages, m.Method()+" "+string(m.Params()))
			}
		}
		e.mu.Unlock()
		select {
		case e.arrived <- struct{}{}:
		default:
		}
	}
}

// await waits until what has arrived meets a condition.
func (e *editor) await(what string, met func() bool) {
	e.t.Helper()
	timeout := time.NewTimer(patience)
	defer timeout.Stop()
	for {
		e.mu.Lock()
		done := met()
		e.mu.Unlock()
		if done {
			return
		}
		select {
		case <-e.arrived:
		case <-timeout.C:
			e.t.Fatalf("no %s; the diagnostics are %v", what, e.shown)
		}
	}
}

func (e *editor) write(message jsonrpc2.Message) {
	_, err := e.stream.Write(context.Background(), message)
	require.NoError(e.t, err)
}

func (e *editor) encode(params any) []byte {
	data, err := json.Marshal(params)
	require.NoError(e.t, err)
	return data
}

func (e *editor) notify(method string, params any) {
	e.write(jsonrpc2.NewNotification(method, e.encode(params)))
}

func (e *editor) send(method string, params any) jsonrpc2.ID {
	e.calls++
	e.write(jsonrpc2.NewCall(jsonrpc2.NewNumberID(e.calls), method, e.encode(params)))
	return jsonrpc2.NewNumberID(e.calls)
}

func (e *editor) answer(id jsonrpc2.ID) (answer *jsonrpc2.Response) {
	e.t.Helper()
	e.await("answer", func() bool {
		answer = e.answers[id]
		delete(e.answers, id)
		return answer != nil
	})
	return answer
}

func (e *editor) call(method string, params, result any) {
	e.t.Helper()
	answer := e.answer(e.send(method, params))
	require.NoError(e.t, answer.Err())
	if result != nil {
		require.NoError(e.t, json.Unmarshal(answer.Result(), result))
	}
}

func (e *editor) path(name string) string { return filepath.Join(e.dir, filepath.FromSlash(name)) }

func (e *editor) document(name string) object { return object{"uri": uri.File(e.path(name))} }

func (e *editor) name(u uri.URI) string {
	name, _ := filepath.Rel(e.dir, u.FsPath())
	return filepath.ToSlash(name)
}

func (e *editor) text(name string) string {
	if text, open := e.texts[name]; open {
		return text
	}
	data, err := os.ReadFile(e.path(name))
	require.NoError(e.t, err)
	return string(data)
}

func (e *editor) save(name, text string) {
	require.NoError(e.t, os.MkdirAll(filepath.Dir(e.path(name)), 0o777))
	require.NoError(e.t, os.WriteFile(e.path(name), []byte(text), 0o666))
}

// changed saves a file with one word replaced, and tells the server.
func (e *editor) changed(name, from, to string) {
	require.Contains(e.t, e.text(name), from)
	e.save(name, strings.Replace(e.text(name), from, to, 1))
	e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": uri.File(e.path(name)), "type": 2}}})
}

// set opens a file or replaces its text. It returns the parameters for the place of a "‸" in it.
func (e *editor) set(name, marked string) object {
	before, after, _ := strings.Cut(marked, "‸")
	doc := e.document(name)
	e.versions[name]++
	if doc["version"] = e.versions[name]; e.versions[name] == 1 {
		doc["languageId"], doc["text"] = "xml", before+after
		e.notify("textDocument/didOpen", object{"textDocument": doc})
	} else {
		e.notify("textDocument/didChange", object{"textDocument": doc, "contentChanges": []object{{"text": before + after}}})
	}
	e.texts[name] = before + after
	return e.place(name, len(before))
}

func (e *editor) open(names ...string) {
	for _, name := range names {
		e.set(name, e.text(name))
	}
}

// replace changes a part of an open file, and returns the parameters for the place after it.
func (e *editor) replace(name string, from, to int, text string) object {
	old, doc := e.texts[name], e.document(name)
	e.versions[name]++
	doc["version"], e.texts[name] = e.versions[name], old[:from]+text+old[to:]
	change := object{"range": protocol.Range{Start: position(old, from), End: position(old, to)}, "text": text}
	e.notify("textDocument/didChange", object{"textDocument": doc, "contentChanges": []object{change}})
	return e.place(name, from+len(text))
}

func (e *editor) place(name string, offset int) object {
	return object{"textDocument": e.document(name), "position": position(e.text(name), offset)}
}

// at returns the parameters for the "‸" in a piece of a file.
func (e *editor) at(name, marked string) object {
	e.t.Helper()
	before, after, _ := strings.Cut(marked, "‸")
	require.Contains(e.t, e.text(name), before+after)
	return e.place(name, strings.Index(e.text(name), before+after)+len(before))
}

func position(text string, offset int) protocol.Position {
	line := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	return protocol.Position{Line: uint32(strings.Count(text[:offset], "\n")), Character: uint32(len(utf16.Encode([]rune(line))))}
}

func offset(text string, p protocol.Position) int {
	lines := strings.SplitAfter(text, "\n")
	return len(strings.Join(lines[:p.Line], "")) + len(string(utf16.Decode(utf16.Encode([]rune(lines[p.Line]))[:p.Character])))
}

func slice(text string, r protocol.Range) string {
	return text[offset(text, r.Start):offset(text, r.End)]
}

func apply(text string, edits []protocol.TextEdit) string {
	edits, old := slices.Clone(edits), text
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int {
		return cmp.Compare(offset(old, a.Range.Start), offset(old, b.Range.Start))
	})
	for _, edit := range slices.Backward(edits) {
		text = text[:offset(old, edit.Range.Start)] + edit.NewText + text[offset(old, edit.Range.End):]
	}
	return text
}

// diagnostics waits for those of an open file's latest text.
func (e *editor) diagnostics(name string) (all []diagnostic) {
	e.t.Helper()
	e.await("diagnostics of "+name, func() bool {
		all = e.shown[name].Diagnostics
		return e.shown[name].Version == e.versions[name]
	})
	return all
}

func (e *editor) words(name string, all []diagnostic) (words []string) {
	for _, d := range all {
		words = append(words, slice(e.text(name), d.Range))
	}
	return words
}

func (e *editor) underlined(name string) []string { return e.words(name, e.diagnostics(name)) }

// awaitUnderlined waits for a change that no edit of the file itself brings.
func (e *editor) awaitUnderlined(name string, words ...string) {
	e.t.Helper()
	e.await(fmt.Sprint("diagnostics on ", words), func() bool {
		p, ok := e.shown[name]
		return ok && p.Version == e.versions[name] && slices.Equal(e.words(name, p.Diagnostics), words)
	})
}

// locations spells each as "file:line word".
func (e *editor) locations(method string, params object) (all []string) {
	e.t.Helper()
	var found []protocol.Location
	e.call(method, params, &found)
	for _, l := range found {
		all = append(all, fmt.Sprintf("%s:%d %s", e.name(l.URI), l.Range.Start.Line+1, slice(e.text(e.name(l.URI)), l.Range)))
	}
	return all
}

type item struct {
	Label, Detail, SortText string
	TextEdit                protocol.TextEdit
	AdditionalTextEdits     []protocol.TextEdit
}

func (e *editor) complete(params object) []item {
	e.t.Helper()
	var list struct{ Items []item }
	e.call("textDocument/completion", params, &list)
	slices.SortStableFunc(list.Items, func(a, b item) int { return strings.Compare(a.SortText, b.SortText) })
	return list.Items
}

func (e *editor) labels(params object) (labels []string) {
	e.t.Helper()
	for _, one := range e.complete(params) {
		labels = append(labels, one.Label)
	}
	return labels
}

func (e *editor) hover(params object) string {
	e.t.Helper()
	var hover struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", params, &hover)
	return hover.Contents.Value
}

// file returns a bean file with some lines in it, in which "~" stands for the import path of package store.
func file(lines ...string) string {
	return "<beans>\n  " + strings.ReplaceAll(strings.Join(lines, "\n  "), "~", "example.com/shop/store") + "\n</beans>\n"
}
