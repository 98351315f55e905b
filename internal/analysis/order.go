package analysis

import (
	"slices"

	"github.com/beanrun/beanrun/internal/definition"
)

// Order is what one container does, from its refresh to its closing, when it builds one bean at a time.
type Order struct {
	// Processors has the bean post-processors, in the groups in which they are put in place. Each group is
	// sorted by BeanOrder first; when all are in place, those with a merged-definition hook move to the end.
	Processors [][]*Instance
	Build      []Event
	// Ready is the number of events before AfterSingletonsInstantiated is called, and Refreshed the number
	// when the refresh is over.
	Ready, Refreshed int
	Readied          []*Instance // those on which it is called
	Destroy          []*Instance // the singletons and inner beans that have something to be called
	Unknown          []Unknown
}

// Instance is one object that the container makes of a bean.
type Instance struct {
	Bean   *Bean
	Holder *Instance   // of an inner bean
	Given  []*Instance // for each of Bean.Needs; nil for one that is deferred
	// Processors is how many of Order.Processors are in place when its creation begins.
	Processors int
}

// Event is one step in the life of an instance. Its Needs for that step have been got before.
type Event struct {
	Kind     EventKind
	Instance *Instance
	Call     int // the index in Bean.Calls, for Called
}

// EventKind is a step of the pipeline.
type EventKind uint8

// The kinds of event, in the order in which an instance meets them.
const (
	Instantiated EventKind = iota // its Maker is called, and what is Injected is filled
	Populated                     // all its Properties are set
	Called
	Initialized // its Aware callbacks, the post-processors and its Init callbacks are called
	Produced    // GetObject is called, for a shared product only once
)

// The turns of a refresh in which beans are built.
const (
	registryProcessorsTurn = iota
	factoryProcessorsTurn
	beanProcessorsTurn
	singletonsTurn
	startTurn    // lazy beans that have to be started
	listenerTurn // and those that have to be told of the refresh
	turnCount
)

// turns lists the beans that a refresh asks for, in its order.
func (r *Result) turns() (turns [turnCount][]*Bean) {
	for _, b := range r.Beans {
		for turn, takesIt := range [turnCount]bool{
			registryProcessorsTurn: b.Roles.Has(RegistryPostProcessor),
			factoryProcessorsTurn:  b.Roles.Has(FactoryPostProcessor) && !b.Roles.Has(RegistryPostProcessor),
			beanProcessorsTurn:     b.Roles.Has(BeanPostProcessor),
			singletonsTurn:         b.IsEager(),
			startTurn:              b.Start != nil || b.Stop != nil || definition.NamesLifecycle(b.Definition),
			listenerTurn:           b.Roles.Has(Listener),
		} {
			if takesIt {
				turns[turn] = append(turns[turn], b)
			}
		}
	}
	for _, processors := range turns[:singletonsTurn] {
		slices.SortStableFunc(processors, func(a, b *Bean) int { return rank(a) - rank(b) })
	}
	return turns
}

func rank(b *Bean) int {
	return slices.Index([]bool{b.Roles.Has(PriorityOrdered), b.Roles.Has(Ordered), true}, true)
}

// Order predicts a refresh, then a lookup of each of the given beans, and then the closing. It holds
// as far as the Unknowns of the result and of the order allow, and if no bean's own code asks for another.
func (r *Result) Order(lookUps ...*Bean) *Order {
	s := &simulation{result: r, cells: map[cellKey]*cell{}}
	for turn, asked := range r.turns() {
		if turn == startTurn {
			s.ready()
		}
		var group []*Instance
		for i, b := range asked {
			// Only a bean that names its start method stands for its product.
			instance := s.get(&Need{Bean: b, Factory: turn != startTurn || !definition.NamesLifecycle(b.Definition)}, nil)
			if group = append(group, instance); turn == beanProcessorsTurn && (i+1 == len(asked) || rank(asked[i+1]) != rank(b)) {
				s.install(group)
				group = nil
			}
		}
	}
	s.Refreshed = len(s.Build)
	for _, b := range lookUps {
		s.get(&Need{Bean: b}, nil)
	}
	for _, c := range slices.Backward(s.disposable) {
		s.graph.Remove(c, s)
	}
	return &s.Order
}
