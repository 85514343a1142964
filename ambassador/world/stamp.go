package world

import (
	"cmp"
	"math"

	"github.com/tactus-rti/tactus/ambassador"
)

// instant is a logical time of either type, in a form that keeps its order.
type instant uint64

const (
	beforeTime instant = iota + 1 // of what is sent with no timestamp
	timeZero
)

func toInstant[T ambassador.Time](t T) instant {
	if f, ok := any(t).(float64); ok {
		return timeZero + instant(math.Float64bits(math.Abs(f))) // Abs, for minus zero
	}
	return timeZero + instant(t)
}

func fromInstant[T ambassador.Time](at instant) (t T) {
	if _, ok := any(t).(float64); ok {
		return T(math.Float64frombits(uint64(at - timeZero)))
	}
	return T(at - timeZero)
}

// stamp ranks a write among those to one entity. The zero stamp is no write, and
// ranks before all.
type stamp struct {
	time   instant
	round  uint64 // rises when a write answers another federate's of the same time
	writer string
	serial uint64 // orders one writer's writes within a round
}

func (s stamp) exists() bool { return s.time != 0 }

func (s stamp) before(t stamp) bool {
	return cmp.Or(cmp.Compare(s.time, t.time), cmp.Compare(s.round, t.round),
		cmp.Compare(s.writer, t.writer), cmp.Compare(s.serial, t.serial)) < 0
}

func later(s, t stamp) stamp {
	if s.before(t) {
		return t
	}
	return s
}

// next returns a stamp that beats s, for a write at t or as soon after as can be.
func (s stamp) next(t instant, writer string) stamp {
	switch {
	case t > s.time:
		return stamp{t, 0, writer, 0}
	case writer == s.writer: // writing twice gives no edge over a concurrent writer
		return stamp{s.time, s.round, writer, s.serial + 1}
	}
	return stamp{s.time, s.round + 1, writer, 0}
}
