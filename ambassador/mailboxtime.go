package ambassador

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Now returns the federate's logical time.
func (m *Mailbox[T]) Now() T {
	if m.standing.restored {
		return timemgmt.ValueOf[T](m.standing.from)
	}
	return m.federate.QueryLogicalTime()
}

// Until returns the end of the run, or [Final] if it has none. Any federate, and rtid
// stop, can bring it forward.
func (m *Mailbox[T]) Until() T { return m.until }

// Done reports whether the run is over for this federate: it has had everything
// up to [Mailbox.Until], or no message can ever come.
func (m *Mailbox[T]) Done() bool {
	if m.standing.restored {
		return false
	}
	if m.endsByTurns() || m.timeless && m.stopped {
		return m.last || m.timeless
	}
	clock := m.federate.clock()
	now := timemgmt.ValueOf[T](clock.Now())
	return now > m.until || now == m.until && (clock.Closed() || m.turns || now == Final[T]())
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
//
// A federate that is already at [Mailbox.Until] closes that instant instead, as
// Next would: it gets the rest of its messages, is Done, and can send there no more.
func (m *Mailbox[T]) NextAvailable(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.NextMessageRequestAvailable, timemgmt.NextMessageRequest, t)
}

// AdvanceAvailable is to Advance as NextAvailable is to Next.
func (m *Mailbox[T]) AdvanceAvailable(ctx context.Context, t T) (T, []Message[T], error) {
	return m.advance(ctx, timemgmt.TimeAdvanceRequestAvailable, timemgmt.TimeAdvanceRequest, t)
}

// request is an advance as the federate asked for it.
type request struct {
	service timemgmt.Service
	t       timemgmt.Time
	end     timemgmt.Time // of the run, at that moment
	from    timemgmt.Time
	// restored hides a grant that came before the save, until the model has asked again.
	restored bool
}

// repeats reports whether r is the standing request again. A run may resume with another
// end, and a model that asks for the end must still find its request.
func (r request) repeats(standing request) bool {
	end := min(r.end, standing.end)
	return r.service == standing.service && min(r.t, end) == min(standing.t, end)
}

func (m *Mailbox[T]) advance(ctx context.Context, service, plain timemgmt.Service, t T) (T, []Message[T], error) {
	now := m.federate.QueryLogicalTime()
	// A request that stands is not made again, even if Poll or Sync has since
	// met its grant: the federate would pass that time without seeing it.
	if asked := (request{service, toBits(t), toBits(m.until), toBits(now), false}); !asked.repeats(m.standing) {
		if t >= m.until && !m.endsByTurns() {
			if t = max(m.until, now); t == now {
				service = plain // or a federate that waits for Done would never see it
			}
		}
		if err := m.federate.s.advance(ctx, service, requested(t)); err != nil {
			return now, nil, err
		}
		m.standing, m.granted = asked, false
	}
	if err := m.evokeUntil(ctx, func() bool { return m.granted }); err != nil {
		return now, nil, err
	}
	end := m.standing.end
	m.standing = request{}
	if now = m.Now(); toBits(now) == end && now < min(t, m.until) && !m.woken(plain) {
		return m.advance(ctx, service, plain, t) // it was cut short by an end that has since moved
	}
	return now, m.collect(), nil
}

// woken reports whether a message accounts for a grant that comes before the time asked for.
func (m *Mailbox[T]) woken(plain timemgmt.Service) bool {
	return plain == timemgmt.NextMessageRequest &&
		slices.ContainsFunc(m.messages, func(message Message[T]) bool { return message.Order == omt.Timestamp || message.Kind == Scheduled })
}

// Poll returns the messages that have come in receive order, without advancing.
// If there are none, it waits up to the given time for one. While a request to
// advance stands, it also returns the timestamped messages that are due.
func (m *Mailbox[T]) Poll(ctx context.Context, wait time.Duration) ([]Message[T], error) {
	err := m.evokeArrived(ctx)
	if err == nil && len(m.messages) == 0 && wait > 0 {
		limited, cancel := context.WithTimeout(ctx, wait)
		defer cancel()
		err = m.evokeUntil(limited, func() bool { return len(m.messages) > 0 || m.stopped })
		if errors.Is(err, context.DeadlineExceeded) {
			err = m.evokeArrived(ctx) // a save may have begun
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

// Sync waits until every federate has reached the synchronization point with
// this label. A label can be used again afterwards. If ctx ends first, the same
// call takes up the wait again.
func (m *Mailbox[T]) Sync(ctx context.Context, label string) error {
	if _, waiting := m.achieved[label]; !waiting {
		if err := m.achieve(ctx, label); err != nil {
			return err
		}
		m.achieved[label] = false
	}
	if err := m.evokeUntil(ctx, func() bool { return m.achieved[label] }); err != nil {
		return err
	}
	delete(m.achieved, label)
	return nil
}

// achieve fails only if the point has not been achieved, so it can be repeated.
func (m *Mailbox[T]) achieve(ctx context.Context, label string) error {
	f := m.federate
	if !m.announced[label] {
		// If another has registered it first, this fails harmlessly. Either way
		// the announcement arrives before the reply.
		if err := f.RegisterFederationSynchronizationPoint(ctx, label, nil); err != nil {
			return err
		}
		if err := m.evokeArrived(ctx); err != nil {
			return err
		}
	}
	if !m.announced[label] {
		return ErrSynchronizationPointLabelNotAnnounced.with("%q is in use among federates that do not include %s", label, m.Name())
	}
	return f.s.tell(ctx, &wire.Message{Op: wire.AchieveSyncPoint, Name: label, Flags: wire.Yes | wire.All})
}

func (m *Mailbox[T]) synchronized(label string, _ []FederateHandle) {
	delete(m.announced, label)
	if _, waiting := m.achieved[label]; waiting {
		m.achieved[label] = true
	}
}
