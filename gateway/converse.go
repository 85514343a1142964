package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"syscall"

	"github.com/tactus-rti/tactus/internal/direct"
)

// Converse serves one simulator, which writes to in and reads from out, until in
// ends. It then resigns the federate. If ctx ends first, the federate fails with the
// cause; close the streams then, to end any read or write that is under way.
func Converse(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	c := conversation{options: options, lines: newLineReader(direct.Reader(in)), out: out}
	return c.run(ctx)
}

// conversation is one simulator's exchange with its session. One goroutine reads a
// line, answers it and writes the answer, since each hand-off would cost a step a
// twentieth of its time. Another watches it.
type conversation struct {
	options      Options
	lines        *lineReader
	out          io.Writer
	endsAtResign bool // for an input that has no end of its own
	// outcome, if set, waits for a simulator whose input has ended to exit, and says how it did.
	outcome func() error

	outbox *outbox

	answering sync.Mutex // guards session
	session   *Session

	mu sync.Mutex
	// turns goes up when the gateway starts to wait for a line, and again when it has
	// one. So it is odd while it is the simulator's turn.
	turns int64
	ahead *readAhead // if the watcher has begun to read the next line
}

func (c *conversation) run(parent context.Context) error {
	c.session, c.outbox = NewSession(c.options), newOutbox(direct.Writer(c.out))
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	defer context.AfterFunc(ctx, c.outbox.close)()
	go c.watch(ctx, silence, cancel)

	// A read cannot be interrupted, so it is left behind when ctx ends.
	ended := make(chan error, 1)
	c.answering.Lock()
	go func() {
		defer c.answering.Unlock()
		ended <- c.answer(ctx)
	}()
	var err error
	select {
	case err = <-ended:
	case <-ctx.Done():
	}
	c.answering.Lock()
	defer c.answering.Unlock()
	if len(ended) > 0 {
		err = <-ended
	}

	if errors.Is(context.Cause(ctx), errHungUp) {
		err = nil // nobody is left to be answered
	}
	if s := c.session; err == nil && parent.Err() == nil && s.member == nil && !s.resigned && s.fault == nil && c.options.Launch == nil {
		s.Log().Warn("the simulator has ended without joining")
	}
	if err == nil && c.outcome != nil && c.session.member != nil {
		// To resign before that is known would let the others run on past a failure.
		c.outbox.finish(ctx)
		err = c.outcome()
	}
	err = c.session.Finish(cmp.Or(context.Cause(parent), err))
	c.outbox.finish(ctx)
	return cmp.Or(err, unexpected("writing to the simulator", c.outbox.fault()))
}

// answer answers every line. It holds c.answering, except while it waits for one.
func (c *conversation) answer(ctx context.Context) error {
	answer, err := c.options.begin(ctx, c.session, c.outbox)
	for c.outbox.send(false); err == nil && (!c.endsAtResign || !c.session.resigned); {
		c.answering.Unlock()
		line, readErr := c.next()
		c.answering.Lock()
		switch {
		case ctx.Err() != nil:
			return nil
		case readErr != nil:
			return unexpected("reading from the simulator", readErr)
		}
		err = answer(ctx, line)
		c.outbox.send(line.followed)
	}
	return err
}

// next passes the turn to the simulator, and returns its line.
func (c *conversation) next() (Line, error) {
	defer c.passTurn()
	if ahead := c.passTurn(); ahead != nil {
		<-ahead.done
		return ahead.line, ahead.err
	}
	return c.lines.next()
}

func (c *conversation) passTurn() (ahead *readAhead) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.turns++
	ahead, c.ahead = c.ahead, nil
	return ahead
}

// unexpected returns nil for the ways in which a simulator's end shows.
func unexpected(doing string, err error) error {
	for _, end := range []error{nil, io.EOF, io.ErrClosedPipe, syscall.EPIPE, syscall.ECONNRESET} {
		if errors.Is(err, end) {
			return nil
		}
	}
	return fmt.Errorf("%s: %w", doing, err)
}
