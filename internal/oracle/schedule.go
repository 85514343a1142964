package oracle

import (
	"math/rand/v2"
	"slices"
)

// Options choose a kind of schedule.
type Options struct {
	Unit Time // 1 for integer time, or FloatUnit
	// Repeatable keeps to what must give the same results however the
	// federates' steps interleave: all join and declare before the start, and
	// use timestamp order and the plain advance services.
	Repeatable bool
}

type scheduler struct {
	world
	*rand.Rand
	joined int
	steps  []Step
}

// Schedule returns a random run. Times are few and close, so that ties are
// common, and some calls are ones that must be refused. At its end every
// federate has had all its messages, and has resigned.
func Schedule(seed uint64, options Options) []Step {
	s := &scheduler{world: world{unit: options.Unit}, Rand: rand.New(rand.NewPCG(seed, 0)), steps: make([]Step, 0, 256)}
	for range 2 + s.IntN(3) {
		s.join(options.Repeatable)
	}
	var f *federate
	for n := 20 + s.IntN(130); n > 0 && len(s.federates) > 0; n-- {
		if !slices.Contains(s.federates, f) || f.request != "" || s.IntN(3) == 0 {
			f = s.pick()
		}
		if options.Repeatable {
			s.actRepeatably(f)
		} else {
			s.act(f)
		}
	}
	s.finish()
	return s.steps
}

func (s *scheduler) do(f *federate, op Op, t Time) {
	step := Step{Who: f.who, Name: f.name, Op: op, Time: min(t, Final), Topic: s.IntN(Topics)}
	s.call(f, &step, len(s.steps))
	s.steps = append(s.steps, step)
}

func oneOf[T any](s *scheduler, choices ...T) T { return choices[s.IntN(len(choices))] }

// pick favours the federates that are free to act.
func (s *scheduler) pick() *federate {
	f := oneOf(s, s.federates...)
	for tries := 0; f.request != "" && tries < 6; tries++ {
		f = oneOf(s, s.federates...)
	}
	return f
}

func (s *scheduler) lookahead() Time { return oneOf[Time](s, 0, 0, 1, 1, 2, 5, 12) * s.unit }

func (s *scheduler) join(timed bool) {
	f := &federate{who: s.joined}
	for f.name == "" || slices.ContainsFunc(s.federates, func(g *federate) bool { return g.name == f.name }) {
		f.name = oneOf(s, "a", "B", "c", "d10", "d9", "e", "f")
	}
	s.joined++
	s.do(f, Join, 0)
	if timed || s.IntN(5) > 0 {
		s.do(f, EnableConstraint, 0)
	}
	if timed || s.IntN(5) > 0 {
		s.do(f, EnableRegulation, s.lookahead())
	}
	for range s.IntN(5) {
		s.do(f, Subscribe, 0)
	}
}

func (s *scheduler) advance(f *federate, services ...Op) {
	op, t := oneOf(s, services...), f.now+oneOf[Time](s, 0, 1, 1, 1, 2, 3, 8)*s.unit
	switch n := s.IntN(200); {
	case n < 4:
		t = f.now - s.unit
	case n < 16 && (op == NMR || op == NMRA):
		t = Final
	case n == 16 && s.unit == 1:
		t += 1 << 53 // from where a float64 cannot tell neighbours apart
	}
	s.do(f, op, t)
}

func (s *scheduler) sendAt(f *federate) {
	t := f.now
	if f.regulating {
		t = (f.sendsFrom() + s.unit - 1) / s.unit * s.unit
	}
	if t >= Final {
		s.do(f, SendAt, Final) // the times just below it are too fine for a schedule
		return
	}
	s.do(f, SendAt, t+oneOf[Time](s, -1, 0, 0, 0, 0, 0, 1, 1, 2, 6)*s.unit)
}

func (s *scheduler) act(f *federate) {
	switch n := s.IntN(100); {
	case f.now == Final:
		s.do(f, oneOf(s, Resign, Resign, SendAt, TAR, NMRA, DisableConstraint), Final)
	case n < 40:
		s.advance(f, TAR, TARA, NMR, NMRA)
	case n < 68:
		s.sendAt(f)
	case n < 71:
		s.do(f, Send, 0)
	case n < 78:
		s.do(f, oneOf(s, QueryGALT, QueryLITS, QueryLookahead), 0)
	case n < 87:
		s.do(f, oneOf(s, EnableRegulation, ModifyLookahead), s.lookahead()-oneOf(s, 0, 0, 0, 0, 0, s.unit))
	case n < 97:
		s.do(f, oneOf(s, DisableRegulation, EnableConstraint, EnableConstraint, DisableConstraint,
			EnableAsync, DisableAsync, Subscribe, Unsubscribe), 0)
	case n < 98:
		s.do(f, Resign, 0)
	case len(s.federates) < 6:
		s.join(false)
	}
}

func (s *scheduler) actRepeatably(f *federate) {
	switch n := s.IntN(100); {
	case f.request != "":
	case f.now == Final || n == 0:
		s.do(f, Resign, 0)
	case n < 60:
		s.advance(f, TAR, NMR)
	case n < 95:
		s.sendAt(f)
	default:
		s.do(f, ModifyLookahead, s.lookahead())
	}
}

// finish has each federate run to the final time. If ever all of them waited,
// the schedule would end with some still joined, which [Audit] reports.
func (s *scheduler) finish() {
	for {
		i := slices.IndexFunc(s.federates, func(f *federate) bool { return f.request == "" && !f.wantsConstraint })
		if i < 0 {
			return
		}
		if f := s.federates[i]; f.now == Final && f.closed && len(f.held) == 0 {
			s.do(f, Resign, 0)
		} else {
			s.do(f, oneOf(s, TAR, NMR), Final)
		}
	}
}
