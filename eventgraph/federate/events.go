package federate

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/eventgraph"
)

// connect ties the shared events to the federation.
func (f *federate) connect() {
	f.remote = f.sim.NewEntity("federation")
	for _, b := range f.hears {
		b.entity.Adapt(f.remote, b.heardAs(), b.Event)
	}
	for _, b := range f.sends {
		if f.lookahead == 0 {
			b.entity.Hear(b.Event, func(n eventgraph.Notice) { f.send(b, n) })
			continue
		}
		sent := map[uint64]ambassador.Retraction{} // by the serial of each pending event
		b.entity.Hear(b.Event, func(n eventgraph.Notice) { delete(sent, n.Serial) })
		b.entity.Foresee(b.Event, func(n eventgraph.Notice) {
			if f.send(b, n) {
				sent[n.Serial] = f.mb.LastSent()
			}
		}, func(n eventgraph.Notice) {
			if message, ok := sent[n.Serial]; ok {
				delete(sent, n.Serial)
				f.retract(b, n, message)
			}
		})
	}
}

// heardAs names the remote event. Each binding has its own, as they may take different arguments.
func (b binding) heardAs() string { return fmt.Sprintf("%s for %s:%s", b.Class, b.Entity, b.Event) }

// send runs within an event, so it fails as a handler does. It reports whether it has sent.
func (f *federate) send(b binding, n eventgraph.Notice) bool {
	// Under turns, one that has reached an end of its own still holds its turn.
	if f.mb.Done() && !f.mb.Turns() || !slices.EqualFunc(n.Args, b.types, fits) {
		return false
	}
	if n.Time < f.mb.Now()+f.lookahead {
		b.entity.Failf("%s.%s is scheduled %.6g ahead, and to be sent as %s it needs the lookahead of %v; lower the lookahead, or use turns with none",
			b.Entity, b.Event, n.Time-f.mb.Now(), b.Class, f.lookahead)
	}
	if !f.inRun(n) { // it will never occur, and others may run for longer
		return false
	}
	values := ambassador.Values{}
	for i, name := range b.parameters {
		values[name] = plain(n.Args[i])
	}
	if err := f.mb.SendAt(f.ctx, b.Class, values, n.Time); err != nil {
		b.entity.Failf("cannot send %s: %w", b.Class, err)
	}
	return true
}

// fits is false for the argument of an edge that matches no event.
func fits(arg eventgraph.Value, declared reflect.Type) bool {
	given := reflect.TypeOf(arg.Any())
	isInt := func(t reflect.Type) bool { return t == reflect.TypeFor[int]() || t == reflect.TypeFor[int32]() }
	return given == nil || given.AssignableTo(declared) || isInt(given) && isInt(declared)
}

func (f *federate) retract(b binding, n eventgraph.Notice, message ambassador.Retraction) {
	if f.mb.Done() {
		return
	} else if n.Time <= f.mb.Now()+f.lookahead {
		b.entity.Failf("%s.%s is cancelled %.6g before its time, which is within the lookahead of %v, so others may have heard it; lower the lookahead, or use turns with none",
			b.Entity, b.Event, n.Time-f.mb.Now(), f.lookahead)
	} else if err := f.mb.Retract(f.ctx, message); err != nil {
		b.entity.Failf("cannot retract %s: %w", b.Class, err)
	}
}

// receive schedules what the model hears of a message, and returns the number of those events.
func (f *federate) receive(m ambassador.Message[float64], priority eventgraph.Priority) (heard int, err error) {
	if m.Kind == ambassador.Provide {
		f.provide(m.Object)
	}
	// One in receive order may come with the grant that says that nothing more will.
	now := f.mb.Now()
	if now == ambassador.Final[float64]() {
		now = f.sim.Now()
	}
	for _, b := range f.hears {
		if m.Kind != ambassador.Interaction || m.Class != b.class.Path {
			continue
		}
		args, err := b.decode(m.Fields)
		if err != nil {
			return heard, fmt.Errorf("%s from %s, at time %v: %w", b.Class, m.From, now, err)
		}
		f.remote.ScheduleAt(b.heardAs(), now, priority, args...)
		heard++
	}
	return heard, nil
}

// decode gives zero for a parameter that was left out.
func (b binding) decode(fields ambassador.Fields) ([]eventgraph.Value, error) {
	args := make([]eventgraph.Value, len(b.types))
	for i, t := range b.types {
		arg := reflect.New(t)
		if j := slices.IndexFunc(fields, func(field ambassador.Field) bool { return field.Name == b.parameters[i] }); j >= 0 {
			if err := fields[j].Datatype.DecodeInto(fields[j].Data, arg.Interface()); err != nil {
				return nil, fmt.Errorf("the parameter %s: %w", b.parameters[i], err)
			}
		}
		args[i] = eventgraph.ValueOf(arg.Elem().Interface())
	}
	return args, nil
}
