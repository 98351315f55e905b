// Package life has a type that takes each step of a bean's life.
package life

import "fmt"

const fuseWatts = 100

// Lamp prints every call that it gets.
type Lamp struct {
	watts int
}

// NewLamp is the constructor.
func NewLamp() *Lamp {
	fmt.Println("Lamp: constructor")
	return &Lamp{}
}

// SetWatts takes the property "watts".
func (l *Lamp) SetWatts(watts int) {
	fmt.Printf("Lamp: SetWatts(%d)\n", watts)
	l.watts = watts
}

// AfterPropertiesSet is called because of its name.
func (*Lamp) AfterPropertiesSet() { fmt.Println("Lamp: AfterPropertiesSet") }

// SwitchOn is the init method. Its error stops the application from starting.
func (l *Lamp) SwitchOn() error {
	if l.watts > fuseWatts {
		return fmt.Errorf("%d watts blow the fuse", l.watts)
	}
	fmt.Println("Lamp: SwitchOn, the init method")
	return nil
}

// DestroyBean is called because of its name.
func (*Lamp) DestroyBean() { fmt.Println("Lamp: DestroyBean") }

// SwitchOff is the destroy method.
func (*Lamp) SwitchOff() { fmt.Println("Lamp: SwitchOff, the destroy method") }
