package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/tactus-rti/tactus/internal/direct"
)

// Converse serves one simulator, which writes to in and reads from out, until in
// ends. It then resigns the federate. If ctx ends first, it resigns and returns the
// cause; close the streams then, to end any read or write that is under way.
func Converse(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	c := conversation{options: options, in: in, out: out}
	return c.run(ctx)
}

// silence is how long a simulator may keep the gateway waiting before the log says so.
var silence = 5 * time.Second

// hangUpCheck is how often a simulator whose output has ended is checked for life.
const hangUpCheck = 100 * time.Millisecond

var errHungUp = errors.New("the simulator has gone")

// conversation is one simulator's exchange with its session.
type conversation struct {
	options      Options
	in           io.Reader
	out          io.Writer
	endsAtResign bool // for an input that has no end of its own

	session *Session
	lines   *lineReader
	outbox  *outbox
	// turns goes up when the gateway starts to wait for a line, and again when it has
	// one. So it is odd while it is the simulator's turn.
	turns atomic.Int64
}

func (c *conversation) run(parent context.Context) error {
	c.session, c.lines, c.outbox = NewSession(c.options), newLineReader(direct.Reader(c.in)), newOutbox(direct.Writer(c.out))
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	defer context.AfterFunc(ctx, c.outbox.close)()
	lines, readErr := make(chan Line), make(chan error, 1)
	go c.read(ctx, lines, readErr, cancel)
	go c.watchSilence(ctx, silence)

	err := c.answer(ctx, lines)
	if errors.Is(context.Cause(ctx), errHungUp) {
		err = nil // nobody is left to be answered
	}
	if s := c.session; err == nil && parent.Err() == nil && s.member == nil && !s.resigned && s.fault == nil && c.options.Launch == nil {
		s.Log().Warn("the simulator has ended without joining")
	}
	err = cmp.Or(context.Cause(parent), err, c.session.Close())
	c.outbox.finish(ctx)
	select {
	case fault := <-readErr:
		return cmp.Or(err, fault)
	default:
		return cmp.Or(err, unexpected("writing to the simulator", c.outbox.fault()))
	}
}

func (c *conversation) answer(ctx context.Context, lines <-chan Line) error {
	answer, err := c.options.begin(ctx, c.session, c.outbox)
	for c.outbox.send(false); err == nil && (!c.endsAtResign || !c.session.resigned); {
		c.turns.Add(1)
		select {
		case line, more := <-lines:
			if c.turns.Add(1); !more {
				return nil
			}
			err = answer(ctx, line)
			c.outbox.send(line.followed)
		case <-ctx.Done():
			return nil
		}
	}
	return err
}

// read passes the lines on. After the last, it ends the wait for that one's answer
// if nobody is left to read it. Earlier ones are always carried out, so that a
// script can be written and left.
func (c *conversation) read(ctx context.Context, lines chan<- Line, readErr chan<- error, cancel context.CancelCauseFunc) {
	for {
		line, err := c.lines.next()
		if err != nil {
			if err = unexpected("reading from the simulator", err); err != nil && ctx.Err() == nil {
				readErr <- err
			}
			break
		}
		select {
		case lines <- line:
		case <-ctx.Done():
			return
		}
	}
	close(lines)
	for probed, check := false, time.Tick(hangUpCheck); ; probed = true {
		select {
		case <-check:
			if c.outbox.fault() != nil || hungUp(c.out, !probed) {
				cancel(errHungUp)
			}
		case <-ctx.Done():
			return
		}
	}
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

// watchSilence speaks once, as a simulator that is just slow would fill the log.
func (c *conversation) watchSilence(ctx context.Context, silence time.Duration) {
	const looks = 5
	tick := time.Tick(silence / looks)
	for last, same := int64(0), 0; same < looks; {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
		if turn := c.turns.Load(); turn == last && turn%2 == 1 {
			same++
		} else {
			last, same = turn, 0
		}
	}
	advice := "If it is waiting for a reply, it has not flushed its output: flush after each line " +
		"(in Python print(..., flush=True), in C fflush(stdout), in Fortran FLUSH)"
	if c.lines.unfinished.Load() {
		advice = "Its last line has no end: finish each request with a newline, and flush"
	}
	c.options.log().Warn(fmt.Sprintf("the simulator has been silent for %v. %s", silence, advice))
}
