package fedprofront

import (
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

// channel is a session's way to one federation: for one call from outside it, or from a join
// until the federate leaves. It is the federation's [host.Outlet]. The session's lock guards it.
type channel struct {
	*session
	federation string
	member     host.Federate
	remote     bool
	moved      string // the daemon that owns the federation, if it is not the one that was asked
	left       bool
	lost       string // why the channel was closed before it had joined

	// The call under way. The core gives a call's callbacks before its reply, and a client
	// needs them after, so they are held.
	seq             sequence
	unread, pending bool
	held            []callback

	marker marker

	restoredAs uint32
	owed       int // bytes of calls that have had no credit
	reported   int // the backlog that the federation knows of
}

type callback struct {
	op      wire.Op
	message []byte
}

func (ch *channel) deliver(c callback) {
	ch.send(callbackRequest, c.message)
	ch.marker.sent(c.op, ch.out.last)
}

func (ch *channel) over() bool { return ch.left || ch.ended != "" }

// enter makes a call from outside the federation, here or at the daemon that owns it.
func (ch *channel) enter(seq sequence, owner string) (err error) {
	front, user := ch.front, ch.user
	if ch.remote = owner != ""; ch.remote {
		var relay host.Federate
		if ch.unlocked(func() { relay, err = front.Relay(owner, user, ch.federation, ch) }); relay == nil {
			return err
		}
		if ch.member = relay; !ch.ask(seq, 0) {
			err = core.RTIinternalError.With("%s", ch.lost)
		}
		if ch.joined != ch {
			ch.leave("it has no more to ask")
		}
		return err
	}
	var member *host.Member
	var reply *wire.Message
	ch.seq, ch.pending = seq, true
	if ch.unlocked(func() { member, reply = front.Lobby(user, ch.federation, &ch.call.Message, ch) }); reply != nil {
		ch.answer(reply)
	} else if member != nil {
		ch.member = member
	}
	return nil
}

// ask makes the session's call, and waits for its answer. It reports whether one came.
func (ch *channel) ask(seq sequence, bytes int) (answered bool) {
	ch.seq, ch.unread, ch.owed = seq, true, ch.owed+bytes
	ch.unlocked(func() { ch.member.Serve(ch, bytes) })
	for ch.pending && !ch.over() {
		ch.changed.Wait()
	}
	answered = !ch.unread && !ch.pending
	ch.unread = false
	ch.release()
	return answered
}

// leave resigns the federate on its behalf, if it has not resigned, and frees a link to another daemon.
func (ch *channel) leave(why string) {
	ch.depart()
	if member := ch.member; member != nil {
		ch.unlocked(func() { member.Lose(why) })
	}
}

func (ch *channel) depart() {
	if ch.left = true; ch.joined == ch {
		ch.joined = nil
	}
	ch.changed.Broadcast()
}

// Next gives the federation the one call. Whatever comes before this was not caused by it.
func (ch *channel) Next() *wire.Message {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	if !ch.unread || ch.left {
		return nil
	}
	ch.unread, ch.pending = false, true
	return &ch.call.Message
}

type noCalls struct{}

func (noCalls) Next() *wire.Message { return nil }

func (ch *channel) Put(m *wire.Message) {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	switch {
	case m.Op == wire.Reply || m.Op == wire.Exception || m.Op == wire.Moved:
		if ch.pending {
			ch.answer(m)
		}
		return
	case ch.left:
		return
	case m.Op == wire.InitiateRestore:
		ch.restoredAs = m.Federate
	case m.Op == wire.Restored && m.Has(wire.Yes):
		ch.party.Handle = ch.restoredAs
	}
	if message, ok := ch.party.AppendCallback(begin(96+len(m.Values)+len(m.Tag)), m); ok && ch.pending {
		ch.held = append(ch.held, callback{m.Op, message})
	} else if ok {
		ch.deliver(callback{m.Op, message})
	}
	if m.Op == wire.Resigned {
		ch.depart()
		if member := ch.member; ch.remote {
			ch.front.running.Go(func() { member.Lose("it has been resigned") })
		}
	}
}

// answer responds to the call, and then lets its callbacks go.
func (ch *channel) answer(m *wire.Message) {
	c := &ch.call
	absent := c.Op == wire.ListMembers && m.Name == string(core.FederationExecutionDoesNotExist) // which is a callback here
	switch {
	case m.Op == wire.Moved:
		ch.moved = m.Name
	case m.Op == wire.Exception && !absent:
		ch.refuse(ch.seq, c.Number, &core.Error{Exception: core.Exception(m.Name), Message: m.Text})
	default:
		ch.respond(ch.seq, c.Number, m)
		switch {
		case c.Op == wire.Join:
			ch.joined, ch.party.Handle, ch.party.Time = ch, m.Federate, timemgmt.Kind(m.Code)
		case c.Op == wire.Resign:
			ch.held = nil // nobody is there to take them
			ch.depart()
		case c.Op == wire.ListFederations:
			ch.notify(fedpro.ReportFederationExecutions, m)
		case absent:
			ch.notify(fedpro.ReportFederationExecutionDoesNotExist, &wire.Message{Name: ch.federation})
		case c.Op == wire.ListMembers:
			ch.notify(fedpro.ReportFederationExecutionMembers, &wire.Message{Name: ch.federation, Items: m.Items})
		}
	}
	if ch.release(); ch.remote {
		ch.changed.Broadcast()
	}
}

func (ch *channel) release() {
	for _, c := range ch.held {
		ch.deliver(c)
	}
	clear(ch.held)
	ch.pending, ch.held = false, ch.held[:0]
}

func (ch *channel) Flush() int {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	if !ch.corked {
		ch.flush()
	}
	ch.reported = ch.backlog()
	return ch.reported
}

func (ch *channel) Credit(bytes int) {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	if ch.owed > maxAhead {
		ch.changed.Broadcast()
	}
	ch.owed -= bytes
}

// Silence knows only of a cut, as the protocol lets a server send no probe.
func (ch *channel) Silence() (time.Duration, bool) {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	if ch.conn == nil {
		return time.Since(ch.dropped), true
	}
	return 0, false
}

func (ch *channel) Close(why string) {
	ch.mu.Lock()
	defer ch.mu.Unlock()
	if ch.joined == ch {
		ch.evict(why)
	} else {
		ch.lost = why
		ch.depart()
	}
}
