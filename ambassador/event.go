package ambassador

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"math/big"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Event is an entry for the shared event queue of a federation that takes turns. It
// needs no class in the object model.
type Event[T Time] struct {
	Name string
	Time T
	// Of the events at one time, that of highest Priority is first. Ties go by the
	// order of the federates, and then by the order of scheduling.
	Priority float64
	// Args is anything that [json.Marshal] takes, or nil. It is copied.
	Args any
}

// Schedule puts an event on the shared queue, at the federate's time or later. When it
// is due, it ends a wait in [Mailbox.Next] as a [Scheduled] message: first the federate's
// own, then those of its listeners. A grant brings one event, so the next can still be
// cancelled. An event that nobody listens to goes to the RTI as a number alone.
//
// It fails with [ErrInvalidLogicalTime], [ErrIllegalName] or [ErrCouldNotEncode], and
// with [ErrBadRequest] unless the federate takes turns.
func (m *Mailbox[T]) Schedule(ctx context.Context, e Event[T]) error {
	if e.Name == "" || len(e.Name) > wire.MaxName {
		return ErrIllegalName.with("an event needs a name of 1 to %d bytes", wire.MaxName)
	}
	args, identity, err := encodeArgs(e.Name, e.Args)
	if err != nil {
		return err
	}
	p := &pending[T]{key: m.agenda.freeKey(), name: e.Name, time: e.Time, priority: e.Priority, args: args, identity: identity}
	if err := m.federate.s.schedule(ctx, p.key, e.Name, args, toBits(e.Time), e.Priority); err != nil {
		return err
	}
	m.agenda.add(p)
	return nil
}

// Cancel takes the federate's first pending event with that name and those arguments off
// the queue, and reports whether there was one. Nil arguments match any. Arguments are
// compared as JSON values, so the order of keys does not count, and 1 is 1.0.
func (m *Mailbox[T]) Cancel(ctx context.Context, name string, args any) (bool, error) {
	_, identity, err := encodeArgs(name, args)
	if err != nil {
		return false, err
	}
	p := m.agenda.first(name, identity)
	if p == nil {
		return false, nil
	}
	if err := m.federate.s.cancel(ctx, p.key); err != nil {
		return false, err
	}
	m.agenda.remove(p)
	return true, nil
}

func (s *session) schedule(ctx context.Context, key uint32, name string, args []byte, t timemgmt.Time, priority float64) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.awaitCredit(ctx, wire.Schedule); err != nil {
		return err
	}
	if err := s.clock.CheckSchedule(t, priority); err != nil {
		return timeError(err)
	}
	call := &wire.Message{Op: wire.Schedule, Flags: wire.Quiet, Object: key, Time: uint64(t), Limit: math.Float64bits(priority)}
	if s.plan.allHeard || s.plan.heard[name] {
		call.Name, call.Tag = name, args
	} else if s.plan.named {
		call.Name = name
	}
	if err := checkSize(call); err != nil {
		return err
	}
	s.put(call)
	s.lingerFor(forItsStep)
	return nil
}

func (s *session) cancel(ctx context.Context, key uint32) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.free(ctx, wire.Cancel); err != nil {
		return err
	}
	if service, _ := s.clock.Request(); service != 0 {
		return ErrInTimeAdvancingState.with("%v has not been granted yet, so the event may have happened", service)
	}
	s.put(&wire.Message{Op: wire.Cancel, Flags: wire.Quiet, Object: key})
	s.lingerFor(forItsStep)
	return nil
}

func (m *Mailbox[T]) hear(callback *wire.Message) {
	message := Message[T]{Kind: Scheduled, Name: callback.Name, Args: bytes.Clone(callback.Tag), Priority: math.Float64frombits(callback.Limit)}
	from := FederateHandle(callback.Federate)
	if p := m.agenda.byKey[callback.Object]; p != nil {
		m.agenda.remove(p)
		message.Name, message.Args, message.Priority, from = p.name, p.args, p.priority, m.federate.Handle()
	}
	m.post(&message, &Envelope[T]{From: from, Time: timemgmt.ValueOf[T](timemgmt.Time(callback.Time)), Timestamped: true, ReceivedOrder: omt.Timestamp})
}

// encodeArgs returns arguments as JSON, and a text that is the same for equal ones.
func encodeArgs(event string, args any) (encoded []byte, identity string, err error) {
	if args == nil {
		return nil, "", nil
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(args); err != nil {
		return nil, "", ErrCouldNotEncode.with("the arguments of %s: %v", event, err)
	}
	if encoded = bytes.TrimSpace(text.Bytes()); string(encoded) == "null" {
		return nil, "", nil
	}
	canonical, err := respelt(encoded)
	return encoded, string(canonical), err
}

// respelt returns JSON with its keys in order, and its numbers respelt.
func respelt(text []byte) ([]byte, error) {
	var plain any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&plain); err != nil {
		return nil, err
	}
	return json.Marshal(respell(plain))
}

// respell gives each number one spelling, without rounding a 64-bit integer.
func respell(v any) any {
	switch v := v.(type) {
	case map[string]any:
		for key, item := range v {
			v[key] = respell(item)
		}
	case []any:
		for i, item := range v {
			v[i] = respell(item)
		}
	case json.Number:
		if f, err := v.Float64(); err == nil && strings.ContainsAny(v.String(), ".eE") {
			if f != math.Trunc(f) {
				return f
			}
			whole, _ := big.NewFloat(f).Int(nil)
			return whole
		}
	}
	return v
}

func decodeArgs(event string, args json.RawMessage, v any) error {
	if args == nil {
		return nil
	}
	if err := json.Unmarshal(args, v); err != nil {
		return ErrCouldNotDecode.with("the arguments of %s: %v", event, err)
	}
	return nil
}
