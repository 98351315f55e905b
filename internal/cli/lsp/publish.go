package lsp

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/internal/cli/lsp/diagnose"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/problem/fault"
)

// reports has the diagnostics of each file, by its path.
type reports map[string]*protocol.PublishDiagnosticsParams

// publishAll sends the diagnostics of each state that lasts long enough to get them.
func (s *server) publishAll(ctx context.Context) {
	shown := reports{}
	for ctx.Err() == nil {
		state := s.ws.State()
		err := fault.Try(func() error {
			now, err := report(ctx, state)
			if err == nil {
				shown, err = now, s.publish(shown, now)
			}
			return err
		})
		if !errors.Is(err, workspace.ErrSuperseded) && ctx.Err() == nil {
			s.log("diagnostics", err)
		}
		<-state.Superseded()
	}
}

// report judges the applications of the open bean files.
func report(ctx context.Context, state *workspace.State) (reports, error) {
	all := reports{}
	of := func(doc *workspace.Document) *protocol.PublishDiagnosticsParams {
		if all[doc.Path] == nil {
			all[doc.Path] = &protocol.PublishDiagnosticsParams{URI: doc.URI(), Diagnostics: []protocol.Diagnostic{}}
			if state.Open(doc.Path) != nil {
				all[doc.Path].Version.Set(doc.Version)
			}
		}
		return all[doc.Path]
	}
	type identity struct {
		path, message string
		at            protocol.Range
	}
	seen, judged := map[identity]bool{}, map[*workspace.Snapshot]bool{}
	for _, doc := range state.OpenBeanFiles() {
		snapshot, err := state.Snapshot(ctx, doc.Path)
		if err != nil {
			return nil, err
		}
		if of(doc); judged[snapshot] {
			continue
		}
		judged[snapshot] = true
		for _, p := range diagnose.Problems(snapshot, doc) {
			d := p.Diagnostic()
			if id := (identity{p.Doc.Path, p.Problem.Message, d.Range}); !seen[id] {
				of(p.Doc).Diagnostics, seen[id] = append(of(p.Doc).Diagnostics, d), true
			}
		}
	}
	return all, nil
}

// publish sends what differs from what is shown.
func (s *server) publish(shown, now reports) error {
	var errs []error
	for _, path := range slices.Sorted(maps.Keys(shown)) {
		if now[path] == nil && len(shown[path].Diagnostics) > 0 {
			errs = append(errs, s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: uri.File(path), Diagnostics: []protocol.Diagnostic{}}))
		}
	}
	for _, path := range slices.Sorted(maps.Keys(now)) {
		if !reflect.DeepEqual(shown[path], now[path]) {
			errs = append(errs, s.notify(protocol.MethodTextDocumentPublishDiagnostics, now[path]))
		}
	}
	return errors.Join(errs...)
}
