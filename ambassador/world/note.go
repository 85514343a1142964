package world

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/tactus-rti/tactus/ambassador"
)

// note is what a World says about an entity, in the tag of an update or a
// deletion. An update has one note. A deletion with none only clears an object away.
type note struct {
	key            string
	added, removed stamp
	written        stamp        // of the update's values
	restated       []fieldStamp // in its place, for values that are sent again
}

type fieldStamp struct {
	attribute string
	written   stamp
}

func (n note) stampOf(attribute string) stamp {
	for _, f := range n.restated {
		if f.attribute == attribute {
			return f.written
		}
	}
	return n.written
}

// tagPrefix tells a World's tags from any other. Its last byte is the format's version.
const tagPrefix = "\x00world\x01"

// formatNotes leaves out a key that is the object's name, and a writer that is the sender.
func formatNotes(object, sender string, notes ...note) []byte {
	tag := append(make([]byte, 0, 64), tagPrefix...)
	number := func(n uint64) { tag = binary.AppendUvarint(tag, n) }
	text := func(s, implied string) {
		if s == implied {
			s = ""
		}
		number(uint64(len(s)))
		tag = append(tag, s...)
	}
	put := func(s stamp) {
		if number(uint64(s.time)); s.exists() {
			number(s.round)
			text(s.writer, sender)
			number(s.serial)
		}
	}
	for _, n := range notes {
		text(n.key, object)
		put(n.added)
		put(n.removed)
		put(n.written)
		number(uint64(len(n.restated)))
		for _, f := range n.restated {
			text(f.attribute, "")
			put(f.written)
		}
	}
	return tag
}

func parseNotes(tag []byte, object, sender string) (notes []note, fromWorld bool, err error) {
	body, fromWorld := bytes.CutPrefix(tag, []byte(tagPrefix))
	if !fromWorld {
		return nil, false, nil
	}
	r := reader{rest: body}
	for len(r.rest) > 0 {
		n := note{key: r.text(object), added: r.stamp(sender), removed: r.stamp(sender), written: r.stamp(sender)}
		for count := r.number(); count > 0 && !r.short; count-- {
			n.restated = append(n.restated, fieldStamp{r.text(""), r.stamp(sender)})
		}
		notes = append(notes, n)
	}
	if r.short {
		return nil, true, fmt.Errorf("%w: the tag begins like a World's, but is cut short", ambassador.ErrCouldNotDecode)
	}
	return notes, true, nil
}

// reader gives zeros once it has run short.
type reader struct {
	rest  []byte
	short bool
}

func (r *reader) number() uint64 {
	n, size := binary.Uvarint(r.rest)
	if size <= 0 {
		*r = reader{short: true}
		return 0
	}
	r.rest = r.rest[size:]
	return n
}

func (r *reader) text(implied string) string {
	size := r.number()
	if size > uint64(len(r.rest)) {
		*r = reader{short: true}
	}
	if size == 0 || r.short {
		return implied
	}
	s := string(r.rest[:size])
	r.rest = r.rest[size:]
	return s
}

func (r *reader) stamp(sender string) stamp {
	if t := instant(r.number()); t != 0 {
		return stamp{t, r.number(), r.text(sender), r.number()}
	}
	return stamp{}
}
