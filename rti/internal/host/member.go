package host

import (
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
)

// Outlet is the way to one federate. None of its methods may block, or call
// back into the host.
type Outlet interface {
	// Put queues a reply or callback. It must not keep m or its bytes.
	Put(m *wire.Message)
	// Flush sends what was put, and returns how many bytes the federate has not read.
	Flush() (backlog int)
	// Credit lets the federate send so many more bytes.
	Credit(bytes int)
	// Silence returns for how long nothing has come, and whether the federate is disconnected.
	Silence() (time.Duration, bool)
	// Close tells the federate that it is out, and why.
	Close(why string)
}

// Calls is a batch of one federate's calls.
type Calls interface {
	// Next returns the next call, which is valid until the one after, or nil.
	Next() *wire.Message
}

// Federate is a [Member] as its front end sees it. Its federation may be another daemon's.
type Federate interface {
	Serve(calls Calls, bytes int)
	Lose(why string)
}

// Member is a joined federate. Its federation's lock guards it.
type Member struct {
	federation *Federation
	handle     uint32
	name       string
	out        Outlet
	touched    bool

	waitingSince time.Time // for a grant; zero when it is not
	blocked      time.Duration
	stopwatch    stopwatch
	behind       time.Duration // the wall clock, at its last grant in a paced federation

	active   time.Time // when it last made a call, or waited for the RTI
	settling time.Time // its last call, while it may yet be presumed ready

	throttle
}

// Serve runs a batch of the federate's calls, which took so many bytes. A
// call's callbacks are put before its reply. Serve must also be called, with no
// calls, when the federate's backlog has fallen.
func (m *Member) Serve(calls Calls, bytes int) {
	f := m.federation
	f.mu.Lock()
	defer f.mu.Unlock()
	defer f.survive()
	if f.ended {
		return
	}
	now := time.Now()
	f.serving = m
	f.core.SetWallClock(now.Sub(f.created))
	for call := calls.Next(); call != nil; call = calls.Next() {
		m.call(call, now)
	}
	m.touch()
	m.owe(bytes, now)
	f.flush()
	f.serving = nil
}

func (m *Member) call(call *wire.Message, now time.Time) {
	f := m.federation
	m.noteCall(now)
	if call.Op == wire.Resign && call.Text != "" { // to the others, one that has failed is lost
		m.lose(fmt.Sprintf("%.1000s", call.Text))
		m.put(&wire.Message{Op: wire.Reply})
		return
	}
	if call.Op == wire.Resign {
		f.noteLeaving(true)
		defer f.noteLeaving(false)
	}
	reply, err := f.core.Call(m.handle, call)
	if err != nil {
		f.distribute(now)
		m.put(Refusal(call, err))
		return
	}
	if call.Op == wire.Advance {
		m.waitingSince = now
	}
	f.distribute(now)
	if call.Op == wire.Resign {
		f.log.Info("federate resigned", "federate", m.name)
		f.remove(m, now)
	}
	if !call.Has(wire.Quiet) {
		m.put(reply)
	}
}

// Refusal returns the answer to a call that failed.
func Refusal(call *wire.Message, err error) *wire.Message {
	e := core.Refusal(err)
	answer := &wire.Message{Op: wire.Exception, Name: string(e.Exception), Text: e.Message}
	if call.Has(wire.Quiet) {
		answer.Op = wire.Refused
	}
	return answer
}

// Lose resigns the federate on its behalf, unless it has resigned.
func (m *Member) Lose(why string) {
	f := m.federation
	f.mu.Lock()
	defer f.mu.Unlock()
	defer f.survive()
	m.lose(why)
	f.flush()
}

func (m *Member) lose(why string) {
	f := m.federation
	if f.ended || f.members[m.handle] == nil {
		return
	}
	if !f.needsAll || !slices.Contains(f.expect, m.name) { // or the embedding program tells of it
		f.log.Warn("federate lost", "federate", m.name, "reason", why)
	}
	f.host.lost.Add(1)
	now := time.Now()
	f.noteLoss(m.name, why, now)
	f.noteLeaving(true)
	f.core.Lose(m.handle, why)
	f.noteLeaving(false)
	f.distribute(now)
	f.remove(m, now)
}

// survive keeps a fault in one federation from ending the others.
func (f *Federation) survive() {
	if fault := recover(); fault != nil {
		f.log.Error("internal fault; please report it", "fault", fault, "stack", string(debug.Stack()))
		f.fail(fmt.Sprint("an internal fault of the RTI ended the federation: ", fault))
	}
}

func (m *Member) put(message *wire.Message) {
	m.out.Put(message)
	m.touch()
}

func (m *Member) touch() {
	if !m.touched {
		m.touched = true
		m.federation.touched = append(m.federation.touched, m)
	}
}

func (m *Member) blockedBy(now time.Time) time.Duration {
	if m.waitingSince.IsZero() {
		return m.blocked
	}
	return m.blocked + now.Sub(m.waitingSince)
}
