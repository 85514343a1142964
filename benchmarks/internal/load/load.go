// Package load is what a workload carries, the same through the RTI and the relay.
package load

import (
	"encoding/binary"
	"fmt"
)

// Size is the bytes in every payload.
const Size = 64

// The constants of the workloads.
const (
	RingDelay       = 1000
	SparseLookahead = 100
)

// Payload says who sent it, and carries a number that its receiver can foretell.
type Payload [Size]byte

// Set fills the payload, and returns its bytes.
func (p *Payload) Set(sender int, number int64) []byte {
	binary.LittleEndian.PutUint64(p[:], uint64(number))
	binary.LittleEndian.PutUint64(p[Size-8:], uint64(sender))
	return p[:]
}

// Number returns the number that a payload carries.
func Number(data []byte) int64 { return int64(binary.LittleEndian.Uint64(data)) }

// Arrival is what is checked of a message. Time is zero in receive order.
type Arrival struct {
	Sender       int
	Number, Time int64
}

// Check fails unless a payload that came with timestamp t is the one due.
func (want Arrival) Check(data []byte, t int64) error {
	if len(data) != Size {
		return fmt.Errorf("got %d bytes, want %d", len(data), Size)
	}
	if got := (Arrival{int(binary.LittleEndian.Uint64(data[Size-8:])), Number(data), t}); got != want {
		return fmt.Errorf("got %+v, want %+v", got, want)
	}
	return nil
}

// Nth returns the index of the nth process other than self.
func Nth(n, self int) int {
	if n >= self {
		return n + 1
	}
	return n
}
