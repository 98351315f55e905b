package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// editing is what is measured of the language server.
type editing struct {
	check, diagnostics, unclosed, completion float64
	earlyMiB, lateMiB                        float64
}

func (r *run) measureEditing() (err error) {
	scratch, err := os.MkdirTemp(".", "editing") // in the module, where the server looks for its types
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	if scratch, err = filepath.Abs(scratch); err != nil {
		return err
	}
	beanrun, file := filepath.Join(scratch, "beanrun.exe"), filepath.Join(scratch, "app.xml")
	beans := r.beans / 10
	xml := strings.ReplaceAll(string(workload(beans, plain, "")), `"bench.Item"`, `"bench.item.Item"`)
	err = errors.Join(os.WriteFile(file, []byte(xml), 0o600), command("go", "build", "-o", beanrun, "github.com/beanrun/beanrun/cmd/beanrun")())
	if err != nil {
		return err
	}
	e, err := openEditor(beanrun, file, xml)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, e.close()) }()

	const property = `<property name="left" ref="b`
	middle := len(xml)/2 + strings.Index(xml[len(xml)/2:], property)
	name, ref, end := middle+strings.Index(property, `t" ref`), middle+len(property)-1, middle+strings.IndexByte(xml[middle:], '>')
	retype := func(offset int, completion bool) trial {
		return ownTime(func() (time.Duration, error) { return e.retype(offset, completion) })
	}
	err = race(r.rounds*3,
		entrant{&r.editing.check, nanoseconds(command(beanrun, "check", file))}, entrant{&r.editing.diagnostics, retype(name, false)},
		entrant{&r.editing.unclosed, retype(end, false)}, entrant{&r.editing.completion, retype(ref, true)})
	var sizes []float64
	for i := 0; i < beans/2 && err == nil; i++ {
		_, err = e.retype([]int{name, ref, end}[i%3], i%3 < 2)
		sizes = append(sizes, residentMiB(e.server.Process.Pid))
	}
	if err == nil {
		r.editing.earlyMiB, r.editing.lateMiB = median(sizes[:len(sizes)/5]), median(sizes[len(sizes)*4/5:])
	}
	return err
}

// residentMiB is zero where there is no /proc.
func residentMiB(pid int) float64 {
	var size, pages int
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	_, _ = fmt.Sscan(string(data), &size, &pages)
	return float64(pages*os.Getpagesize()) / (1 << 20)
}

type object = map[string]any

// editor has one ASCII file open in "beanrun lsp".
type editor struct {
	server    *exec.Cmd
	in        io.WriteCloser
	out       *textproto.Reader
	uri, text string
	version   int
}

// message has what is read of the server's answers and notifications.
type message struct {
	ID     int
	Error  *struct{ Message string }
	Result struct{ Items []struct{} }
	Params struct {
		Version     int
		Diagnostics []struct{ Message string }
	}
}

func openEditor(beanrun, file, text string) (*editor, error) {
	location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}
	e := &editor{server: exec.Command(beanrun, "lsp"), uri: location.String(), text: text, version: 1}
	e.server.Stderr = os.Stderr
	in, inErr := e.server.StdinPipe()
	out, outErr := e.server.StdoutPipe()
	if err := errors.Join(inErr, outErr, e.server.Start()); err != nil {
		return nil, err
	}
	e.in, e.out = in, textproto.NewReader(bufio.NewReader(out))
	e.send("initialize", object{"capabilities": object{}}, -1)
	e.send("textDocument/didOpen", object{"textDocument": object{"uri": e.uri, "languageId": "xml", "version": 1, "text": text}}, 0)
	if _, err := e.await(false, false); err != nil {
		return nil, errors.Join(err, e.close())
	}
	return e, nil
}

func (e *editor) close() error { return errors.Join(e.in.Close(), e.server.Wait()) }

// send leaves a failure to show in the next read. An id of zero makes a notification.
func (e *editor) send(method string, params object, id int) {
	m := object{"jsonrpc": "2.0", "method": method, "params": params}
	if id != 0 {
		m["id"] = id
	}
	body, _ := json.Marshal(m)
	fmt.Fprintf(e.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
}

func (e *editor) read() (m message, err error) {
	header, err := e.out.ReadMIMEHeader()
	if err != nil {
		return m, err
	}
	length, _ := strconv.ParseInt(header.Get("Content-Length"), 10, 64)
	var body bytes.Buffer
	if _, err := io.CopyN(&body, e.out.R, length); err != nil {
		return m, err
	}
	if err = json.Unmarshal(body.Bytes(), &m); m.Error != nil {
		err = errors.New(m.Error.Message)
	}
	return m, err
}

// await reads the diagnostics of the latest text and, if it was asked for, the completion. It returns
// when the latter came, or else the former.
func (e *editor) await(completion, mistaken bool) (at time.Time, err error) {
	for diagnosed, completed := false, !completion; !diagnosed || !completed; {
		m, err := e.read()
		switch {
		case err != nil:
			return at, err
		case m.ID == e.version:
			if at, completed = time.Now(), true; len(m.Result.Items) == 0 {
				return at, errors.New("completion has no proposals")
			}
		case m.Params.Version == e.version:
			if diagnosed = true; !completion {
				at = time.Now()
			}
			if mistaken && m.Params.Diagnostics == nil || !mistaken && len(m.Params.Diagnostics) > 0 {
				return at, fmt.Errorf("wrong diagnostics: %v", m.Params.Diagnostics)
			}
		}
	}
	return at, nil
}

// retype deletes a character and types it again, and returns the mean time of the two keystrokes.
func (e *editor) retype(offset int, completion bool) (time.Duration, error) {
	line := strings.Count(e.text[:offset], "\n")
	at := func(more int) object {
		return object{"line": line, "character": offset - strings.LastIndexByte(e.text[:offset], '\n') - 1 + more}
	}
	var total time.Duration
	for typed, text := range []string{"", e.text[offset : offset+1]} {
		start := time.Now()
		e.version++
		change := object{"range": object{"start": at(0), "end": at(1 - typed)}, "text": text}
		e.send("textDocument/didChange", object{"textDocument": object{"uri": e.uri, "version": e.version}, "contentChanges": []object{change}}, 0)
		if completion {
			e.send("textDocument/completion", object{"textDocument": object{"uri": e.uri}, "position": at(typed)}, e.version)
		}
		end, err := e.await(completion, typed == 0)
		if err != nil {
			return 0, err
		}
		total += end.Sub(start)
	}
	return total / 2, nil
}
