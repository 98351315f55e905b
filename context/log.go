package appctx

import (
	"cmp"
	"context"
	"log/slog"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// logObserver logs the steps that matter to an operator.
type logObserver struct{ logger *slog.Logger }

func (o logObserver) Observe(step beans.Step) {
	level := slog.LevelDebug
	switch step.Kind {
	case beans.StepPhase:
		o.logger.Info("application context: " + step.Detail)
		return
	case beans.StepStarted, beans.StepStopped:
		level = slog.LevelInfo
	case beans.StepCreated, beans.StepDestroyed:
	default:
		return
	}
	switch {
	case step.Err == nil:
		o.logger.LogAttrs(context.Background(), level, "bean "+string(step.Kind), slog.String("bean", step.Bean))
	case locate.Split(step.Err)[0].Bean == step.Bean: // not again for each bean that needed it
		o.logger.Error("bean could not be "+string(step.Kind), "bean", step.Bean, "error", step.Err)
	}
}

// logWarnings takes a nil logger for the default one.
func logWarnings(logger *slog.Logger) func(*beans.Error) {
	return func(warning *beans.Error) { cmp.Or(logger, slog.Default()).Warn(warning.Error()) }
}
