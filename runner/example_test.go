package runner_test

import (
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
