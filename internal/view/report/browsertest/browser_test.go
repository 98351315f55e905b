package browsertest

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var shots = flag.String("shots", "", "leave each test's page and a screenshot in this `folder`")

// tab is a browser that shows one report.
type tab struct {
	t   *testing.T
	ctx context.Context

	mu       sync.Mutex
	requests []string // guarded by mu
	noise    []string // console messages, exceptions and dialogs; guarded by mu
}

// open shows a page from a file, as a user would. When the test ends it must have made no request
// and no noise.
func open(t *testing.T, page []byte) *tab {
	t.Helper()
	dir := *shots
	if dir == "" {
		dir = t.TempDir()
	}
	require.NoError(t, os.MkdirAll(dir, 0o750))
	stem := filepath.Join(dir, strings.ReplaceAll(t.Name(), "/", "-"))
	require.NoError(t, os.WriteFile(stem+".html", page, 0o600))
	path, err := filepath.Abs(stem + ".html")
	require.NoError(t, err)
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()

	b := &tab{t: t}
	b.start()
	b.do(chromedp.EmulateViewport(1440, 860), chromedp.Navigate(address))
	t.Cleanup(func() {
		if *shots != "" {
			image, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(stem+".png", image, 0o600))
		}
		b.mu.Lock()
		defer b.mu.Unlock()
		assert.Equal(t, []string{address}, b.requests)
		assert.Empty(t, b.noise)
	})
	return b
}

// start launches the browser. As root, and only then, chromedp adds --no-sandbox.
func (b *tab) start() {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if path := os.Getenv("CHROMIUM"); path != "" {
		options = append(options, chromedp.ExecPath(path))
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	b.t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	b.t.Cleanup(cancel)
	b.ctx, cancel = chromedp.NewContext(ctx, chromedp.WithListener(b.hear))
	b.t.Cleanup(cancel)
}

func (b *tab) hear(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, "data:") {
			b.requests = append(b.requests, e.Request.URL)
		}
	case *runtime.EventExceptionThrown:
		b.noise = append(b.noise, e.ExceptionDetails.Text+" "+e.ExceptionDetails.Exception.Description)
	case *log.EventEntryAdded:
		b.noise = append(b.noise, e.Entry.Text)
	case *runtime.EventConsoleAPICalled, *cdppage.EventJavascriptDialogOpening:
		b.noise = append(b.noise, fmt.Sprintf("%T", e))
	}
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	require.NoError(b.t, chromedp.Do(b.ctx, actions...))
}

func evaluate[T any](b *tab, expression string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	require.NoError(b.t, err)
	return value
}

// texts returns the text of each element that the selector finds.
func (b *tab) texts(selector string) []string {
	b.t.Helper()
	return evaluate[[]string](b, fmt.Sprintf("[...document.querySelectorAll(%q)].map((e) => e.textContent)", selector))
}

func (b *tab) text(selector string) string {
	b.t.Helper()
	return strings.Join(b.texts(selector), "\n")
}

// click presses the mouse in the middle of the first element that the selector finds.
func (b *tab) click(selector string) {
	b.t.Helper()
	at := evaluate[[2]float64](b, fmt.Sprintf(
		"(({x, y, width, height}) => [x + width / 2, y + height / 2])(document.querySelector(%q).getBoundingClientRect())", selector))
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

// search replaces what is in the search box, using its shortcut. Unlike a keyboard, chromedp also
// types a key that the page has handled.
func (b *tab) search(words string) {
	b.t.Helper()
	b.click("h1")
	b.do(chromedp.KeyEvent("/" + kb.Backspace + words))
}
