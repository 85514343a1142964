package federates

import (
	"context"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/omt"
)

// turns is the ring on a shared event queue, with no lookahead, and through the
// mailbox. A unit is a lap.
type turns struct {
	ctx              context.Context
	mailbox          *ambassador.Mailbox[int64]
	index, federates int
	laps             int64
	payload          load.Payload
	channel          string
}

func newTurns(job crew.Job) (crew.Player, error) {
	m, err := module(job.Processes)
	if err != nil {
		return nil, err
	}
	p := &turns{ctx: interruptible(), index: job.Index, federates: job.Processes, channel: channelName(job.Index)}
	p.mailbox, err = ambassador.Join(p.ctx, ambassador.Config[int64]{
		RTI: job.Address, Federation: job.Federation, Name: federateName(job.Index), FOM: []*omt.Module{m}, Turns: true,
		Publish: []string{p.channel}, Subscribe: []string{channelName(p.previous())}, Federates: job.Processes,
	})
	if err == nil && p.index == p.federates-1 {
		err = p.pass(0)
	}
	return p, err
}

func (p *turns) previous() int { return (p.index + p.federates - 1) % p.federates }

func (p *turns) pass(now int64) error {
	t := now + load.RingDelay
	return p.mailbox.SendAt(p.ctx, p.channel, ambassador.Fields{{Name: "data", Data: p.payload.Set(p.index, t)}}, t)
}

// Play ends with every federate at the time of the last hop, so that none is left
// with the turn while others wait for it.
func (p *turns) Play(laps int) (int, error) {
	for range laps {
		due := load.RingDelay * (p.laps*int64(p.federates) + int64(p.index) + 1)
		p.laps++
		now, messages, err := p.mailbox.Next(p.ctx, ambassador.Final[int64]())
		if err == nil && len(messages) != 1 {
			err = fmt.Errorf("%d messages at time %d, want one", len(messages), now)
		}
		if err == nil {
			err = load.Arrival{Sender: p.previous(), Number: due, Time: due}.Check(messages[0].Fields[0].Data, now)
		}
		if err == nil {
			err = p.pass(now)
		}
		if err != nil {
			return 0, err
		}
	}
	if _, _, err := p.mailbox.Advance(p.ctx, load.RingDelay*p.laps*int64(p.federates)); err != nil {
		return 0, err
	}
	return laps, p.mailbox.Sync(p.ctx, "round")
}

func (p *turns) Finish() error { return p.mailbox.Resign(p.ctx) }
