// Package lsp is the language server for bean files. It speaks the protocol, and leaves the rest to
// the packages below it:
//
//	diagnose, complete, hover, navigate   the features
//	lookup                                what a word stands for in a snapshot
//	workspace                             open files, the disk, and one snapshot of each application
//	vocabulary, gosource                  the words of bean files; declarations in Go source
//	syntax, text                          XML that is being typed; positions
//
// Messages are read in order by one goroutine. It applies each notification at once, and gives each
// request the state of that moment and a goroutine of its own.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/beans"
	"github.com/beanrun/beanrun/internal/cli/lsp/workspace"
	"github.com/beanrun/beanrun/internal/problem/fault"
	"github.com/beanrun/beanrun/internal/problem/locate"
)

// Options are what the command line gives.
type Options struct {
	Version  string
	Settings workspace.Settings // to which the editor's are added
	Log      io.Writer          // told of what cannot be answered
	// Patience is how long what needs no Go types waits for them all the same. Zero is for ever.
	Patience time.Duration
}

type server struct {
	Options
	*connection
	ws      *workspace.Workspace
	running sync.WaitGroup

	loading  atomic.Bool // the Patience has run out, and the types have not come since
	progress atomic.Bool // the editor can show work under way

	// Set by the goroutine that reads, and before any request that uses them.
	phase    phase
	client   protocol.ClientCapabilities
	folders  []string
	settings []byte // as the editor has sent them

	mu      sync.Mutex
	cancels map[jsonrpc2.ID]context.CancelFunc // guarded by mu
}

type phase uint8

const (
	starting phase = iota
	serving
	shutDown
)

// Serve answers an editor until it says "exit" or closes the input.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	ctx, cancel := context.WithCancel(ctx)
	s := &server{Options: options, connection: newConnection(in, out), ws: workspace.New(ctx), cancels: map[jsonrpc2.ID]context.CancelFunc{}}
	defer s.ws.Close()
	defer s.running.Wait()
	defer cancel()
	s.running.Go(func() { s.publishAll(ctx) })
	for {
		message, err := s.read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch m := message.(type) {
		case *jsonrpc2.Call:
			s.call(ctx, m)
		case *jsonrpc2.Notification:
			switch {
			case m.Method() != protocol.MethodExit:
				s.notice(m)
			case s.phase != shutDown:
				return errors.New(`the editor said "exit" before "shutdown"`)
			default:
				return nil
			}
		}
	}
}

// notice applies a notification. One that is unknown, or comes out of turn, is dropped.
func (s *server) notice(m *jsonrpc2.Notification) {
	if handle := notifications[m.Method()]; handle != nil && s.phase == serving {
		s.log(m.Method(), fault.Try(func() error { return handle(s, m.Params()) }))
	}
}

func (s *server) call(ctx context.Context, m *jsonrpc2.Call) {
	handle, state := requests[m.Method()], s.ws.State()
	switch {
	case m.Method() == protocol.MethodInitialize && s.phase == starting:
		s.answer(m, func() (any, error) { return s.initialize(m.Params()) })
	case s.phase == starting:
		s.reply(m.ID(), nil, jsonrpc2.NewError(jsonrpc2.Code(protocol.ErrorCodesServerNotInitialized), `"initialize" must come first`))
	case s.phase == shutDown, m.Method() == protocol.MethodInitialize:
		s.reply(m.ID(), nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "%q comes out of turn", m.Method()))
	case m.Method() == protocol.MethodShutdown:
		s.phase = shutDown
		s.reply(m.ID(), nil, nil)
	case handle == nil:
		s.reply(m.ID(), nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %q", m.Method()))
	default:
		ctx, cancel := context.WithCancel(ctx)
		s.mu.Lock()
		s.cancels[m.ID()] = cancel
		s.mu.Unlock()
		s.running.Go(func() {
			s.answer(m, func() (any, error) {
				defer s.cancel(m.ID()) // before the reply, after which the editor may use the id again
				return handle(request{ctx, s, state}, m.Params())
			})
		})
	}
}

func (s *server) cancel(id jsonrpc2.ID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if cancel := s.cancels[id]; cancel != nil {
		cancel()
		delete(s.cancels, id)
	}
}

// answer replies with what work returns, also if it panics.
func (s *server) answer(m *jsonrpc2.Call, work func() (any, error)) {
	var result any
	err := fault.Try(func() (err error) { result, err = work(); return err })
	switch _, coded := errors.AsType[*jsonrpc2.Error](err); {
	case err == nil, coded:
	case errors.Is(err, context.Canceled):
		err = protocol.ErrRequestCancelled
	case errors.Is(err, workspace.ErrSuperseded):
		err = protocol.ErrContentModified
	default:
		s.log(m.Method(), err)
		err = jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
	s.reply(m.ID(), result, err)
}

// log writes an error that is not nil, with the stack of a panic.
func (s *server) log(during string, err error) {
	if err != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		fmt.Fprintf(s.Log, "beanrun lsp: %s: %v\n", during, locate.At(beans.Position{}, "", "", err))
	}
}

func decode[P any](raw jsonrpc2.RawMessage) (*P, error) {
	params := new(P)
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return params, nil
}
