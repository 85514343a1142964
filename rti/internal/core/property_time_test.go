package core_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/tactus-rti/tactus/internal/oracle"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

var schedules = flag.Uint64("schedules", 2000, "how many random schedules to run against the oracle")

// TestTimeAgainstOracle gives a quarter of the schedules to each time type,
// with the horizon and without.
func TestTimeAgainstOracle(t *testing.T) {
	module, err := omt.Parse("topics.xml", []byte(oracle.FOM))
	if err != nil {
		t.Fatal(err)
	}
	model, err := omt.Merge(module)
	if err != nil {
		t.Fatal(err)
	}
	for i := range uint64(4) {
		kind, horizon := timemgmt.Kind(i%2), i >= 2
		t.Run(fmt.Sprintf("%v/horizon=%t", kind, horizon), func(t *testing.T) {
			t.Parallel()
			unit, selfGrants := oracle.Unit[float64](), 0
			if kind == timemgmt.Integer64 {
				unit = oracle.Unit[int64]()
			}
			for seed := i; seed < *schedules; seed += 4 {
				want := oracle.Schedule(seed, oracle.Options{Unit: unit})
				p := schedulePlayer{x: core.New(core.Config{Model: model, Time: kind}), kind: kind, fastPath: horizon}
				got := p.play(want)
				if err := errors.Join(oracle.Audit(got), oracle.Compare(want, got)); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				selfGrants += p.selfGrants
			}
			if (selfGrants > 0) != horizon {
				t.Errorf("federates granted %d of their own requests", selfGrants)
			}
		})
	}
}

// schedulePlayer makes a schedule's calls. On the fast path its federates
// grant themselves whatever their horizons allow.
type schedulePlayer struct {
	x          *core.Federation
	kind       timemgmt.Kind
	fastPath   bool
	horizons   []uint64 // by federate; a handle is its number plus one
	selfGrants int
	events     []oracle.Event
}

func (p *schedulePlayer) play(schedule []oracle.Step) []oracle.Step {
	steps := slices.Clone(schedule)
	for i := range steps {
		s := &steps[i]
		s.Answer = oracle.Answer{}
		if reply, err := p.step(s, i); err != nil {
			s.Answer.Exception = string(core.Refusal(err).Exception)
		} else if reply.Has(wire.Timed) {
			s.Answer = oracle.Answer{Defined: true, Time: p.ticks(reply.Time)}
		}
		p.collect()
		slices.SortStableFunc(p.events, func(a, b oracle.Event) int { return cmp.Compare(a.To, b.To) })
		s.Events, p.events = p.events, nil
	}
	return steps
}

var scheduleCalls = map[oracle.Op]wire.Message{
	oracle.Resign:            {Op: wire.Resign},
	oracle.Subscribe:         {Op: wire.SubscribeInteraction},
	oracle.Unsubscribe:       {Op: wire.UnsubscribeInteraction},
	oracle.Send:              {Op: wire.Send},
	oracle.SendAt:            {Op: wire.Send, Flags: wire.Timed},
	oracle.TAR:               {Op: wire.Advance, Code: uint32(timemgmt.TimeAdvanceRequest)},
	oracle.TARA:              {Op: wire.Advance, Code: uint32(timemgmt.TimeAdvanceRequestAvailable)},
	oracle.NMR:               {Op: wire.Advance, Code: uint32(timemgmt.NextMessageRequest)},
	oracle.NMRA:              {Op: wire.Advance, Code: uint32(timemgmt.NextMessageRequestAvailable)},
	oracle.EnableRegulation:  {Op: wire.EnableRegulation},
	oracle.DisableRegulation: {Op: wire.DisableRegulation},
	oracle.ModifyLookahead:   {Op: wire.ModifyLookahead},
	oracle.EnableConstraint:  {Op: wire.EnableConstraint},
	oracle.DisableConstraint: {Op: wire.DisableConstraint},
	oracle.EnableAsync:       {Op: wire.EnableAsynchronous},
	oracle.DisableAsync:      {Op: wire.DisableAsynchronous},
	oracle.QueryGALT:         {Op: wire.QueryGALT},
	oracle.QueryLITS:         {Op: wire.QueryLITS},
	oracle.QueryLookahead:    {Op: wire.QueryLookahead},
}

func (p *schedulePlayer) step(s *oracle.Step, index int) (reply *wire.Message, err error) {
	handle := uint32(s.Who + 1)
	if s.Op == oracle.Join {
		p.horizons = append(p.horizons, 0)
		_, _, err = p.x.Join(core.Applicant{Name: s.Name, FastPath: p.fastPath})
		for topic := 0; topic < oracle.Topics && err == nil; topic++ {
			reply, err = p.x.Call(handle, &wire.Message{Op: wire.PublishInteraction, Class: p.class(topic)})
		}
		return reply, err
	}
	call := scheduleCalls[s.Op]
	call.Class, call.Time, call.Limit, call.Tag = p.class(s.Topic), p.bits(s.Time), p.bits(s.Time), []byte(strconv.Itoa(index))
	selfGrant := s.Op.Advances() && call.Time < p.horizons[s.Who]
	if selfGrant {
		call.Op, call.Flags = wire.Progress, wire.Yes.If(s.Op.Plain())
	}
	switch reply, err = p.x.Call(handle, &call); {
	case err == nil && selfGrant:
		p.selfGrants++
		p.events = append(p.events, oracle.Event{To: s.Who, Kind: oracle.Grant, Time: s.Time})
	case err == nil && s.Op.Advances():
		p.horizons[s.Who] = 0
	}
	return reply, err
}

var scheduleCallbacks = map[wire.Op]oracle.Kind{
	wire.Receive: oracle.Unordered, wire.Grant: oracle.Grant,
	wire.RegulationEnabled: oracle.Regulating, wire.ConstraintEnabled: oracle.Constrained,
}

// collect takes the callbacks, and answers recalls.
func (p *schedulePlayer) collect() {
	var recalled []uint32
	for _, o := range p.x.Outputs() {
		m, who := &o.Message, int(o.To-1)
		e := oracle.Event{To: who, Kind: scheduleCallbacks[m.Op], Time: p.ticks(m.Time)}
		switch m.Op {
		case wire.Recall:
			p.horizons[who], recalled = 0, append(recalled, o.To)
		case wire.Grant:
			p.horizons[who] = m.Limit
		case wire.Receive:
			e.Message, _ = strconv.Atoi(string(m.Tag))
			if m.Has(wire.ReceivedTimestampOrder) {
				e.Kind = oracle.Ordered
			}
		}
		if e.Kind != "" {
			p.events = append(p.events, e)
		}
	}
	for _, handle := range recalled {
		if _, err := p.x.Call(handle, &wire.Message{Op: wire.Surrender}); err == nil {
			p.collect()
		}
	}
}

func (p *schedulePlayer) class(topic int) uint32 {
	class, _ := p.x.Model().InteractionClass([]string{"T0", "T1"}[topic])
	return uint32(class.Handle)
}

func (p *schedulePlayer) bits(t oracle.Time) uint64 {
	if p.kind == timemgmt.Integer64 {
		return uint64(oracle.Real[int64](t))
	}
	return uint64(timemgmt.FromFloat(oracle.Real[float64](t)))
}

func (p *schedulePlayer) ticks(bits uint64) oracle.Time {
	if p.kind == timemgmt.Integer64 {
		return oracle.Ticks(int64(bits))
	}
	return oracle.Ticks(timemgmt.Time(bits).Float())
}
