//go:build unix

package bookshop_test

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	emma    = `{"id": 1, "title": "Emma", "author": "Austen"}`
	dracula = `{"id": 2, "title": "Dracula", "author": "Stoker"}`
)

func TestTheShop(t *testing.T) {
	for name, run := range map[string]launcher{"interpreted": interpreted, "compiled": compiledInto(t.TempDir())} {
		t.Run(name, func(t *testing.T) {
			t.Run("a request in flight", func(t *testing.T) { aRequestInFlightOutlivesSIGTERMAndItsBookARestart(t, run) })
			t.Run("a sale", func(t *testing.T) { aSaleRollsBackWhole(t, run) })
			t.Run("the memory profile", func(t *testing.T) { theMemoryProfileNeedsNoDatabase(t, run) })
			t.Run("the timing profile", func(t *testing.T) { theTimingProfileTimesCalls(t, run) })
			t.Run("a taken port", func(t *testing.T) { aTakenPortIsAFailure(t, run) })
		})
	}
}

func aRequestInFlightOutlivesSIGTERMAndItsBookARestart(t *testing.T, run launcher) {
	database := "db.file=" + filepath.Join(t.TempDir(), "books.db")
	shop := serve(t, run(t, "default", "-D", database))
	assert.Contains(t, shop.call("GET", "/health", "", http.StatusOK), "db")
	assert.JSONEq(t, emma, shop.call("POST", "/books", emma, http.StatusCreated))

	finish := postHalf(t, shop.addr, dracula)
	shop.signal(syscall.SIGTERM)
	shop.await("stop listening", func() bool { return !shop.listens() })
	require.False(t, shop.hasExited(), "the shop did not wait for the request")
	status, id := finish()
	assert.Equal(t, http.StatusCreated, status)
	shop.requireExit(0)
	assert.Contains(t, shop.log(), "msg=request id="+id+" method=POST path=/books status=201")

	shop = serve(t, run(t, "default", "-D", database))
	assert.JSONEq(t, "["+emma+","+dracula+"]", shop.call("GET", "/books", "", http.StatusOK))
	assert.JSONEq(t, dracula, shop.call("GET", "/books/2", "", http.StatusOK))
	shop.stop()
}

// postHalf returns when the handler is reading a body of which half has been sent. Its result sends
// the rest.
func postHalf(t *testing.T, addr, body string) (finish func() (status int, requestID string)) {
	conn, err := net.Dial("tcp", addr)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, conn.Close()) })
	replies := bufio.NewReader(conn)
	exchange := func(text string) (int, string) {
		_, err := conn.Write([]byte(text))
		require.NoError(t, err)
		response, err := http.ReadResponse(replies, nil)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		return response.StatusCode, response.Header.Get("X-Request-Id")
	}

	// net/http sends "100 Continue" on the handler's first read.
	head := fmt.Sprintf("POST /books HTTP/1.1\r\nHost: %s\r\nContent-Length: %d\r\nExpect: 100-continue\r\n\r\n", addr, len(body))
	status, _ := exchange(head + body[:len(body)/2])
	require.Equal(t, http.StatusContinue, status)
	return func() (int, string) { return exchange(body[len(body)/2:]) }
}

func aSaleRollsBackWhole(t *testing.T, run launcher) {
	shop := serve(t, run(t, "default", "-D", "db.file="+filepath.Join(t.TempDir(), "books.db")))
	shop.call("POST", "/books", emma, http.StatusCreated)
	shop.call("POST", "/books", dracula, http.StatusCreated)
	shop.call("POST", "/till/deliveries", "[1]", http.StatusCreated)
	shop.call("POST", "/till/deliveries", "[2, 3]", http.StatusNotFound)

	assert.Contains(t, shop.call("POST", "/till/sales", "[1, 2]", http.StatusConflict), "book 2: sold out")
	assert.JSONEq(t, "[]", shop.call("GET", "/till/sales", "", http.StatusOK))

	shop.call("POST", "/till/sales", "[1]", http.StatusCreated) // its copy is back in stock
	shop.call("POST", "/till/sales", "[1]", http.StatusConflict)
	assert.JSONEq(t, "[1]", shop.call("GET", "/till/sales", "", http.StatusOK))
	shop.stop()
}

func theMemoryProfileNeedsNoDatabase(t *testing.T, run launcher) {
	database := filepath.Join(t.TempDir(), "books.db")
	shop := serve(t, run(t, "memory", "-D", "db.file="+database))
	assert.JSONEq(t, "[]", shop.call("GET", "/books", "", http.StatusOK))
	shop.call("POST", "/books", emma, http.StatusCreated)
	assert.JSONEq(t, emma, shop.call("GET", "/books/1", "", http.StatusOK))

	shop.call("GET", "/books/2", "", http.StatusNotFound)
	shop.call("GET", "/books/two", "", http.StatusBadRequest)
	shop.call("POST", "/books", `{"title": `, http.StatusBadRequest)
	shop.call("POST", "/books", `{"author": "Nobody"}`, http.StatusBadRequest)
	shop.stop()
	assert.NoFileExists(t, database)
}

func theTimingProfileTimesCalls(t *testing.T, run launcher) {
	shop := serve(t, run(t, "timing", "-D", "db.file="+filepath.Join(t.TempDir(), "books.db")))
	shop.call("POST", "/books", emma, http.StatusCreated)
	shop.call("POST", "/till/sales", "[1]", http.StatusConflict)
	shop.stop()
	assert.Regexp(t, `msg=timed call=store.Add took=\S+ failed=false`, shop.log())
	assert.Regexp(t, `msg=timed call=till.Sell took=\S+ failed=true`, shop.log())
}

func aTakenPortIsAFailure(t *testing.T, run launcher) {
	taken := listen(t)
	defer func() { assert.NoError(t, taken.Close()) }()

	shop := start(t, run(t, "memory"), taken.Addr().String())
	shop.requireExit(1)
	assert.Regexp(t, `bookshop.xml:\d+:\d+: bean "listener": .*address already in use`, shop.log())
}

func TestTheFileHasNoMistakes(t *testing.T) {
	for _, profile := range []string{"default", "memory", "timing"} {
		output, err := exec.Command("go", "tool", "beanrun", "check", "--profile", profile, "bookshop.xml").CombinedOutput()
		require.NoError(t, err, "%s", output)
		assert.NotContains(t, string(output), "warning:")
	}
}

func TestTheCompiledWiringIsCurrent(t *testing.T) {
	output, err := exec.Command("go", "tool", "beanrun", "compile", "--check", "-o", "cmd/bookshop/wiring_gen.go", "bookshop.xml").CombinedOutput()
	require.NoError(t, err, "%s", output)
}

func TestABuiltBinaryIsRewiredWithoutARebuild(t *testing.T) {
	site := t.TempDir()
	binary := filepath.Join(site, "bookshop")
	output, err := exec.Command("go", "tool", "beanrun", "build", "-o", binary, "bookshop.xml").CombinedOutput()
	require.NoError(t, err, "%s", output)
	var flags []string
	deploy := func(edits ...string) *process {
		for _, name := range []string{"bookshop.xml", "bookshop.properties"} {
			text, err := os.ReadFile(name)
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(filepath.Join(site, name), []byte(strings.NewReplacer(edits...).Replace(string(text))), 0o600))
		}
		cmd := exec.Command(binary, append([]string{"run", "bookshop.xml"}, flags...)...)
		cmd.Dir, cmd.Env = site, []string{"PATH="} // no Go toolchain
		return serve(t, cmd)
	}

	shop := deploy()
	shop.call("POST", "/books", emma, http.StatusCreated)
	shop.stop()
	assert.NotContains(t, shop.log(), "msg=timed")

	// A profile switches the timing aspect on.
	flags = []string{"--profile", "timing"}
	shop = deploy()
	shop.call("GET", "/books", "", http.StatusOK)
	shop.stop()
	assert.Regexp(t, `msg=timed call=store.List took=\S+ failed=false`, shop.log())
	flags = nil

	// The operator moves one route, and makes the shop read-only.
	shop = deploy(
		"GET /books/{id}", "GET /v2/books/{id}",
		`<go:call method="HandleFunc"><value>POST /books</value><go:method bean="books" name="Add"/></go:call>`, "")
	assert.JSONEq(t, emma, shop.call("GET", "/v2/books/1", "", http.StatusOK))
	shop.call("GET", "/books/1", "", http.StatusNotFound)
	shop.call("POST", "/books", dracula, http.StatusMethodNotAllowed)
	shop.stop()

	// Then puts another store behind the same handlers.
	shop = deploy(`<property name="store" ref="store"/>`, `<property name="store"><bean class="bookshop.store.Memory"/></property>`)
	assert.JSONEq(t, "[]", shop.call("GET", "/books", "", http.StatusOK))
	shop.stop()
}
