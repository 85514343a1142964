// Package pack writes and reads msgpack in byte slices, field by field, with no
// reflection and no copy of binary data.
package pack

import (
	"errors"
	"io"

	"github.com/vmihailenco/msgpack/v5"
)

// Writer appends msgpack to a buffer. The zero Writer is ready to use, and
// must not be copied.
type Writer struct {
	buf sink
	enc *msgpack.Encoder
}

// sink is a buffer that cannot fail, so neither can the encoder over it.
type sink []byte

func (s *sink) Write(p []byte) (int, error) { *s = append(*s, p...); return len(p), nil }
func (s *sink) WriteByte(b byte) error      { *s = append(*s, b); return nil }

func (w *Writer) encoder() *msgpack.Encoder {
	if w.enc == nil {
		w.enc = msgpack.NewEncoder(&w.buf)
	}
	return w.enc
}

// Bytes returns what has been written since the last Reset.
func (w *Writer) Bytes() []byte { return w.buf }

// Reset empties the buffer. It keeps the room, unless a rare large value made it.
func (w *Writer) Reset() {
	if w.buf = w.buf[:0]; cap(w.buf) > 1<<20 {
		w.buf = nil
	}
}

// Array writes the head of an array of n elements.
func (w *Writer) Array(n int) { _ = w.encoder().EncodeArrayLen(n) }

// Uint writes a number.
func (w *Writer) Uint(n uint64) { _ = w.encoder().EncodeUint(n) }

// String writes text.
func (w *Writer) String(s string) { _ = w.encoder().EncodeString(s) }

// Bin writes binary data.
func (w *Writer) Bin(b []byte) {
	_ = w.encoder().EncodeBytesLen(len(b))
	w.buf = append(w.buf, b...)
}

// Reader reads msgpack. After the first fault every read gives zero, so a
// caller checks Err once. No declared length can exceed what is left to read.
// The zero Reader is ready for Reset, and must not be copied.
type Reader struct {
	src source
	dec *msgpack.Decoder
	err error
}

type source struct {
	data []byte
	at   int
}

func (s *source) Read(p []byte) (int, error) {
	if s.at == len(s.data) {
		return 0, io.ErrUnexpectedEOF
	}
	n := copy(p, s.data[s.at:])
	s.at += n
	return n, nil
}

func (s *source) ReadByte() (byte, error) {
	if s.at == len(s.data) {
		return 0, io.ErrUnexpectedEOF
	}
	s.at++
	return s.data[s.at-1], nil
}

func (s *source) UnreadByte() error { s.at--; return nil }

// Reset starts on new data.
func (r *Reader) Reset(data []byte) {
	r.src, r.err = source{data: data}, nil
	if r.dec == nil {
		r.dec = msgpack.NewDecoder(&r.src)
	}
}

// Len returns the number of bytes left.
func (r *Reader) Len() int { return len(r.src.data) - r.src.at }

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// Fail records a fault, unless there is one, and skips the rest of the data.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
	r.src.at = len(r.src.data)
}

// Array reads the head of an array, and returns its length.
func (r *Reader) Array() int { return r.length(r.dec.DecodeArrayLen()) }

// Uint reads a number that must fit in so many bits.
func (r *Reader) Uint(bits int) uint64 {
	n, err := r.dec.DecodeUint64()
	if err == nil && n>>bits != 0 {
		err = errors.New("a number is out of range")
	}
	if err != nil {
		r.Fail(err)
		return 0
	}
	return n
}

// String reads text.
func (r *Reader) String() string { return string(r.Bin()) }

// Bin reads binary data, which shares the reader's bytes.
func (r *Reader) Bin() []byte {
	n := r.length(r.dec.DecodeBytesLen())
	r.src.at += n
	return r.src.data[r.src.at-n : r.src.at : r.src.at]
}

func (r *Reader) length(n int, err error) int {
	if err == nil && (n < 0 || n > r.Len()) {
		err = errors.New("a length runs past the end")
	}
	if err != nil {
		r.Fail(err)
		return 0
	}
	return n
}
