package federates

import (
	"context"
	"errors"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/omt"
)

// phold is a logical process of PHOLD on the mailbox, written as a discrete-event
// model usually is: a nextMessageRequest for each event. A unit is one of
// logical time, and the rate counts events.
type phold struct {
	ctx      context.Context
	mailbox  *ambassador.Mailbox[float64]
	index    int
	model    *load.Phold
	channels []string // by receiver
	payload  load.Payload
}

func newPhold(job crew.Job) (crew.Player, error) {
	p := &phold{ctx: interruptible(), index: job.Index, model: load.NewPhold(job.Index, job.Processes)}
	for i := range job.Processes {
		p.channels = append(p.channels, channelName(i))
	}
	m, err := module(job.Processes)
	if err != nil {
		return nil, err
	}
	p.mailbox, err = ambassador.Join(p.ctx, ambassador.Config[float64]{
		RTI: job.Address, Federation: job.Federation, Name: federateName(job.Index), FOM: []*omt.Module{m},
		Lookahead: load.PholdLookahead, Publish: p.channels, Subscribe: p.channels[job.Index:][:1], Federates: job.Processes,
	})
	return p, err
}

func (p *phold) Play(units int) (events int, err error) {
	for now, end := p.mailbox.Now(), p.mailbox.Now()+float64(units); now < end; {
		var messages []ambassador.Message[float64]
		if now, messages, err = p.mailbox.Next(p.ctx, min(p.model.Next(), end)); err != nil {
			return 0, err
		}
		for _, m := range messages {
			if m.Time != now {
				return 0, errors.New("a message came with a grant for another time")
			}
			p.model.Schedule(load.Event{Time: m.Time, Seed: load.Number(m.Fields[0].Data)})
		}
		n, err := p.model.Run(now, p.send)
		if events += n; err != nil {
			return 0, err
		}
	}
	return events, nil
}

func (p *phold) send(e load.Event) error {
	return p.mailbox.SendAt(p.ctx, p.channels[e.At], struct{ Data omt.Raw }{p.payload.Set(p.index, e.Seed)}, e.Time)
}

func (p *phold) Finish() error {
	return errors.Join(p.model.Verify(p.mailbox.Now()), p.mailbox.Resign(p.ctx))
}
