// Command hello is the small program whose `go run` a second `beanrun run` is compared with.
package main

import "fmt"

func main() { fmt.Println("hello") }
