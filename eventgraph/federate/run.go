package federate

import (
	"context"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
)

// federate is a model that is running in a federation.
type federate struct {
	ctx       context.Context
	mb        *ambassador.Mailbox[float64]
	sim       *eventgraph.Sim
	lookahead float64
	bindings
	remote  *eventgraph.Entity // schedules what the others send
	objects []*object
	posted  *eventgraph.Notice // the model's next event, while that is on the shared queue
}

// Run runs one replication of a model that has not started, in step with a federation, to the
// mailbox's end. The mailbox must be regulating and constrained, and have joined as
// [Sharing.Declare] says. A model that stops itself sets the federation's stop time, as
// early as its lookahead allows.
//
// The caller can then report the model's statistics, and must finish the mailbox.
func Run(ctx context.Context, mb *ambassador.Mailbox[float64], sim *eventgraph.Sim, sharing Sharing) (err error) {
	f := &federate{ctx: ctx, mb: mb, sim: sim}
	if f.lookahead, err = mb.Federate().QueryLookahead(); err != nil {
		return err
	} else if mb.Now() > 0 {
		return fmt.Errorf("the federation is already at time %v, and an event-graph model starts at 0; have the others wait for it to join", mb.Now())
	} else if f.bindings, err = sharing.bind(sim, mb.Model()); err != nil {
		return err
	}
	f.connect()
	if err := f.register(sharing.Publishes); err != nil {
		return err
	}
	round := f.inStep
	if mb.Turns() {
		round = f.inTurn
	}
	for err = sim.Start(); err == nil && !mb.Done() && !sim.Stopped(); {
		err = round()
	}
	switch {
	case err != nil:
		return err
	case sim.Stopped():
		return f.stop()
	case mb.Now() < ambassador.Final[float64]():
		return sim.Run(ctx, mb.Now()) // the last instant, and the clock for the statistics
	}
	return nil
}

// stop ends the federation for a model that has stopped itself. The others may be a lookahead further on.
func (f *federate) stop() error {
	end := f.mb.Now() + f.lookahead
	if err := f.publish(); err != nil || end >= f.mb.Until() {
		return err
	}
	return f.mb.SetStopTime(f.ctx, end)
}

// next returns the model's next event, unless that is past the end of the run.
func (f *federate) next() (eventgraph.Notice, bool) {
	n, ok := f.sim.Next()
	return n, ok && f.inRun(n)
}

// inRun reports whether an event is due before the federate's end.
func (f *federate) inRun(n eventgraph.Notice) bool {
	return n.Time < f.mb.Until() || n.Time == f.mb.Until() && n.Priority > eventgraph.Lowest
}

func (f *federate) step() error {
	_, err := f.sim.Step(f.ctx)
	return err
}

// inStep makes the events of the granted time occur, and asks for the time of the next.
func (f *federate) inStep() error {
	until := f.mb.Until()
	for n, ok := f.next(); ok; n, ok = f.next() {
		if n.Time > f.mb.Now() {
			until = n.Time
			break
		} else if err := f.step(); err != nil || f.sim.Stopped() {
			return err
		}
	}
	if err := f.publish(); err != nil {
		return err
	}
	advance := f.mb.Next
	if f.lookahead == 0 { // it may yet send at the time that it is granted
		advance = f.mb.NextAvailable
	}
	_, messages, err := advance(f.ctx, until)
	for i := 0; err == nil && i < len(messages); i++ {
		_, err = f.receive(messages[i], eventgraph.Default)
	}
	return err
}

// inTurn keeps the model's next event on the shared queue, and makes it occur when its turn comes.
func (f *federate) inTurn() error {
	if err := f.post(); err != nil {
		return err
	}
	_, messages, err := f.mb.Next(f.ctx, f.mb.Until())
	for i := 0; err == nil && i < len(messages) && !f.sim.Stopped(); i++ {
		err = f.take(messages[i])
	}
	if err != nil {
		return err
	}
	return f.publish()
}

func (f *federate) take(m ambassador.Message[float64]) error {
	if m.Kind == ambassador.Scheduled && m.From == f.mb.Name() {
		posted := f.posted
		f.posted = nil
		if n, ok := f.next(); ok && posted != nil && n.Serial == posted.Serial {
			return f.step()
		}
		return nil // a message in this grant has put another event first
	}
	// The queue has put it in its order already, so it is heard at once.
	heard, err := f.receive(m, eventgraph.Highest)
	for err == nil && heard > 0 {
		if n, _ := f.sim.Next(); n.Entity == f.remote {
			heard--
		}
		err = f.step()
	}
	return err
}

func queueName(n *eventgraph.Notice) string { return n.Entity.Name() + "." + n.Name }

func (f *federate) post() error {
	n, ok := f.next()
	if f.posted != nil && ok && f.posted.Serial == n.Serial {
		return nil
	} else if f.posted != nil {
		if _, err := f.mb.Cancel(f.ctx, queueName(f.posted), nil); err != nil {
			return err
		}
	}
	if f.posted = nil; !ok {
		return nil
	}
	event := ambassador.Event[float64]{Name: queueName(&n), Time: n.Time, Priority: float64(n.Priority)}
	if f.posted = &n; len(n.Args) > 0 {
		event.Args = n.Args
	}
	return f.mb.Schedule(f.ctx, event)
}
