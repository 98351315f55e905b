// Beanrun builds a Go program's objects from Spring-style XML bean files. It links the types that
// the files name, then boots, checks, draws, packages or compiles them, and it serves editors.
// Run "beanrun help" for its commands.
package main

import (
	"os"

	"github.com/beanrun/beanrun/internal/cli/command"
	// Every linked binary imports this package. Naming it here makes "go mod vendor" copy it, and
	// "go get -tool" record the modules that it needs.
	_ "github.com/beanrun/beanrun/runner"
)

func main() {
	os.Exit(command.Main(os.Args[1:], os.Stdout, os.Stderr))
}
