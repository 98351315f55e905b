// Package report writes one boot as a self-contained HTML page: the beans, their graph, their
// definitions and a start-up timeline. The page gets its data as JSON, and the scripts in page/ draw it.
package report

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/beanrun/beanrun/support"
)

//go:embed page
var assets embed.FS

// Boot is what there is to tell of one boot.
type Boot struct {
	Factory  *support.Factory // not yet closed, unless by a rollback; nil if the boot never had one
	Recorder *Recorder
	Files    []string // the bean files, for the title
	Err      error    // why the boot failed, if it did
}

// Write writes the page. It builds no bean.
func Write(w io.Writer, boot Boot) error {
	page, err := template.ParseFS(assets, "page/page.html")
	if err != nil {
		return err
	}
	style, err := join("page.css")
	if err != nil {
		return err
	}
	script, err := join("data.js", "list.js", "detail.js", "layout.js", "viewport.js", "graph.js", "timeline.js", "main.js")
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		Title, Policy string
		Style         template.CSS
		Script        template.JS
		Data          *model
	}{
		Title: shown(strings.Join(boot.Files, ", ")),
		// The browser runs this one script and fetches nothing, whatever a name or a value holds.
		Policy: fmt.Sprintf("default-src 'none'; img-src data:; style-src %s; script-src %s", digest(style), digest(script)),
		Style:  template.CSS(style),
		Script: template.JS(script),
		Data:   newModel(boot),
	})
}

func join(names ...string) (string, error) {
	var all strings.Builder
	for _, name := range names {
		text, err := assets.ReadFile("page/" + name)
		if err != nil {
			return "", err
		}
		all.Write(text)
	}
	// A browser drops the carriage returns of a Windows checkout before it checks the digest.
	return strings.ReplaceAll(all.String(), "\r", ""), nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
