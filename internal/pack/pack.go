// Package pack writes and reads the part of msgpack that frames use: unsigned
// numbers, text, binary data and arrays.
//
// It works in byte slices, and copies no binary data. A general msgpack library
// goes through an io.Reader for each byte, which was most of a message's cost; the
// tests hold this package to one.
package pack

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
)

// msgpack's codes. Each wider form of a type has the next code.
const (
	fixArray  = 0x90
	fixStr    = 0xa0
	bin8      = 0xc4
	unsigned8 = 0xcc
	str8      = 0xd9
	array16   = 0xdc
)

// Writer appends msgpack to a buffer. The zero Writer is ready to use.
type Writer struct{ buf []byte }

// Bytes returns what has been written since the last Reset.
func (w *Writer) Bytes() []byte { return w.buf }

// Reset empties the buffer. It keeps the room, unless a rare large value made it.
func (w *Writer) Reset() {
	if w.buf = w.buf[:0]; cap(w.buf) > 1<<20 {
		w.buf = nil
	}
}

// Swap returns what has been written, and starts again in the room of another buffer.
func (w *Writer) Swap(room []byte) []byte {
	written := w.buf
	w.buf = room[:0]
	return written
}

// Raw writes bytes that are msgpack already.
func (w *Writer) Raw(b []byte) { w.buf = append(w.buf, b...) }

// Array writes the head of an array of n elements.
func (w *Writer) Array(n int) {
	if n < 16 {
		w.buf = append(w.buf, fixArray|byte(n))
	} else {
		w.wide(array16-1, uint64(n), 0)
	}
}

// Uint writes a number.
func (w *Writer) Uint(n uint64) {
	if n <= math.MaxInt8 {
		w.buf = append(w.buf, byte(n))
	} else {
		w.wide(unsigned8, n, math.MaxUint8)
	}
}

// String writes text.
func (w *Writer) String(s string) {
	if len(s) < 32 {
		w.buf = append(w.buf, fixStr|byte(len(s)))
	} else {
		w.wide(str8, uint64(len(s)), math.MaxUint8)
	}
	w.buf = append(w.buf, s...)
}

// Bin writes binary data.
func (w *Writer) Bin(b []byte) {
	w.wide(bin8, uint64(len(b)), math.MaxUint8)
	w.buf = append(w.buf, b...)
}

// wide writes n in the narrowest form that holds it. The one-byte form has the
// given code, and holds up to most.
func (w *Writer) wide(code byte, n, most uint64) {
	switch {
	case n <= most:
		w.buf = append(w.buf, code, byte(n))
	case n <= math.MaxUint16:
		w.buf = append(w.buf, code+1, byte(n>>8), byte(n))
	case n <= math.MaxUint32:
		w.buf = binary.BigEndian.AppendUint32(append(w.buf, code+2), uint32(n))
	default:
		w.buf = binary.BigEndian.AppendUint64(append(w.buf, code+3), n)
	}
}

var errOverrun = errors.New("a length runs past the end")

// Reader reads msgpack. After the first fault every read gives zero, so a
// caller checks Err once. No declared length can exceed what is left to read.
type Reader struct {
	data []byte
	at   int
	err  error
}

// Reset starts on new data.
func (r *Reader) Reset(data []byte) { *r = Reader{data: data} }

// Len returns the number of bytes left.
func (r *Reader) Len() int { return len(r.data) - r.at }

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// Fail records a fault, unless there is one, and skips the rest of the data.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.at = len(r.data)
}

// Array reads the head of an array, and returns its length.
func (r *Reader) Array() int {
	code := r.code()
	if code&0xf0 == fixArray {
		return r.length(uint64(code & 0x0f))
	}
	return r.length(r.wide(code-array16+1, code == array16 || code == array16+1))
}

// Uint reads a number that must fit in so many bits, 7 or more.
func (r *Reader) Uint(bits int) uint64 {
	code := r.code()
	if code <= math.MaxInt8 {
		return uint64(code)
	}
	n := r.wide(code-unsigned8, code-unsigned8 <= 3)
	if n>>bits != 0 {
		r.Fail(errors.New("a number is out of range"))
		return 0
	}
	return n
}

// String reads text.
func (r *Reader) String() string { return string(r.Bin()) }

// Bin reads binary data or text, which shares the reader's bytes.
func (r *Reader) Bin() []byte {
	var n int
	switch code := r.code(); {
	case code-bin8 <= 2:
		n = r.length(r.wide(code-bin8, true))
	case code&0xe0 == fixStr:
		n = r.length(uint64(code & 0x1f))
	default:
		n = r.length(r.wide(code-str8, code-str8 <= 2))
	}
	r.at += n
	return r.data[r.at-n : r.at : r.at]
}

// code returns the next byte. At the end it gives one that msgpack never uses.
func (r *Reader) code() byte {
	if r.at < len(r.data) {
		r.at++
		return r.data[r.at-1]
	}
	return 0xc1
}

// wide reads a number of 1<<form bytes, if its code was one that fits.
func (r *Reader) wide(form byte, fits bool) (n uint64) {
	switch {
	case fits && r.Len() >= 8: // one load, whatever the width
		n = binary.BigEndian.Uint64(r.data[r.at:]) >> (64 - 8<<form)
		r.at += 1 << form
	case r.Len() == 0 || fits && r.Len() < 1<<form:
		r.Fail(io.ErrUnexpectedEOF)
	case !fits:
		r.Fail(errors.New("a value is of the wrong type"))
	default:
		for _, b := range r.data[r.at : r.at+1<<form] {
			n = n<<8 | uint64(b)
		}
		r.at += 1 << form
	}
	return n
}

func (r *Reader) length(n uint64) int {
	if n > uint64(r.Len()) {
		r.Fail(errOverrun)
		return 0
	}
	return int(n)
}
