// Package item has the beans of the benchmark's workload.
package item

// Item has a text, a number, two references and an init method, all behind setters.
type Item struct {
	name        string
	size        int
	left, right *Item
	ready       bool
}

// SetName sets the text.
func (i *Item) SetName(name string) { i.name = name }

// SetSize sets the number.
func (i *Item) SetSize(size int) { i.size = size }

// SetLeft sets the first reference.
func (i *Item) SetLeft(left *Item) { i.left = left }

// SetRight sets the second reference.
func (i *Item) SetRight(right *Item) { i.right = right }

// Init marks the item as initialised.
func (i *Item) Init() { i.ready = true }

// Is reports whether the item is the workload's n-th, wired and initialised.
func (i *Item) Is(n int) bool {
	return i != nil && i.ready && i.size == n && i.name != "" && (n == 0 || i.left.size == n/2 && i.right.size == n/3)
}

// Plain is an Item with exported fields in place of setters.
type Plain struct {
	Name        string
	Size        int
	Left, Right *Item
	ready       bool
}

// Init marks the item as initialised.
func (p *Plain) Init() { p.ready = true }

// Is is Item.Is.
func (p *Plain) Is(n int) bool { return p.ready && p.Size == n && p.Left.Is(n/2) && p.Right.Is(n/3) }

// Config is the only bean of its type.
type Config struct{ Name string }

// Wired is an Item that autowiring gives the Config.
type Wired struct {
	Name        string
	Size        int
	Left, Right *Wired
	Config      *Config
	Ready       bool
}

// Init marks the item as initialised.
func (w *Wired) Init() { w.Ready = true }
