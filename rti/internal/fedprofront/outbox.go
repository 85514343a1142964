package fedprofront

import "slices"

const (
	// maxHistory is how much is kept that has been written and not acknowledged. It is far more
	// than a path can hold, so that a resume lacks nothing; and a client that never acknowledges
	// costs no more than this.
	maxHistory = 32 << 20
	batchSize  = 64 << 10
	entryCost  = 64 // beside its bytes
)

// outbox holds a session's messages from when they are numbered until they are acknowledged.
type outbox struct {
	entries   []entry
	sent      int      // how many of those the present connection has been given
	last      sequence // the number of the last message
	forgotten sequence // that of the last HLA message that is no longer held, or none

	// In bytes.
	history int // sent
	waiting int // not sent
	answers int // those of waiting that the client's own messages have asked for
}

type entry struct {
	message []byte
	seq     sequence
	control bool // it is not sent again
	answer  bool
}

func (e *entry) cost() int { return len(e.message) + entryCost }

func (o *outbox) add(e entry) {
	o.entries = append(o.entries, e)
	o.count(&e, 1)
}

func (o *outbox) count(e *entry, sign int) {
	if o.waiting += sign * e.cost(); e.answer {
		o.answers += sign * e.cost()
	}
}

// take returns what to write next, or nil: one message, or several gathered in room.
func (o *outbox) take(room *[]byte, gather bool) (batch []byte) {
	for n := 0; o.sent < len(o.entries); n++ {
		e := &o.entries[o.sent]
		switch {
		case n == 0:
			batch = e.message
		case !gather || len(batch)+len(e.message) > batchSize:
			return batch
		case n == 1:
			batch = append((*room)[:0], batch...)
			fallthrough
		default:
			batch = append(batch, e.message...)
			*room = batch
		}
		o.count(e, -1)
		o.sent, o.history = o.sent+1, o.history+e.cost()
		for o.history-o.entries[0].cost() > maxHistory {
			o.forget()
		}
	}
	return batch
}

func (o *outbox) forget() {
	e := &o.entries[0]
	if o.history -= e.cost(); !e.control {
		o.forgotten = e.seq
	}
	*e, o.entries, o.sent = entry{}, o.entries[1:], o.sent-1
}

// acknowledge forgets the messages up to ack. A client acknowledges no control message, so those go at once.
func (o *outbox) acknowledge(ack sequence) {
	for o.sent > 0 && (o.entries[0].control || ack.reaches(o.entries[0].seq) && o.last.reaches(ack)) {
		o.forget()
	}
}

// canRewind reports whether it holds all that follows what a client has received.
func (o *outbox) canRewind(received sequence) bool {
	if received >= none {
		return o.forgotten == none
	}
	return o.last.reaches(received) && (o.forgotten == none || received.reaches(o.forgotten))
}

// rewind makes that the next to be sent, after first.
func (o *outbox) rewind(received sequence, first entry) {
	o.acknowledge(received)
	held := slices.DeleteFunc(o.entries, func(e entry) bool { return e.control })
	*o = outbox{last: o.last, forgotten: o.forgotten}
	o.add(first)
	for _, e := range held {
		if received.reaches(e.seq) { // on an earlier connection than the last
			o.forgotten = e.seq
		} else {
			o.add(e)
		}
	}
}
