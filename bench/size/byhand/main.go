// Command byhand is the hand-written twin of the compiled program next to it.
package main

import "github.com/beanrun/beanrun/bench/size/greet"

func main() {
	greeter := &greet.Greeter{Name: "Ada", Phrase: &greet.Phrase{Format: "Hello, %s!"}}
	greeter.Greet()
}
