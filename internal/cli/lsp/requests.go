package lsp

import (
	"context"
	"errors"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/internal/cli/lsp/complete"
	"github.com/beanrun/beanrun/internal/cli/lsp/diagnose"
	"github.com/beanrun/beanrun/internal/cli/lsp/hover"
	"github.com/beanrun/beanrun/internal/cli/lsp/lookup"
	"github.com/beanrun/beanrun/internal/cli/lsp/navigate"
	"github.com/beanrun/beanrun/internal/cli/lsp/syntax"
	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/vocabulary"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

// request is one call, with the state in which it came.
type request struct {
	ctx    context.Context
	server *server
	state  *workspace.State
}

var requests = map[string]func(request, jsonrpc2.RawMessage) (any, error){
	protocol.MethodTextDocumentCompletion:     answering(request.completion),
	protocol.MethodTextDocumentHover:          answering(request.hover),
	protocol.MethodTextDocumentDefinition:     answering(request.definition),
	protocol.MethodTextDocumentReferences:     answering(request.references),
	protocol.MethodTextDocumentPrepareRename:  answering(request.prepareRename),
	protocol.MethodTextDocumentRename:         answering(request.rename),
	protocol.MethodTextDocumentCodeAction:     answering(request.codeAction),
	protocol.MethodTextDocumentDocumentSymbol: answering(request.documentSymbol),
	protocol.MethodWorkspaceSymbol:            answering(request.workspaceSymbol),
}

// errNoBeanFile is answered with null.
var errNoBeanFile = errors.New("no bean file")

func answering[P, R any](handle func(request, *P) (R, error)) func(request, jsonrpc2.RawMessage) (any, error) {
	return func(r request, raw jsonrpc2.RawMessage) (any, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		result, err := handle(r, params)
		if errors.Is(err, errNoBeanFile) {
			return nil, nil
		}
		return result, err
	}
}

func (r request) document(u uri.URI) (*workspace.Document, error) {
	if doc := r.state.Document(pathOf(u)); doc.IsBeanFile() {
		return doc, nil
	}
	return nil, errNoBeanFile
}

// view waits for the snapshot of a file. It goes on waiting after a change to any other.
func (r request) view(u uri.URI) (lookup.View, error) {
	doc, err := r.document(u)
	for state := r.state; err == nil; {
		var snapshot *workspace.Snapshot
		if snapshot, err = state.Snapshot(r.ctx, doc.Path); err == nil {
			return lookup.View{Snapshot: snapshot, Doc: doc}, nil
		}
		if state = r.server.ws.State(); r.ctx.Err() != nil {
			err = r.ctx.Err()
		} else if errors.Is(err, workspace.ErrSuperseded) && state.Open(doc.Path) == r.state.Open(doc.Path) {
			err = nil
		}
	}
	return lookup.View{}, err
}

func (r request) completion(params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	cursor := doc.Offset(params.Position)
	v := lookup.View{Snapshot: r.state.Latest(doc.Path), Doc: doc}
	if v.Snapshot == nil || !complete.Reusable(v.Document(doc.Path), doc, cursor) {
		if v, err = r.viewForCompletion(doc, cursor); err != nil {
			return nil, err
		}
	}
	client := r.server.client.TextDocument
	snippets := client != nil && client.Completion != nil && client.Completion.CompletionItem != nil && isTrue(client.Completion.CompletionItem.SnippetSupport)
	return complete.At(v, cursor, snippets), nil
}

// viewForCompletion does not let the names of elements and attributes wait long for Go types.
func (r request) viewForCompletion(doc *workspace.Document, cursor int) (lookup.View, error) {
	e := doc.At(cursor)
	inValue := func(a syntax.Attr) bool { return a.Quote != 0 && a.ValueSpan.Touches(cursor) }
	if e == nil || !slices.ContainsFunc(e.Attrs, inValue) && (vocabulary.Kind(e) != "bean" || !e.InTag(cursor) || e.NameSpan().Touches(cursor)) {
		if _, err := r.server.soon(r.ctx, r.state, doc.Path); errors.Is(err, context.DeadlineExceeded) {
			draft, err := r.state.Draft(doc.Path)
			return lookup.View{Snapshot: draft, Doc: doc}, err
		}
	}
	return r.view(doc.URI())
}

func (r request) hover(params *protocol.HoverParams) (*protocol.Hover, error) {
	v, err := r.view(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	return hover.At(v, v.Doc.Offset(params.Position)), nil
}

func (r request) definition(params *protocol.DefinitionParams) ([]protocol.Location, error) {
	v, err := r.view(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	return navigate.Definition(v, v.Doc.Offset(params.Position)), nil
}

func (r request) references(params *protocol.ReferenceParams) ([]protocol.Location, error) {
	v, err := r.view(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	return navigate.References(v, v.Doc.Offset(params.Position), params.Context.IncludeDeclaration), nil
}

func (r request) prepareRename(params *protocol.PrepareRenameParams) (*protocol.Range, error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	if w, ok := navigate.BeanAt(doc, doc.Offset(params.Position)); ok {
		return new(doc.Range(w.Span)), nil
	}
	return nil, nil
}

func (r request) rename(params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	v, err := r.view(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	edit, err := navigate.Rename(v, v.Doc.Offset(params.Position), params.NewName)
	if err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), err.Error())
	}
	return edit, nil
}

func (r request) codeAction(params *protocol.CodeActionParams) ([]protocol.CodeAction, error) {
	v, err := r.view(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	return diagnose.Fixes(v.Snapshot, v.Doc, text.Span{Start: v.Doc.Offset(params.Range.Start), End: v.Doc.Offset(params.Range.End)}), nil
}

func (r request) documentSymbol(params *protocol.DocumentSymbolParams) (any, error) {
	doc, err := r.document(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	if client := r.server.client.TextDocument; client != nil && client.DocumentSymbol != nil && isTrue(client.DocumentSymbol.HierarchicalDocumentSymbolSupport) {
		return navigate.Symbols(doc), nil
	}
	return navigate.Names([]*workspace.Document{doc}, ""), nil
}

// mostSymbols bounds an answer about the workspace. The editor asks again as the query grows.
const mostSymbols = 500

func (r request) workspaceSymbol(params *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	found := navigate.Names(r.state.BeanFiles(), params.Query)
	return found[:min(len(found), mostSymbols)], nil
}
