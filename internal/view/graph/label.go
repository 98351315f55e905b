package graph

import (
	"path"
	"regexp"
	"strings"
	"sync"
)

var (
	// qualified matches a name that starts with an import path, wherever it stands in a type.
	qualified = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\pL\d_][\pL\d_.~+%-]*(/[\pL\d_.~+%-]+)+`) })
	// versioned matches the end of a module's path that is a major version: "/v9", or gopkg.in's ".v3".
	// A folder v1 is no such thing, but a package of that name.
	versioned = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:/v(?:[2-9]|[1-9]\d+)|(?:\.|%2e)v\d+|(?:\.|%2e|-)go)(\.[^/]*)?$`)
	})
)

// Label shortens each import path in a class or a type to the name that Go code is likely to call its
// package by: "github.com/redis/go-redis/v9.Client" is "redis.Client".
func Label(class string) string {
	return qualified().ReplaceAllStringFunc(class, func(name string) string {
		for range 2 { // as in "client-go/v2"
			name = versioned().ReplaceAllString(name, "$1")
		}
		return strings.TrimPrefix(strings.TrimPrefix(path.Base(name), "go-"), "golang-")
	})
}
