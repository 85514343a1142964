package fedprofront

import (
	"encoding/binary"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
)

// overtaking is how far a call may be ahead of the response to a callback that the federate has
// already had, as the two leave a client through separate queues.
const overtaking = 100 * time.Millisecond

// marker follows the callback that begins a save or a restore. That may wait in the client for
// long, until the program evokes it, and the program cannot expect a refusal before then.
type marker struct {
	seq        sequence
	unanswered bool
	inDoubt    bool // no call has yet waited for the response
}

func (m *marker) sent(op wire.Op, seq sequence) {
	switch op {
	case wire.InitiateSave, wire.RestoreBegun:
		*m = marker{seq: seq, unanswered: true, inDoubt: true}
	case wire.Saved, wire.Restored:
		*m = marker{}
	}
}

// answered takes a callback's response, and reports whether that is news. One to a later
// callback will do, as a client sends none when the program's handler panics.
func (m *marker) answered(response []byte) bool {
	if !m.unanswered || len(response) < 4 || !sequence(binary.BigEndian.Uint32(response)).reaches(m.seq) {
		return false
	}
	*m = marker{}
	return true
}

// unaware reports whether the federate makes a call without having had the marker.
func (ch *channel) unaware(op wire.Op) bool {
	if op == wire.BeginSave || op == wire.CompleteRestore { // these may come from inside its handler
		ch.marker = marker{}
	}
	if ch.marker.inDoubt {
		timer := time.AfterFunc(overtaking, func() {
			ch.mu.Lock()
			defer ch.mu.Unlock()
			ch.marker.inDoubt = false
			ch.changed.Broadcast()
		})
		defer timer.Stop()
		for ch.flush(); ch.marker.inDoubt && !ch.over(); {
			ch.changed.Wait()
		}
	}
	return ch.marker.unanswered
}
