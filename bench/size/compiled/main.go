// Command compiled is the two-bean program whose size is measured.
package main

//go:generate go tool beanrun compile -o wiring_gen.go app.xml

import (
	"context"
	"fmt"
	"os"
)

func main() {
	app, err := NewApp(context.Background())
	if err == nil {
		app.Greeter.Greet()
		err = app.Close()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
