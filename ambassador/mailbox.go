package ambassador

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Mailbox is a federate that needs no goroutines, callbacks or handles. What
// arrives is kept until [Mailbox.Next], [Mailbox.Advance] or [Mailbox.Poll]
// returns it. A Mailbox is not safe for concurrent use.
//
// A class is named by its full path, with or without the root, or by its last
// part where that is unique. A name that fits no class or member, or more than
// one, fails with [ErrNameNotFound].
type Mailbox[T Time] struct {
	conn     *Conn
	federate *Federate[T]
	seed     int64
	step     *timemgmt.Step // nil if it has none
	course[T]
	agenda agenda[T]

	holdings[T]
	saver   saver[T]
	answer  bool // a time mode or the start has come
	encoder encoder
}

// holdings are what a mailbox knows, and what it waits for. A restore replaces them.
type holdings[T Time] struct {
	objects    map[ObjectHandle]*Object
	own, named map[string]*Object // those that it has registered, and the others
	graves     []grave[T]
	regions    map[string]region
	scoped     bool // it has subscribed in a region
	lastSent   Retraction

	messages            []Message[T] // not yet returned
	standing            request      // the advance whose grant has not been returned, if any
	granted, phaseEnded bool

	// The synchronization points that have been announced, and those that Sync
	// has achieved and not yet returned from: true once everyone has.
	announced, achieved map[string]bool
}

func newHoldings[T Time]() holdings[T] {
	return holdings[T]{
		objects: map[ObjectHandle]*Object{}, own: map[string]*Object{}, named: map[string]*Object{}, regions: map[string]region{},
		announced: map[string]bool{}, achieved: map[string]bool{},
	}
}

// Join connects, joins a federation, sets the time modes, declares, and waits
// for the common start. A regulating federate that joins late starts at the
// federation's present time, not at zero. Call [Mailbox.Resign] when done.
func Join[T Time](ctx context.Context, config Config[T]) (*Mailbox[T], error) {
	config, err := config.resolved()
	if err != nil {
		return nil, err
	}
	m := &Mailbox[T]{
		course: course[T]{until: *config.Until, ownEnd: *config.Until, stopTime: Final[T](), timeless: config.Unregulated && config.Unconstrained, paused: config.Paused},
		seed:   config.Seed, holdings: newHoldings[T](), saver: saver[T]{state: config.State},
	}
	if m.step, err = parseStep[T](config.Step); err != nil {
		return nil, err
	}
	if m.conn, err = Connect(ctx, config.RTI, WithCredentials(config.Credentials)); err != nil {
		return nil, err
	}
	membership := Membership{Federation: config.Federation, Name: config.Name, Modules: config.FOM}
	for {
		m.federate, err = join(ctx, m.conn, membership, m.callbacks(), wire.Yes|wire.Turns.If(config.Turns))
		if !errors.Is(err, ErrSaveInProgress) && !errors.Is(err, ErrRestoreInProgress) {
			break
		}
		time.Sleep(20 * time.Millisecond) // nobody tells an outsider when that is over
	}
	if err != nil {
		return nil, cmp.Or(err, m.conn.Close())
	}
	m.turns = m.federate.plan().turns
	if err := m.start(ctx, &config); err != nil && !errors.Is(err, ErrRestored) {
		m.withdraw(ctx)
		return nil, err
	}
	return m, nil
}

// withdraw undoes a join that has failed, also for the end of ctx. The RTI expects
// the federate again, and tells nobody that it was lost.
func (m *Mailbox[T]) withdraw(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	// The first fault is the one that matters.
	_ = m.federate.s.do(ctx, wire.Message{Op: wire.Resign, Code: wire.CancelThenDeleteThenDivest, Flags: wire.Yes})
	_ = m.conn.Close()
}

// start sets the time modes before it subscribes, so that nothing stamped can
// slip through in receive order.
func (m *Mailbox[T]) start(ctx context.Context, config *Config[T]) error {
	f := m.federate
	if !config.Unconstrained {
		if err := f.EnableAsynchronousDelivery(ctx); err != nil {
			return err
		}
		if err := m.answered(ctx, f.EnableTimeConstrained(ctx)); err != nil {
			return err
		}
	}
	if !config.Unregulated {
		if err := m.answered(ctx, f.EnableTimeRegulation(ctx, config.Lookahead)); err != nil {
			return err
		}
	}
	for _, class := range config.Publish {
		if err := m.Publish(ctx, class); err != nil {
			return err
		}
	}
	for _, class := range config.Subscribe {
		if err := m.Subscribe(ctx, class); err != nil {
			return err
		}
	}
	return m.answered(ctx, f.Ready(ctx, config.Federates))
}

// answered waits for the callback that answers a call, unless the call failed.
func (m *Mailbox[T]) answered(ctx context.Context, callErr error) error {
	if callErr != nil {
		return callErr
	}
	m.answer = false
	return m.evokeUntil(ctx, func() bool { return m.answer })
}

// evokeUntil never returns in the middle of a save, when the model could make no call.
func (m *Mailbox[T]) evokeUntil(ctx context.Context, done func() bool) error {
	s := &m.saver
	for s.settled = nil; ; {
		if news := s.news; news != nil {
			s.news = nil
			return news
		}
		if s.owed {
			if err := m.answerSave(); err != nil {
				return err
			}
		}
		if !s.busy && done() {
			return nil
		}
		if err := m.federate.Evoke(ctx); err != nil {
			return err
		}
	}
}

func (m *Mailbox[T]) evokeArrived(ctx context.Context) error {
	if err := m.federate.EvokeArrived(ctx); err != nil {
		return err
	}
	return m.catchUp(ctx)
}

// Resign deletes the federate's objects, leaves the federation and disconnects.
// When it returns nil, all that the federate sent will be delivered. A federate
// that exits without it may lose its last sends, and holds the others up for the
// RTI's grace period.
func (m *Mailbox[T]) Resign(ctx context.Context) error {
	err := m.federate.ResignFederationExecution(ctx, CancelThenDeleteThenDivest)
	return cmp.Or(err, m.conn.Close())
}

// Finish ends work whose result was err. For nil it is [Mailbox.Resign]. Otherwise the
// federate leaves as by [Federate.Fail] and disconnects, and Finish returns err.
func (m *Mailbox[T]) Finish(ctx context.Context, err error) error {
	if err == nil {
		return m.Resign(ctx)
	}
	// If the RTI cannot be told, it finds the federate lost all the same.
	_ = m.federate.Fail(ctx, err)
	_ = m.conn.Close()
	return err
}

// Name returns the federate's name.
func (m *Mailbox[T]) Name() string { return m.federate.Name() }

// Seed returns the seed for the federate's random numbers. Under rtid run it
// derives from the run's seed and the federate's name.
func (m *Mailbox[T]) Seed() int64 { return m.seed }

// Model returns the federation's object model.
func (m *Mailbox[T]) Model() *omt.Model { return m.federate.Model() }

// Federate returns the federate under the mailbox, for the services that the
// mailbox does not offer, such as ModifyLookahead. Leave advancing and evoking
// to the mailbox.
func (m *Mailbox[T]) Federate() *Federate[T] { return m.federate }
