package processor

import (
	"context"
	"fmt"
)

// Watcher is a bean post-processor: it is shown every bean before and after the init callbacks, and
// could return another object in its place. It reports on one of them.
type Watcher struct {
	Bean string
}

// PostProcessBeforeInit implements beans.BeforeInitProcessor.
func (w *Watcher) PostProcessBeforeInit(_ context.Context, bean any, name string) (any, error) {
	if name == w.Bean {
		fmt.Println("Watcher: before", name)
	}
	return bean, nil
}

// PostProcessAfterInit implements beans.AfterInitProcessor.
func (w *Watcher) PostProcessAfterInit(_ context.Context, bean any, name string) (any, error) {
	if name == w.Bean {
		fmt.Println("Watcher: after", name)
	}
	return bean, nil
}
