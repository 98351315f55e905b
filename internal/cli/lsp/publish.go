package lsp

import (
	"context"
	"errors"
	"fmt"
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

// publisher is the goroutine that sends diagnostics.
type publisher struct {
	*server
	shown reports
	loads int // counts those that were slow
}

// publishAll sends the diagnostics of each state that lasts long enough to get them.
func (s *server) publishAll(ctx context.Context) {
	p := &publisher{server: s, shown: reports{}}
	for ctx.Err() == nil {
		state := s.ws.State()
		if err := fault.Try(func() error { return p.judge(ctx, state) }); !errors.Is(err, workspace.ErrSuperseded) && ctx.Err() == nil {
			s.log("diagnostics", err)
		}
		<-state.Superseded()
	}
}

func (p *publisher) judge(ctx context.Context, state *workspace.State) error {
	now, err := report(state, func(path string) (*workspace.Snapshot, error) { return p.soon(ctx, state, path) })
	if errors.Is(err, context.DeadlineExceeded) {
		if err = errors.Join(p.setLoading(true), p.publishDrafts(state)); err == nil {
			now, err = report(state, func(path string) (*workspace.Snapshot, error) { return state.Snapshot(ctx, path) })
		}
	}
	if err != nil {
		return err
	}
	return errors.Join(p.publish(now), p.setLoading(false))
}

// soon returns a snapshot, or context.DeadlineExceeded if it keeps the editor waiting.
func (s *server) soon(ctx context.Context, state *workspace.State, path string) (*workspace.Snapshot, error) {
	patience := s.Patience
	if patience == 0 {
		return state.Snapshot(ctx, path)
	} else if s.loading.Load() {
		patience /= 20 // it has run out once, and each keystroke would wait again
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return state.Snapshot(ctx, path)
}

// publishDrafts leaves what is shown for an unchanged text, and calls no file clean before its time.
func (p *publisher) publishDrafts(state *workspace.State) error {
	drafts, err := report(state, state.Draft)
	if err != nil {
		return err
	}
	now := maps.Clone(p.shown)
	for path, draft := range drafts {
		old := now[path]
		if marked := old != nil && len(old.Diagnostics) > 0; marked && old.Version != draft.Version || !marked && len(draft.Diagnostics) > 0 {
			now[path] = draft
		}
	}
	return p.publish(now)
}

// setLoading has the editor show, if it can, that the types are on their way.
func (p *publisher) setLoading(loading bool) error {
	if p.loading.Swap(loading) == loading || !p.progress.Load() {
		return nil
	}
	token, step := fmt.Sprint("load", p.loads), `{"kind":"begin","title":"Loading Go types"}`
	if !loading {
		step = `{"kind":"end"}`
		p.loads++
	} else if err := p.ask(token, protocol.MethodWindowWorkDoneProgressCreate, protocol.WorkDoneProgressCreateParams{Token: protocol.String(token)}); err != nil {
		return err
	}
	return p.notify(protocol.MethodProgress, protocol.ProgressParams{Token: protocol.String(token), Value: protocol.LSPAny(step)})
}

// report judges the applications of the open bean files.
func report(state *workspace.State, snapshotOf func(path string) (*workspace.Snapshot, error)) (reports, error) {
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
		snapshot, err := snapshotOf(doc.Path)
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
func (p *publisher) publish(now reports) error {
	shown := p.shown
	p.shown = now
	var errs []error
	for _, path := range slices.Sorted(maps.Keys(shown)) {
		if now[path] == nil && len(shown[path].Diagnostics) > 0 {
			errs = append(errs, p.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: uri.File(path), Diagnostics: []protocol.Diagnostic{}}))
		}
	}
	for _, path := range slices.Sorted(maps.Keys(now)) {
		if !reflect.DeepEqual(shown[path], now[path]) {
			errs = append(errs, p.notify(protocol.MethodTextDocumentPublishDiagnostics, now[path]))
		}
	}
	return errors.Join(errs...)
}
