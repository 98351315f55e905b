package lsp

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/beanrun/beanrun/internal/base/limit"
)

// largestMessage has room for the largest file, with its quotes and line breaks escaped.
const largestMessage = 2 * limit.FileSize

// connection reads frames itself, since the library's reader believes any length and gives up at the
// first message that it cannot decode. It may be written to concurrently.
type connection struct {
	in  *bufio.Reader
	out jsonrpc2.Stream
}

// writeOnly passes for the stream of which only the writing is used.
type writeOnly struct {
	io.Writer
	io.ReadCloser
}

func newConnection(in io.Reader, out io.Writer) *connection {
	return &connection{bufio.NewReader(in), jsonrpc2.NewHeaderStream(writeOnly{out, io.NopCloser(nil)})}
}

// read returns the next message, after answering those that are none. Its error is the input's.
func (c *connection) read() (jsonrpc2.Message, error) {
	for {
		length, err := c.header()
		if err != nil {
			return nil, err
		}
		if length > largestMessage {
			c.reply(jsonrpc2.ID{}, nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "a message is larger than the limit of %d MiB", largestMessage>>20))
			if _, err := io.CopyN(io.Discard, c.in, length); err != nil {
				return nil, err
			}
			continue
		}
		body := make([]byte, length)
		if _, err := io.ReadFull(c.in, body); err != nil {
			return nil, fmt.Errorf("reading a message: %w", err)
		}
		message, err := jsonrpc2.DecodeMessage(body)
		if err == nil {
			return message, nil
		}
		c.reply(jsonrpc2.ID{}, nil, jsonrpc2.NewError(jsonrpc2.ParseError, err.Error()))
	}
}

// header reads up to the next body. It passes over anything else, so that the server finds its way
// back after a frame with a wrong length.
func (c *connection) header() (length int64, err error) {
	const field = "content-length:"
	for length = -1; ; {
		raw, err := c.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		line := strings.ToLower(strings.TrimSpace(string(raw)))
		if line == "" && length >= 0 {
			return length, nil
		}
		if at := strings.LastIndex(line, field); at >= 0 {
			if length, err = strconv.ParseInt(strings.TrimSpace(line[at+len(field):]), 10, 64); err != nil {
				length = -1
			}
		}
	}
}

func (c *connection) reply(id jsonrpc2.ID, result any, err error) {
	var body []byte
	if err == nil {
		body, err = protocol.Marshal(result)
	}
	c.write(jsonrpc2.NewResponse(id, body, err))
}

func (c *connection) notify(method string, params any) error {
	body, err := protocol.Marshal(params)
	if err == nil {
		c.write(jsonrpc2.NewNotification(method, body))
	}
	return err
}

// ask makes a call whose answer does not matter.
func (c *connection) ask(id, method string, params any) error {
	body, err := protocol.Marshal(params)
	if err == nil {
		c.write(jsonrpc2.NewCall(jsonrpc2.NewStringID(id), method, body))
	}
	return err
}

// write drops its error: an editor that has gone has closed the input too.
func (c *connection) write(message jsonrpc2.Message) {
	_, _ = c.out.Write(context.Background(), message)
}
