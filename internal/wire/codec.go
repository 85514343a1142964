package wire

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/tactus-rti/tactus/internal/pack"
)

// A message is a msgpack array: its op, a mask of the fields that are not
// zero, then those fields in the order of their bits.
const (
	hasFlags = 1 << iota
	hasFederate
	hasClass
	hasObject
	hasTime
	hasValues
	hasCode
	hasLimit
	hasName
	hasText
	hasTag
	hasHandles
	hasItems
	knownFields = 1<<iota - 1
)

func (m *Message) mask() uint64 {
	return bit(m.Flags != 0, hasFlags) | bit(m.Federate != 0, hasFederate) | bit(m.Class != 0, hasClass) |
		bit(m.Object != 0, hasObject) | bit(m.Time != 0, hasTime) | bit(len(m.Values) != 0, hasValues) |
		bit(m.Code != 0, hasCode) | bit(m.Limit != 0, hasLimit) | bit(m.Name != "", hasName) | bit(m.Text != "", hasText) |
		bit(len(m.Tag) != 0, hasTag) | bit(len(m.Handles) != 0, hasHandles) | bit(len(m.Items) != 0, hasItems)
}

func bit(present bool, field uint64) uint64 {
	if present {
		return field
	}
	return 0
}

// Pack writes m.
func (m *Message) Pack(w *pack.Writer) {
	mask := m.mask()
	w.Array(2 + bits.OnesCount64(mask))
	w.Uint(uint64(m.Op))
	w.Uint(mask)
	for ; mask != 0; mask &= mask - 1 {
		switch mask & -mask {
		case hasFlags:
			w.Uint(uint64(m.Flags))
		case hasFederate:
			w.Uint(uint64(m.Federate))
		case hasClass:
			w.Uint(uint64(m.Class))
		case hasObject:
			w.Uint(uint64(m.Object))
		case hasTime:
			w.Uint(m.Time)
		case hasValues:
			w.Bin(m.Values)
		case hasCode:
			w.Uint(uint64(m.Code))
		case hasLimit:
			w.Uint(m.Limit)
		case hasName:
			w.String(m.Name)
		case hasText:
			w.String(m.Text)
		case hasTag:
			w.Bin(m.Tag)
		case hasHandles:
			w.Array(len(m.Handles))
			for _, h := range m.Handles {
				w.Uint(uint64(h))
			}
		case hasItems:
			w.Array(len(m.Items))
			for _, item := range m.Items {
				w.Array(2)
				w.String(item.Name)
				w.Bin(item.Data)
			}
		}
	}
}

// Unpack reads the next message into m, whose bytes then share the input.
func (m *Message) Unpack(r *pack.Reader) error {
	fields := r.Array()
	return m.unpackRest(r, Op(r.Uint(8)), fields)
}

// Skim is Unpack, except that of a [Reflect] or a [Receive] it sets only the op, and checks
// only that it is whole. Those are nearly all that a federate is sent, and they wait packed.
func (m *Message) Skim(r *pack.Reader) error {
	fields := r.Array()
	if m.Op = Op(r.Uint(8)); m.Op != Reflect && m.Op != Receive {
		return m.unpackRest(r, m.Op, fields)
	}
	r.Skip(fields - 1)
	return malformed(r.Err())
}

func (m *Message) unpackRest(r *pack.Reader, op Op, fields int) error {
	*m = Message{Op: op}
	mask := r.Uint(64)
	if mask&^knownFields != 0 || fields != 2+bits.OnesCount64(mask) {
		r.Fail(errors.New("its fields do not match its mask"))
	}
	for ; mask != 0; mask &= mask - 1 {
		switch mask & -mask {
		case hasFlags:
			m.Flags = Flags(r.Uint(16))
		case hasFederate:
			m.Federate = uint32(r.Uint(32))
		case hasClass:
			m.Class = uint32(r.Uint(32))
		case hasObject:
			m.Object = uint32(r.Uint(32))
		case hasTime:
			m.Time = r.Uint(64)
		case hasValues:
			if m.Values = r.Bin(); !m.Values.valid() {
				r.Fail(errors.New("its values are cut short"))
			}
		case hasCode:
			m.Code = uint32(r.Uint(32))
		case hasLimit:
			m.Limit = r.Uint(64)
		case hasName:
			m.Name = r.String()
		case hasText:
			m.Text = r.String()
		case hasTag:
			m.Tag = r.Bin()
		case hasHandles:
			m.Handles = make([]uint32, r.Array())
			for i := range m.Handles {
				m.Handles[i] = uint32(r.Uint(32))
			}
		case hasItems:
			for n := r.Array(); n > 0 && r.Err() == nil; n-- {
				if r.Array() != 2 {
					r.Fail(errors.New("an item is not a pair"))
				}
				m.Items = append(m.Items, Item{r.String(), r.Bin()})
			}
		}
	}
	return malformed(r.Err())
}

func malformed(err error) error {
	if err != nil {
		return fmt.Errorf("malformed message: %w", err)
	}
	return nil
}
