package federates

import (
	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
)

// lockstep: at time t each federate updates its object at t+1, and advances to
// t+1. All subscribe to all. A unit is a step.
type lockstep struct{ *member }

func newLockstep(job crew.Job) (crew.Player, error) {
	m, others := solo(job), int64(job.Processes-1)
	m.due = func(n int64) load.Arrival {
		return load.Arrival{Sender: load.Nth(int(n%others), m.index), Number: n/others + 1, Time: n/others + 1}
	}
	m.manageTime(1)
	m.publishBodies()
	m.subscribeToBodies()
	m.registerBody()
	return lockstep{m}, m.start()
}

func (m lockstep) Play(steps int) (int, error) {
	for i := 0; i < steps && m.err == nil; i++ {
		t := m.now + 1
		m.noteSent(m.UpdateAttributeValuesAt(m.ctx, m.object, m.update(t), nil, t))
		m.answered(m.TimeAdvanceRequest(m.ctx, t))
		m.expect(t, t*int64(m.federates-1))
	}
	return crew.Once(m.index, steps), m.err
}

// ring: all wait in nextMessageRequest to a far time, and one token goes round.
// A unit is a lap.
type ring struct {
	*member
	laps int64
}

func newRing(job crew.Job) (crew.Player, error) {
	m := &ring{member: solo(job)}
	m.due = func(lap int64) load.Arrival {
		t := load.RingDelay * (lap*int64(m.federates) + int64(m.index) + 1)
		return load.Arrival{Sender: m.neighbour(-1), Number: t, Time: t}
	}
	m.manageTime(1)
	m.tune((job.Index + job.Processes - 1) % job.Processes)
	if err := m.start(); err != nil {
		return nil, err
	}
	m.answers = 0
	if m.index == m.federates-1 {
		m.pass()
	}
	m.wait()
	return m, m.err
}

func (m *ring) pass() {
	t := m.now + load.RingDelay
	m.noteSent(m.SendInteractionAt(m.ctx, m.channel, m.interaction(t), nil, t))
}

func (m *ring) wait() { m.note(m.NextMessageRequest(m.ctx, ambassador.Final[int64]()/2)) }

func (m *ring) Play(laps int) (int, error) {
	for i := 0; i < laps && m.err == nil; i++ {
		m.laps++
		m.await(&m.answers, m.laps)
		m.expect(m.due(m.laps-1).Time, m.laps)
		m.pass()
		m.wait()
	}
	return laps, m.err
}

// sparse: each asks for every whole time, and at every hundredth sends its
// neighbour an interaction. A unit is a hundred grants.
type sparse struct{ *member }

func newSparse(job crew.Job) (crew.Player, error) {
	m := solo(job)
	m.due = func(n int64) load.Arrival {
		t := (n + 1) * load.SparseLookahead
		return load.Arrival{Sender: m.neighbour(-1), Number: t, Time: t}
	}
	m.manageTime(load.SparseLookahead)
	m.tune((job.Index + job.Processes - 1) % job.Processes)
	return sparse{m}, m.start()
}

func (m sparse) Play(hundreds int) (int, error) {
	grants := hundreds * load.SparseLookahead
	for i := 0; i < grants && m.err == nil; i++ {
		if t := m.now + load.SparseLookahead; t%load.SparseLookahead == 0 {
			m.noteSent(m.SendInteractionAt(m.ctx, m.channel, m.interaction(t), nil, t))
		}
		t := m.now + 1
		m.answered(m.NextMessageRequest(m.ctx, t))
		m.expect(t, t/load.SparseLookahead)
	}
	return grants, m.err
}
