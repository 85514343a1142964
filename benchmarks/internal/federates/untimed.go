package federates

import (
	"fmt"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
)

// stream: the first federate sends receive-order updates as fast as it can to
// the second. A unit is an update.
type stream struct {
	*member
	total int64
}

func newStream(job crew.Job) (crew.Player, error) {
	m := solo(job)
	m.due = func(n int64) load.Arrival { return load.Arrival{Number: n} }
	if job.Index == 0 {
		m.publishBodies()
		m.registerBody()
	} else {
		m.subscribeToBodies()
	}
	return &stream{member: m}, m.start()
}

func (m *stream) Play(updates int) (int, error) {
	first := m.total
	m.total += int64(updates)
	if m.index == 0 {
		for n := first; n < m.total && m.err == nil; n++ {
			m.note(m.UpdateAttributeValues(m.ctx, m.object, m.update(n), nil))
		}
		return 0, m.err
	}
	m.await(&m.arrived, m.total)
	m.expect(0, m.total)
	return updates, m.err
}

// pingpong: two federates bounce a receive-order interaction. A unit is a round trip.
type pingpong struct {
	*member
	trips int64
}

func newPingpong(job crew.Job) (crew.Player, error) {
	m := solo(job)
	m.due = func(n int64) load.Arrival { return load.Arrival{Sender: 1 - m.index, Number: n} }
	m.tune(1 - job.Index)
	return &pingpong{member: m}, m.start()
}

func (m *pingpong) Play(trips int) (int, error) {
	for i := 0; i < trips && m.err == nil; i++ {
		m.await(&m.arrived, m.trips+int64(m.index)) // the second federate only answers
		m.note(m.SendInteraction(m.ctx, m.channel, m.interaction(m.trips), nil))
		m.trips++
	}
	m.await(&m.arrived, m.trips)
	m.expect(0, m.trips)
	return crew.Once(m.index, trips), m.err
}

// objects: the first federate registers objects in a tight loop, and the second
// discovers them. A unit is an object.
type objects struct {
	*member
	total int64
}

func newObjects(job crew.Job) (crew.Player, error) {
	m := solo(job)
	if job.Index == 0 {
		m.publishBodies()
	} else {
		m.subscribeToBodies()
	}
	return &objects{member: m}, m.start()
}

func (m *objects) Play(n int) (int, error) {
	if m.index == 0 {
		for range n {
			m.registerBody()
		}
		return 0, m.err
	}
	m.total += int64(n)
	if m.await(&m.discovered, m.total); m.discovered != m.total {
		m.note(fmt.Errorf("discovered %d objects, want %d", m.discovered, m.total))
	}
	return n, m.err
}
