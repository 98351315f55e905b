package docs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var (
	code    = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	span    = regexp.MustCompile("`[^`]*`")
	link    = regexp.MustCompile(`\]\(([^)]+)\)`)
	heading = regexp.MustCompile(`(?m)^#+ (.+)$`)
	symbol  = regexp.MustCompile(`[^\pL\pN _-]`)
)

// linksOf returns the targets of a page's links, as they are written.
func linksOf(t *testing.T, page string) (targets []string) {
	prose := span.ReplaceAllString(code.ReplaceAllString(read(t, page), ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		targets = append(targets, match[1])
	}
	return targets
}

// anchorsOf returns the names that GitHub gives a page's headings.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(code.ReplaceAllString(read(t, page), ""), -1) {
		name := strings.ReplaceAll(symbol.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s-%d", name, seen[name]-1)
		}
		anchors = append(anchors, name)
	}
	return anchors
}

func TestEveryLinkResolves(t *testing.T) {
	for _, page := range glob(t, "../README.md", "*.md", "../examples/*/README.md", "../testdata/*/README.md") {
		for _, target := range linksOf(t, page) {
			if strings.Contains(target, "://") {
				continue
			}
			path, anchor, hasAnchor := strings.Cut(target, "#")
			file := page
			if path != "" {
				file = filepath.Join(filepath.Dir(page), path)
			}
			_, err := os.Stat(file)
			if assert.NoError(t, err, page) && hasAnchor {
				assert.Contains(t, anchorsOf(t, file), anchor, "%s links to %s", page, target)
			}
		}
	}
}

func TestTheReadmeLinksToEveryPage(t *testing.T) {
	targets := linksOf(t, "../README.md")
	for _, page := range glob(t, "*.md") {
		assert.Contains(t, targets, "docs/"+page)
	}
}

// A path in backquotes that starts with one of the tree's folders is a file or a folder of the tree.
func TestEveryPathExists(t *testing.T) {
	path := regexp.MustCompile("`((?:\\.ci|bench|cmd|context|docs|editors|examples|internal|runner|support|testdata|xmlconfig)/[\\w./*-]*)`")
	for _, page := range glob(t, "../README.md", "*.md") {
		for _, match := range path.FindAllStringSubmatch(read(t, page), -1) {
			found, _ := filepath.Glob(filepath.Join("..", match[1])) // the pattern has no brackets, so it is well-formed
			assert.NotEmpty(t, found, "%s names %s", page, match[1])
		}
	}
}
