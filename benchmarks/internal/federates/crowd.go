package federates

import (
	"errors"
	"slices"
	"sync"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
)

const crowdNeighbours = 3

// crowd: many federates in lockstep, each on a goroutine of its own and each
// subscribed to three others. A unit is a step, and the rate counts grants.
type crowd []*member

func newCrowd(job crew.Job) (crew.Player, error) {
	ctx := interruptible()
	conn, err := connect(ctx, job, job.Size)
	if err != nil {
		return nil, err
	}
	var c crowd
	for index := job.Index; index < job.Size; index += job.Processes {
		m := join(ctx, conn, job.Federation, index, job.Size)
		var heard []int
		for i := range crowdNeighbours {
			heard = append(heard, m.neighbour(i+1))
		}
		slices.Sort(heard)
		m.due = func(n int64) load.Arrival {
			t := n/crowdNeighbours + 1
			return load.Arrival{Sender: heard[n%crowdNeighbours], Number: t, Time: t}
		}
		m.manageTime(1)
		if m.tune(heard...); m.err != nil {
			return nil, m.err
		}
		c = append(c, m)
	}
	return c, c.each((*member).start)
}

func (c crowd) each(do func(*member) error) error {
	var running sync.WaitGroup
	errs := make([]error, len(c))
	for i, m := range c {
		running.Go(func() { errs[i] = do(m) })
	}
	running.Wait()
	return errors.Join(errs...)
}

func (c crowd) Play(steps int) (int, error) {
	return steps * len(c), c.each(func(m *member) error {
		for i := 0; i < steps && m.err == nil; i++ {
			t := m.now + 1
			m.noteSent(m.SendInteractionAt(m.ctx, m.channel, m.interaction(t), nil, t))
			m.answered(m.TimeAdvanceRequest(m.ctx, t))
			m.expect(t, t*crowdNeighbours)
		}
		if m.err != nil {
			_ = m.Finish() // or the others would wait for it
		}
		return m.err
	})
}

func (c crowd) Finish() error { return c.each((*member).Finish) }
