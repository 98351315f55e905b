// Command greeter is the program of the README: two beans, loaded from an embedded file.
package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"log"

	"github.com/beanrun/beanrun/beans"
	appctx "github.com/beanrun/beanrun/context"
)

//go:embed applicationContext.xml
var files embed.FS

// Phrase is a way to greet.
type Phrase struct{ Format string }

// Greeter greets one person.
type Greeter struct {
	Name   string
	Phrase *Phrase
}

// Greet prints the greeting.
func (g *Greeter) Greet() { fmt.Printf(g.Phrase.Format+"\n", g.Name) }

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	types := beans.NewTypeRegistry()
	beans.Register[Phrase](types, beans.Named("com.example.Phrase"))
	beans.Register[Greeter](types, beans.Named("com.example.Greeter"))

	app, err := appctx.Load(ctx, types, "applicationContext.xml", appctx.WithClasspath(files))
	if err != nil {
		return err
	}
	greeter, err := beans.Get[*Greeter](app, "greeter")
	if err == nil {
		greeter.Greet() // Hello, Ada!
	}
	return errors.Join(err, app.Close())
}
