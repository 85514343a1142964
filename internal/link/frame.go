package link

import (
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/internal/pack"
)

// frame is what one NATS message holds: a msgpack array of these five fields.
type frame struct {
	flags uint64
	// seq numbers a frame that has data, from 1. In any other frame it is the
	// last number used, which lets the peer see that it has missed the tail.
	seq      uint64
	ack      uint64 // the last frame received in order
	consumed uint64 // how many bytes of messages the frame's sender has dealt with
	payload  []byte
}

const (
	flagData   = 1 << iota // the payload is messages
	flagMore               // ...and they go on in the next frame
	flagProbe              // answer at once
	flagResend             // send again all that follows ack
	flagClose              // the link is over; the payload says why
)

func (f *frame) pack(w *pack.Writer) {
	w.Array(5)
	w.Uint(f.flags)
	w.Uint(f.seq)
	w.Uint(f.ack)
	w.Uint(f.consumed)
	w.Bin(f.payload)
}

func unpackFrame(r *pack.Reader) (frame, error) {
	fields := r.Array()
	f := frame{flags: r.Uint(8), seq: r.Uint(64), ack: r.Uint(64), consumed: r.Uint(64), payload: r.Bin()}
	if fields != 5 || r.Len() != 0 {
		r.Fail(errors.New("it does not have five fields"))
	} else if f.flags >= flagClose<<1 {
		r.Fail(errors.New("it has an unknown flag"))
	}
	if err := r.Err(); err != nil {
		return frame{}, fmt.Errorf("malformed frame: %w", err)
	}
	return f, nil
}
