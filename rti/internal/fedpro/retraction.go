package fedpro

import (
	"encoding/binary"
	"math/bits"
)

// retractionHandle is a message's sender, a mark, and its number. Java compares the mark alone.
// Numbers fill that from one end and senders from the other, so two marks can be the same only
// when the number of messages times the number of senders nears 2^32.
func retractionHandle(sender uint32, number uint64) (handle [16]byte) {
	binary.BigEndian.PutUint32(handle[:], sender)
	binary.BigEndian.PutUint32(handle[4:], uint32(number)+bits.Reverse32(sender))
	binary.BigEndian.PutUint64(handle[8:], number)
	return handle
}

// retraction leaves the number zero, which no message has, for a handle that is not ours.
func retraction(c *Call, f field) {
	if data := c.data(f); len(data) == 16 {
		sender, number := binary.BigEndian.Uint32(data), binary.BigEndian.Uint64(data[8:])
		if retractionHandle(sender, number) == [16]byte(data) {
			c.Federate, c.Limit = sender, number
		}
	}
}

func (w writer) retraction(field int, sender uint32, number uint64) writer {
	handle := retractionHandle(sender, number)
	return w.wrapped(field, handle[:])
}
