// Beanrun builds a Go program's objects from Spring-style XML bean files. It links the types that
// the files name, then boots, checks, draws or packages them. Run "beanrun help" for its commands.
package main

import (
	"os"

	"github.com/beanrun/beanrun/internal/command"
)

func main() {
	os.Exit(command.Main(os.Args[1:], os.Stdout, os.Stderr))
}
