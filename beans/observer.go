package beans

// Observer is told of each step of the pipeline, on the goroutine that takes it and with no lock
// held. It must be safe for concurrent use, and must not look beans up.
type Observer interface {
	Observe(step Step)
}

// Step is one thing that the container does.
type Step struct {
	Kind StepKind
	// Bean is the bean concerned, if there is one.
	Bean string
	// Detail says more, for people. Secrets are masked; its wording may change between releases.
	Detail string
	// Depth is the number of beans under construction around this step.
	Depth int
	// Lane tells apart steps that run side by side. Within one lane, spans nest.
	Lane int
	// Err is the failure that a StepCreated, StepStarted, StepStopped or StepDestroyed ended in.
	Err error
}

// StepKind names a step. Later releases may add kinds.
type StepKind string

// The steps. A pair such as StepCreate and StepCreated opens and closes a span. The others are
// reported just before they are taken.
const (
	// StepPhase is a stage of refreshing or closing, named by Detail.
	StepPhase StepKind = "phase"
	// StepGet is a request for a bean that another bean, or the refresh, needs.
	StepGet StepKind = "get"
	// StepCache is a hit in, or a move between, the three singleton caches.
	StepCache StepKind = "cache"
	// StepDependsOn precedes getting the bean in Detail.
	StepDependsOn StepKind = "depends-on"

	StepWait    StepKind = "wait" // for a bean that another goroutine builds
	StepWaited  StepKind = "waited"
	StepCreate  StepKind = "create" // of one instance, with all that it needs
	StepCreated StepKind = "created"

	StepInstantiate StepKind = "instantiate"  // Detail is the constructor or factory method
	StepProperty    StepKind = "set"          // Detail is the property and its value
	StepCall        StepKind = "call"         // Detail is the method of a <go:call> or an Aware callback
	StepPostProcess StepKind = "post-process" // Detail is the post-processor and its hook
	StepInit        StepKind = "init"         // Detail is the method

	StepProduce   StepKind = "produce" // a FactoryBean's product
	StepProduced  StepKind = "produced"
	StepStart     StepKind = "start" // of a lifecycle bean
	StepStarted   StepKind = "started"
	StepStop      StepKind = "stop" // of a lifecycle bean
	StepStopped   StepKind = "stopped"
	StepDestroy   StepKind = "destroy" // Detail is the callback
	StepDestroyed StepKind = "destroyed"

	// StepEvent is the publishing of the event whose type is in Detail.
	StepEvent StepKind = "event"
)
