package ambassador_test

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
)

type floatConfig = ambassador.Config[float64]

// box is a mailbox on a stage.
type box[T ambassador.Time] struct {
	*ambassador.Mailbox[T]
	s *stage
}

// staged fills in where a federate joins.
func staged[T ambassador.Time](s *stage, config ambassador.Config[T]) ambassador.Config[T] {
	config.RTI, config.Federation, config.FOM = cmp.Or(config.RTI, s.server.URL()), "depot", s.fom
	return config
}

func openBox[T ambassador.Time](s *stage, config ambassador.Config[T]) box[T] {
	s.Helper()
	m, err := ambassador.Join(s.ctx, staged(s, config))
	s.ok(err)
	s.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
		defer cancel()
		_ = m.Resign(ctx) // the test may have done so
	})
	return box[T]{m, s}
}

// untimed opens a mailbox that takes no part in time management.
func (s *stage) untimed(config floatConfig) box[float64] {
	s.Helper()
	config.Unregulated, config.Unconstrained = true, true
	return openBox(s, config)
}

// step makes an advance, and checks its grant and its messages.
func (b box[T]) step(advance func(context.Context, T) (T, []ambassador.Message[T], error), to, granted T, want ...string) {
	b.s.Helper()
	now, messages, err := advance(b.s.ctx, to)
	b.s.ok(err)
	b.s.equal(b.lines(messages), want)
	b.s.equal([]T{now, b.Now()}, []T{granted, granted})
}

// take polls until at least n messages have come.
func (b box[T]) take(n int) (all []ambassador.Message[T]) {
	b.s.Helper()
	for len(all) < n {
		messages, err := b.Poll(b.s.ctx, time.Hour)
		b.s.ok(err)
		all = append(all, messages...)
	}
	return all
}

func (b box[T]) gets(want ...string) {
	b.s.Helper()
	b.s.equal(b.lines(b.take(len(want))), want)
}

// settle returns when the RTI has all that was sent, and the mailbox all that
// the RTI had for it: the link keeps the reply in order with both.
func (b box[T]) settle() {
	b.s.Helper()
	_, _, err := b.Federate().QueryGALT(b.s.ctx)
	b.s.ok(err)
}

// lines gives each message as "kind Class object from=sender t=time name=value".
func (b box[T]) lines(messages []ambassador.Message[T]) (lines []string) {
	b.s.Helper()
	for _, m := range messages {
		line := m.Kind.String()
		add := func(present bool, format string, args ...any) {
			if present {
				line += " " + fmt.Sprintf(format, args...)
			}
		}
		add(m.Class != "", "%s", m.Class)
		add(m.Object != "", "%s", m.Object)
		add(m.From != "", "from=%s", m.From)
		add(m.Timestamped, "t=%v", m.Time)
		add(len(m.Tag) > 0, "tag=%s", m.Tag)
		var values ambassador.Values
		if m.Kind != ambassador.Provide && m.Kind < ambassador.Acquired {
			b.s.ok(m.Decode(&values))
		}
		for _, f := range m.Fields {
			add(values == nil, "%s", f.Name)
			add(values != nil, "%s=%v", f.Name, values[f.Name])
		}
		lines = append(lines, line)
	}
	return lines
}

func advanceErr[T ambassador.Time](_ T, _ []ambassador.Message[T], err error) error { return err }

var noteClass, truckClass = []string{"Note"}, []string{"Truck"}

// numbered returns the values of a Note.
func numbered(n int) ambassador.Values { return ambassador.Values{"n": n} }
