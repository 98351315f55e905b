package runner_test

import (
	"embed"
	"net/http"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/runner"
)

// This is the whole main function of a service. "service run" boots service.xml, and
// "service dump other.xml" prints the beans of another file.
func ExampleMain() {
	types := beans.NewTypeRegistry()
	beans.Register[http.Server](types)
	runner.Main(types, "service.xml")
}

// With the files in an embed.FS, "service run" works in an empty folder.
func ExampleMainFS() {
	var files embed.FS // with the directive: go:embed service.xml conf

	types := beans.NewTypeRegistry()
	beans.Register[http.Server](types)
	runner.MainFS(types, files, "service.xml")
}
