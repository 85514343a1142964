package gateway

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// silence is how long a simulator may keep the gateway waiting before the log says so.
var silence = 5 * time.Second

// lookEvery is how often a conversation is looked at.
const lookEvery = 100 * time.Millisecond

var errHungUp = errors.New("the simulator has gone")

// readAhead is the line after the one that is being answered.
type readAhead struct {
	done   chan struct{}
	line   Line
	err    error
	probed bool // for the simulator's life
}

// watch acts on a turn that lasts: it tells of a silent simulator, and ends the wait
// of one that has gone.
func (c *conversation) watch(ctx context.Context, silence time.Duration, cancel context.CancelCauseFunc) {
	every := min(lookEvery, silence/5)
	tick := time.Tick(every)
	var lasted time.Duration
	for last, warned := int64(-1), false; ; {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
		turn, ahead := c.look(last)
		if lasted += every; turn != last {
			last, lasted = turn, 0
		}
		switch {
		case ahead != nil && c.abandoned(ahead):
			cancel(errHungUp)
		case turn%2 == 1 && lasted >= silence && !warned && !c.session.flushes.Load():
			warned = true // once, as a simulator that is just slow would fill the log
			c.warnOfSilence(silence)
		}
	}
}

// look returns the turn. If that is still the gateway's turn last, it also sees to it
// that the next line is read.
func (c *conversation) look(last int64) (int64, *readAhead) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.turns == last && last%2 == 0 && c.ahead == nil {
		ahead := &readAhead{done: make(chan struct{})}
		c.ahead = ahead
		go func() {
			defer close(ahead.done)
			ahead.line, ahead.err = c.lines.next()
		}()
	}
	return c.turns, c.ahead
}

// abandoned reports whether the line being answered is the last, and nobody is left to
// read its answer. Earlier ones are always carried out, so that a script can be written
// and left.
func (c *conversation) abandoned(ahead *readAhead) bool {
	select {
	case <-ahead.done:
	default:
		return false
	}
	probe := !ahead.probed
	ahead.probed = true
	return ahead.err != nil && (c.outbox.fault() != nil || hungUp(c.out, probe))
}

func (c *conversation) warnOfSilence(silence time.Duration) {
	advice := "If it is waiting for a reply, it has not flushed its output: flush after each line " +
		"(in Python print(..., flush=True), in C fflush(stdout), in Fortran FLUSH)"
	if c.lines.unfinished.Load() {
		advice = "Its last line has no end: finish each request with a newline, and flush"
	}
	c.options.log().Warn(fmt.Sprintf("the simulator has been silent for %v. %s", silence, advice))
}
