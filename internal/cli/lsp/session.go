package lsp

import (
	"errors"
	"path/filepath"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/beanrun/beanrun/internal/cli/lsp/text"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
)

var notifications = map[string]func(*server, jsonrpc2.RawMessage) error{
	protocol.MethodInitialized:                        func(s *server, _ jsonrpc2.RawMessage) error { return s.initialized() },
	protocol.MethodCancelRequest:                      on((*server).cancelRequest),
	protocol.MethodTextDocumentDidOpen:                on((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              on((*server).didChange),
	protocol.MethodTextDocumentDidSave:                on((*server).didSave),
	protocol.MethodTextDocumentDidClose:               on((*server).didClose),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     on((*server).didChangeFiles),
	protocol.MethodWorkspaceDidChangeConfiguration:    on((*server).didChangeSettings),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: on((*server).didChangeFolders),
}

func on[P any](handle func(*server, *P) error) func(*server, jsonrpc2.RawMessage) error {
	return func(s *server, raw jsonrpc2.RawMessage) error {
		params, err := decode[P](raw)
		if err != nil {
			return err
		}
		return handle(s, params)
	}
}

// pathOf returns "" for what is no file, such as a buffer that has no name yet.
func pathOf(u uri.URI) string {
	if !u.IsFile() || !filepath.IsAbs(u.FsPath()) {
		return ""
	}
	return filepath.Clean(u.FsPath())
}

func (s *server) initialize(raw jsonrpc2.RawMessage) (*protocol.InitializeResult, error) {
	params, err := decode[protocol.InitializeParams](raw)
	if err != nil {
		return nil, err
	}
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // some editors send nothing else
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	s.addFolders(folders)
	s.phase, s.client, s.settings = serving, params.Capabilities, params.InitializationOptions
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "beanrun", Version: protocol.NewOptional(s.Version)},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:   &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: yes},
			CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{"<", `"`, "'", ":", ".", "/", "{"}},
			RenameProvider:     &protocol.RenameOptions{PrepareProvider: new(true)},
			CodeActionProvider: &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{protocol.CodeActionKindQuickFix}},
			HoverProvider:      yes, DefinitionProvider: yes, ReferencesProvider: yes, DocumentSymbolProvider: yes, WorkspaceSymbolProvider: yes,
			Workspace: &protocol.WorkspaceOptions{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes}},
		},
	}, s.configure()
}

// initialized asks to be told of changes on disk, which is quicker than looking for them.
func (s *server) initialized() error {
	s.progress.Store(s.client.Window != nil && isTrue(s.client.Window.WorkDoneProgress))
	w := s.client.Workspace
	if w == nil || w.DidChangeWatchedFiles == nil || !isTrue(w.DidChangeWatchedFiles.DynamicRegistration) {
		return nil
	}
	watched := `{"watchers":[{"globPattern":"**/*.{go,mod,sum,work,xml,properties,yaml,yml,json,toml,env}"}]}`
	return s.ask("watch", protocol.MethodClientRegisterCapability, protocol.RegistrationParams{Registrations: []protocol.Registration{
		{ID: "files", Method: protocol.MethodWorkspaceDidChangeWatchedFiles, RegisterOptions: protocol.LSPAny(watched)},
	}})
}

func isTrue(flag *bool) bool { return flag != nil && *flag }

func (s *server) addFolders(folders []protocol.WorkspaceFolder) {
	for _, folder := range folders {
		if path := pathOf(folder.URI); path != "" {
			s.folders = append(s.folders, path)
		}
	}
}

func (s *server) configure() error {
	dir, _ := filepath.Abs(".") // without it, a setting's path is reported as missing
	if len(s.folders) > 0 {
		dir = s.folders[0]
	}
	settings, err := s.Settings.With(s.settings, dir)
	s.ws.Configure(slices.Clone(s.folders), settings)
	if err == nil {
		return nil
	}
	return s.notify(protocol.MethodWindowShowMessage, protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: "beanrun's settings: " + err.Error()})
}

// didChangeSettings passes over settings that are empty or another server's, as some editors send them.
func (s *server) didChangeSettings(params *protocol.DidChangeConfigurationParams) error {
	if !workspace.HasSettings(params.Settings) {
		return nil
	}
	s.settings = params.Settings
	return s.configure()
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) error {
	for _, folder := range params.Event.Removed {
		s.folders = slices.DeleteFunc(s.folders, func(path string) bool { return path == pathOf(folder.URI) })
	}
	s.addFolders(params.Event.Added)
	return s.configure()
}

func (s *server) cancelRequest(params *protocol.CancelParams) error {
	switch id := params.ID.(type) {
	case protocol.Integer:
		s.cancel(jsonrpc2.NewNumberID(int64(id)))
	case protocol.String:
		s.cancel(jsonrpc2.NewStringID(string(id)))
	}
	return nil
}

func (s *server) didOpen(params *protocol.DidOpenTextDocumentParams) error {
	if path := pathOf(params.TextDocument.URI); path != "" {
		s.ws.Edit(text.NewFile(path, params.TextDocument.Text), params.TextDocument.Version)
	}
	return nil
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) error {
	path := pathOf(params.TextDocument.URI)
	doc := s.ws.State().Open(path)
	if path == "" {
		return nil
	} else if doc == nil {
		return errors.New(path + " is not open")
	}
	file := doc.File
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangePartial:
			file = file.Apply(change.Range, change.Text)
		case *protocol.TextDocumentContentChangeWholeDocument:
			file = text.NewFile(path, change.Text)
		}
	}
	s.ws.Edit(file, params.TextDocument.Version)
	return nil
}

func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) error {
	s.ws.Changed(pathOf(params.TextDocument.URI))
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	s.ws.Forget(pathOf(params.TextDocument.URI))
	return nil
}

func (s *server) didChangeFiles(params *protocol.DidChangeWatchedFilesParams) error {
	var paths []string
	for _, change := range params.Changes {
		paths = append(paths, pathOf(change.URI))
	}
	s.ws.Changed(paths...)
	return nil
}
