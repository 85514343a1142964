package ambassador

import (
	"context"
	"errors"
	"time"

	"github.com/tactus-rti/tactus/timemgmt"
)

// Now returns the federate's logical time.
func (m *Mailbox[T]) Now() T { return m.federate.QueryLogicalTime() }

// Until returns the end of the run, or [Final] if it has none.
func (m *Mailbox[T]) Until() T { return m.until }

// Done reports whether the run is over for this federate: it has had everything
// up to [Mailbox.Until], or no message can ever come.
func (m *Mailbox[T]) Done() bool {
	clock := m.federate.clock()
	now := fromBits[T](clock.Now())
	return now > m.until || now == m.until && (clock.Closed() || now == Final[T]())
}

// Next is nextEventRequest. It waits until the federate may advance to the next
// timestamped message, or to t if that is earlier, and returns the time granted
// and the messages due. Give it the time of the model's own next event, or
// [Final] if it has none. It never advances past [Mailbox.Until].
//
// It fails with [ErrLogicalTimeAlreadyPassed] or [ErrInvalidLogicalTime]. If ctx
// ends first, the request stands, and the same call takes up the wait again.
func (m *Mailbox[T]) Next(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.NextMessageRequest, timemgmt.NextMessageRequest, t)
}

// Advance is timeAdvanceRequest. It is like Next, but goes all the way to t, and
// returns all messages up to then, in order.
func (m *Mailbox[T]) Advance(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.TimeAdvanceRequest, timemgmt.TimeAdvanceRequest, t)
}

// NextAvailable is like Next, but leaves the granted instant open: more messages
// with that timestamp may come, and with zero lookahead the federate may send at
// it. The order of such messages can differ from run to run.
func (m *Mailbox[T]) NextAvailable(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.NextMessageRequestAvailable, timemgmt.NextMessageRequest, t)
}

// AdvanceAvailable is to Advance as NextAvailable is to Next.
func (m *Mailbox[T]) AdvanceAvailable(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.TimeAdvanceRequestAvailable, timemgmt.TimeAdvanceRequest, t)
}

func (m *Mailbox[T]) advance(ctx context.Context, service, plain timemgmt.Service, t T) (T, []Message[T], error) {
	clock := m.federate.clock()
	now := fromBits[T](clock.Now())
	if t > m.until {
		if t = max(m.until, now); t == now {
			service = plain // to go beyond the last instant is to close it
		}
	}
	var err error
	if pending, to := clock.Request(); pending != service || to != toBits(t) {
		err = m.federate.s.advance(ctx, service, toBits(t))
	}
	if err := m.answered(ctx, err); err != nil {
		return now, nil, err
	}
	return m.Now(), m.collect(), nil
}

// Poll returns the messages that have come in receive order, without advancing.
// If there are none, it waits up to the given time for one.
func (m *Mailbox[T]) Poll(ctx context.Context, wait time.Duration) ([]Message[T], error) {
	err := m.federate.EvokeArrived(ctx)
	if err == nil && len(m.messages) == 0 && wait > 0 {
		limited, cancel := context.WithTimeout(ctx, wait)
		defer cancel()
		err = m.evokeUntil(limited, func() bool { return len(m.messages) > 0 })
		if errors.Is(err, context.DeadlineExceeded) {
			err = ctx.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return m.collect(), nil
}

func (m *Mailbox[T]) collect() []Message[T] {
	messages := m.messages
	m.messages = nil
	return messages
}

// pointState is how far the federate is with one synchronization point.
type pointState uint8

const (
	announced pointState = iota + 1
	achieved
)

// Sync waits until every federate has reached the synchronization point with
// this label. A label can be used again afterwards. If ctx ends first, the same
// call takes up the wait again.
func (m *Mailbox[T]) Sync(ctx context.Context, label string) error {
	f := m.federate
	if m.points[label] == 0 {
		// If another has registered it first, this fails harmlessly. Either way
		// the announcement arrives before the reply.
		if err := f.RegisterFederationSynchronizationPoint(ctx, label, nil); err != nil {
			return err
		}
		if err := f.EvokeArrived(ctx); err != nil {
			return err
		}
	}
	if m.points[label] != achieved {
		if err := f.SynchronizationPointAchieved(ctx, label, true); err != nil {
			return err
		}
		m.points[label] = achieved
	}
	return m.evokeUntil(ctx, func() bool { return m.points[label] != achieved })
}
