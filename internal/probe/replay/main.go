// Replay plays one conformance case and prints its log:
//
//	go run ./internal/probe/replay CASE.txtar
//
// With WHY=1 in the environment, the text of each error goes to standard error.
package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/beanrun/beanrun/internal/probe"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: replay CASE.txtar")
		os.Exit(2)
	}
	if err := replay(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, "replay:", err)
		os.Exit(1)
	}
}

func replay(path string) error {
	archive, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	c, err := probe.Parse(archive)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	why := io.Discard
	if os.Getenv("WHY") != "" {
		why = os.Stderr
	}
	log, err := c.Replay(context.Background(), why)
	fmt.Print(log)
	return err
}
