// Package greet has the two beans of the program whose size is measured.
package greet

import "fmt"

// Phrase is a way to greet.
type Phrase struct{ Format string }

// Greeter greets one person.
type Greeter struct {
	Name   string
	Phrase *Phrase
}

// Greet prints the greeting.
func (g *Greeter) Greet() { fmt.Printf(g.Phrase.Format+"\n", g.Name) }
