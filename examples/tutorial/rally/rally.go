// Package rally has two players who hold each other, and advice on their strokes.
package rally

import (
	"fmt"

	"github.com/beanrun/beanrun/aop"
)

// Hitter is what a player knows of the other. A proxy satisfies it too, though it is no *Player.
type Hitter interface {
	Hit(strokesLeft int)
}

// Player hits the ball back.
type Player struct {
	Name     string
	opponent Hitter
}

// SetOpponent takes the property "opponent".
func (p *Player) SetOpponent(opponent Hitter) {
	p.opponent = opponent
	if _, itself := opponent.(*Player); !itself {
		fmt.Printf("Player: %s is given a proxy\n", p.Name)
	}
}

// Serve starts a rally.
func (p *Player) Serve() { p.opponent.Hit(2) }

// Hit implements [Hitter].
func (p *Player) Hit(strokesLeft int) {
	fmt.Printf("Player: %s hits\n", p.Name)
	if strokesLeft > 1 {
		p.opponent.Hit(strokesLeft - 1)
	}
}

// Umpire is an aspect.
type Umpire struct{}

// Announce is advice.
func (*Umpire) Announce(call *aop.Call) {
	fmt.Printf("Umpire: %s.%s%v\n", call.Bean, call.Method, call.Args())
}
