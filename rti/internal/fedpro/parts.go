package fedpro

import (
	"math"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// part writes the field with that number, of a result or a callback, from the core's message.
type part func(w writer, number int, m *wire.Message) writer

func ofClass(w writer, n int, m *wire.Message) writer    { return w.handle(n, m.Class) }
func ofObject(w writer, n int, m *wire.Message) writer   { return w.handle(n, m.Object) }
func ofFederate(w writer, n int, m *wire.Message) writer { return w.handle(n, m.Federate) }
func ofSubject(w writer, n int, m *wire.Message) writer  { return w.handle(n, m.Code) }
func ofCode(w writer, n int, m *wire.Message) writer     { return w.number(n, m.Code) }
func ofYes(w writer, n int, m *wire.Message) writer      { return w.truth(n, m.Has(wire.Yes)) }
func ofName(w writer, n int, m *wire.Message) writer     { return w.text(n, m.Name) }
func ofText(w writer, n int, m *wire.Message) writer     { return w.text(n, m.Text) }
func ofTag(w writer, n int, m *wire.Message) writer      { return w.bytes(n, m.Tag) }
func ofTime(w writer, n int, m *wire.Message) writer     { return w.time(n, m.Time) }
func ofLimit(w writer, n int, m *wire.Message) writer    { return w.time(n, m.Limit) }

func ofAttribute(w writer, n int, m *wire.Message) writer { return w.handle(n, m.Handles[0]) }

func ofRate(w writer, n int, m *wire.Message) writer {
	return w.double(n, math.Float64frombits(m.Limit))
}

func ofSentOrder(w writer, n int, m *wire.Message) writer {
	return w.truth(n, m.Has(wire.SentTimestampOrder))
}

func ofReceivedOrder(w writer, n int, m *wire.Message) writer {
	return w.truth(n, m.Has(wire.ReceivedTimestampOrder))
}

// ofTransportation gives a model's own type as HLAreliable, which is how it was delivered. Java
// drops a callback that has any other than the standard's two.
func ofTransportation(w writer, n int, m *wire.Message) writer {
	if m.Code == wire.BestEffort {
		return w.handle(n, wire.BestEffort)
	}
	return w.handle(n, wire.Reliable)
}

func ofHandles(w writer, n int, m *wire.Message) writer {
	set := w.begin(n)
	for _, h := range m.Handles {
		w = w.handle(1, h)
	}
	return w.end(set)
}

func ofValues(w writer, n int, m *wire.Message) writer {
	entries := w.begin(n)
	for h, value := range m.Values.All {
		entry := w.begin(1)
		w = w.handle(1, h).bytes(2, value).end(entry)
	}
	return w.end(entries)
}

func ofNames(w writer, n int, m *wire.Message) writer {
	for _, item := range m.Items {
		w = w.text(n, item.Name)
	}
	return w
}

// ofItems lists federations with their time types, or federates with their types.
func ofItems(w writer, n int, m *wire.Message) writer {
	set := w.begin(n)
	for _, item := range m.Items {
		entry := w.begin(1)
		w = w.text(1, item.Name).text(2, string(item.Data)).end(entry)
	}
	return w.end(set)
}

// ofStatuses takes Handles as rows of so many federates and a status.
func ofStatuses(federates int) part {
	return func(w writer, n int, m *wire.Message) writer {
		list := w.begin(n)
		for row := range slices.Chunk(m.Handles, federates+1) {
			entry := w.begin(1)
			for i, h := range row[:federates] {
				w = w.handle(i+1, h)
			}
			w = w.number(federates+1, row[federates]).end(entry)
		}
		return w.end(list)
	}
}

func (w writer) bounds(n int, lower, upper uint32) writer {
	start := w.begin(n)
	return w.number(1, lower).number(2, upper).end(start)
}

func ofBounds(w writer, n int, m *wire.Message) writer {
	return w.bounds(n, uint32(m.Time), uint32(m.Limit))
}

func ofRegions(w writer, n int, m *wire.Message) writer {
	if !m.Has(wire.Regional) {
		return w
	}
	set := w.begin(n)
	for rest := m.Handles; len(rest) > 0; rest = rest[1+3*rest[0]:] {
		region := w.begin(1)
		for r := range slices.Chunk(rest[1:1+3*rest[0]], 3) {
			entry := w.begin(1)
			w = w.handle(1, r[0]).bounds(2, r[1], r[2]).end(entry)
		}
		w = w.end(region)
	}
	return w.end(set)
}

func ofRetraction(w writer, n int, m *wire.Message) writer {
	if m.Limit == 0 {
		return w
	}
	return w.retraction(n, m.Federate, m.Limit)
}

func ofSending(w writer, n int, m *wire.Message) writer {
	result := w.begin(n)
	if m.Limit != 0 {
		w = w.truth(1, true).retraction(2, w.Handle, m.Limit)
	}
	return w.end(result)
}

func ofTimeIfAny(w writer, n int, m *wire.Message) writer {
	result := w.begin(n)
	if m.Has(wire.Timed) {
		w = w.truth(1, true).time(2, m.Time)
	}
	return w.end(result)
}

func ofJoin(w writer, n int, m *wire.Message) writer {
	result := w.begin(n)
	return w.handle(1, m.Federate).text(2, timemgmt.Kind(m.Code).String()).end(result)
}

// ofConfiguration says with Yes that the settings were applied.
func ofConfiguration(w writer, n int, m *wire.Message) writer {
	const applied = 2
	result := w.begin(n)
	if m.Has(wire.Yes) {
		w = w.number(3, applied)
	}
	return w.end(result)
}
