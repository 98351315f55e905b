package analysis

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
