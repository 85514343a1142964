package fedpro

import (
	"encoding/binary"
	"iter"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
)

// field is one that has been read. The zero field is one that was absent.
type field struct {
	number protowire.Number
	value  uint64 // of a varint
	bytes  []byte // nil unless it has a length
	within []byte // its message, for an argument that is repeated
}

// fields yields those of a message, up to one that is malformed.
func (c *Call) fields(data []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for len(data) > 0 {
			f, n := firstField(data)
			if c.malformed = c.malformed || n < 0; n < 0 || !yield(f) {
				return
			}
			data = data[n:]
		}
	}
}

func firstField(data []byte) (f field, size int) {
	number, kind, tag := protowire.ConsumeTag(data)
	if f.number = number; tag < 0 {
		return f, tag
	}
	switch kind {
	case protowire.VarintType:
		f.value, size = protowire.ConsumeVarint(data[tag:])
	case protowire.BytesType:
		f.bytes, size = protowire.ConsumeBytes(data[tag:])
	default:
		size = protowire.ConsumeFieldValue(number, kind, data[tag:])
	}
	if size < 0 {
		return f, size
	}
	return f, tag + size
}

// record returns the fields of a message that repeats none. No request has more than these.
func (c *Call) record(data []byte) (record [5]field) {
	for f := range c.fields(data) {
		if int(f.number) <= len(record) {
			record[f.number-1] = f
		}
	}
	return record
}

// elements yields those of a message whose one field is repeated.
func (c *Call) elements(data []byte) iter.Seq[field] {
	return func(yield func(field) bool) {
		for f := range c.fields(data) {
			if f.number == 1 && f.bytes != nil && !yield(f) {
				return
			}
		}
	}
}

// data returns the bytes of a handle or a time, which are wrapped in a message.
func (c *Call) data(f field) (data []byte) {
	for inner := range c.elements(f.bytes) {
		data = inner.bytes
	}
	return data
}

// writer appends fields. It is passed by value, as a slice is, so that it stays off the heap.
// Like protobuf's own, it leaves out a scalar that is zero.
type writer struct {
	b []byte
	*Party
}

// begin starts a message, which end finishes.
func (w *writer) begin(number int) (start int) {
	w.b = append(protowire.AppendTag(w.b, protowire.Number(number), protowire.BytesType), 0)
	return len(w.b)
}

func (w writer) end(start int) writer {
	var room [binary.MaxVarintLen64]byte
	length := protowire.AppendVarint(room[:0], uint64(len(w.b)-start))
	w.b = slices.Replace(w.b, start-1, start, length...)
	return w
}

func (w writer) bytes(number int, data []byte) writer {
	if len(data) > 0 {
		w.b = protowire.AppendBytes(protowire.AppendTag(w.b, protowire.Number(number), protowire.BytesType), data)
	}
	return w
}

// text mends what is not UTF-8, for which a client would drop the whole message.
func (w writer) text(number int, text string) writer {
	return w.bytes(number, []byte(strings.ToValidUTF8(text, "\uFFFD")))
}

func (w writer) number(number int, value uint32) writer {
	if value != 0 {
		w.b = protowire.AppendVarint(protowire.AppendTag(w.b, protowire.Number(number), protowire.VarintType), uint64(value))
	}
	return w
}

func (w writer) truth(number int, value bool) writer {
	if value {
		return w.number(number, 1)
	}
	return w
}

func (w writer) double(number int, value float64) writer {
	if value != 0 {
		w.b = protowire.AppendFixed64(protowire.AppendTag(w.b, protowire.Number(number), protowire.Fixed64Type), math.Float64bits(value))
	}
	return w
}

func (w writer) wrapped(number int, data []byte) writer {
	start := w.begin(number)
	return w.bytes(1, data).end(start)
}

func (w writer) handle(number int, handle uint32) writer {
	return w.wrapped(number, binary.BigEndian.AppendUint32(make([]byte, 0, 4), handle))
}

func (w writer) time(number int, bits uint64) writer {
	return w.wrapped(number, binary.BigEndian.AppendUint64(make([]byte, 0, 8), bits))
}
