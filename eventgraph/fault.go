package eventgraph

import (
	"context"
	"fmt"
	"runtime/debug"

	"github.com/tactus-rti/tactus/eventgraph/internal/panics"
)

// Fault is what ended a run in the middle of an event: a call of [Entity.Failf], any other
// panic, or the end of its context. The model must be reset before it runs again.
type Fault struct {
	Entity, Event string // that was being handled
	Time          float64
	Err           error
	Stack         []byte // for finding the fault in Go code; no part of the message
}

func (f *Fault) Error() string {
	return fmt.Sprintf("entity %q, event %s, at time %v: %v", f.Entity, f.Event, f.Time, f.Err)
}

// Unwrap returns the cause.
func (f *Fault) Unwrap() error { return f.Err }

// Failf ends the run with a [*Fault]. It panics, and the Sim recovers.
func (e *Entity) Failf(format string, args ...any) { panic(fmt.Errorf(format, args...)) }

// CheckInterrupt ends the run if its context has ended. A handler calls it in a loop that
// might be endless.
func (s *Sim) CheckInterrupt() {
	if s.ctx != nil && s.ctx.Err() != nil {
		panic(fmt.Errorf("interrupted: %w", context.Cause(s.ctx)))
	}
}

func (s *Sim) catch(err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	fault := &Fault{Time: s.now, Err: panics.Error(cause), Stack: debug.Stack()}
	if s.handling != nil {
		fault.Entity, fault.Event = s.handling.entity.name, s.handling.name
	}
	*err = fault
}
