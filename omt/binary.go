package omt

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	binaryMagic   = "TOMT"
	binaryVersion = 1
	encodedModel  = "the encoded model" // in place of a file's name
)

// MarshalBinary returns the model in a compact, versioned form for [UnmarshalModel].
// It holds the handles and all the definitions, but no prose, file names or warnings.
func (m *Model) MarshalBinary() ([]byte, error) {
	c := &coder{data: append([]byte(binaryMagic), binaryVersion), room: math.MaxInt}
	c.schema(m.schema)
	return c.data, nil
}

// UnmarshalModel returns the model that [Model.MarshalBinary] wrote, with the
// same handles. It checks the data, which may come from anywhere.
func UnmarshalModel(data []byte) (*Model, error) {
	body, ok := bytes.CutPrefix(data, []byte(binaryMagic))
	if !ok || len(body) == 0 {
		return nil, errors.New("not an encoded object model")
	}
	if body[0] != binaryVersion {
		return nil, fmt.Errorf("the encoded object model has version %d, but this program reads version %d", body[0], binaryVersion)
	}
	c := &coder{reading: true, data: body[1:], text: string(body[1:]), room: maxWeight}
	s := &schema{}
	c.schema(s)
	if c.room < 0 {
		return nil, weightError(position{file: encodedModel})
	}
	if c.damaged || len(c.data) > 0 || !s.valid() {
		return nil, errors.New("the encoded object model is damaged")
	}
	return link(s)
}

// valid checks the invariants that link relies on.
func (s *schema) valid() bool {
	if !s.objects.valid(objectRoot) || !s.interactions.valid(interactionRoot) || len(s.objects.members) == 0 {
		return false
	}
	names := make(map[string]bool, len(s.datatypes))
	for _, t := range s.datatypes {
		if t.name == "" || names[t.name] || t.kind > VariantRecord || t.bits >= 1<<24 {
			return false
		}
		names[t.name] = true
	}
	privilege := s.objects.members[0]
	return privilege.name == privilegeName && privilege.class == 0
}

func (t *tree) valid(root string) bool {
	if len(t.classes) == 0 || t.classes[0].name != root || t.classes[0].parent != noParent {
		return false
	}
	for i, c := range t.classes[1:] {
		if c.parent < 0 || c.parent > i {
			return false
		}
	}
	for _, member := range t.members {
		if member.class < 0 || member.class >= len(t.classes) {
			return false
		}
	}
	return true
}

// coder writes, reads or only weighs a schema, with one description of the format for all.
// Rows are in handle order and refer to classes by handle. When writing it
// must not assign to the schema, which other goroutines read.
type coder struct {
	reading, weighing bool
	room              int // the weight that is left; below zero, lists are passed over
	damaged           bool
	data              []byte // what is written so far, or is left to read
	text              string // all the input, so that names share one allocation
}

// The number after each list is the fewest bytes that one of its rows takes.
func (c *coder) schema(s *schema) {
	c.tree(&s.objects)
	c.tree(&s.interactions)
	codeList(c, &s.datatypes, 12, func(t **datatypeDef) {
		if c.reading {
			*t = &datatypeDef{}
		}
		c.datatype(*t)
	})
	codeList(c, &s.dimensions, 4, func(d *dimensionDef) {
		c.strings(&d.Name, &d.Space, &d.Default)
		codeNumber(c, &d.UpperBound)
		c.position(&d.at)
	})
	codeList(c, &s.transportations, 2, func(t *Transportation) {
		c.strings(&t.Name)
		codeChoice(c, &t.Reliable, false, true)
	})
	codeList(c, &s.updateRates, 2, func(r *UpdateRate) {
		c.strings(&r.Name)
		if bits := c.number(math.Float64bits(r.Rate)); c.reading {
			r.Rate = math.Float64frombits(bits)
		}
	})
	codeList(c, &s.switches, 2, func(w *Switch) { c.strings(&w.Name, &w.Value) })
	codeChoice(c, &s.timeType, "", "HLAfloat64Time", "HLAinteger64Time")
	c.position(&s.timeAt)
	codeList(c, &s.digests, sha256.Size, func(digest *[sha256.Size]byte) {
		if c.reading {
			c.data = c.data[copy(digest[:], c.data):]
		} else if !c.weighing {
			c.data = append(c.data, digest[:]...)
		}
	})
}

func (c *coder) tree(t *tree) {
	codeList(c, &t.classes, 6, func(class *classDef) {
		c.name(&class.name)
		c.class(&class.parent)
		c.delivery(&class.delivery)
		c.names(&class.directed)
		c.position(&class.at)
	})
	codeList(c, &t.members, 6, func(member *memberDef) {
		c.name(&member.name)
		c.strings(&member.datatype)
		c.class(&member.class)
		c.delivery(&member.delivery)
		c.position(&member.at)
	})
}

func (c *coder) delivery(d *delivery) {
	codeChoice(c, &d.order, "", Receive.String(), Timestamp.String())
	c.strings(&d.transportation)
	c.names(&d.dimensions)
}

func (c *coder) datatype(t *datatypeDef) {
	c.name(&t.name)
	c.strings(&t.encoding, &t.base, &t.units, &t.cardinality, &t.discriminant, &t.flaw)
	codeChoice(c, &t.endian, "", bigEndian, littleEndian)
	codeNumber(c, &t.kind)
	codeNumber(c, &t.bits)
	c.damaged = c.damaged || t.bits < 0
	c.position(&t.at)
	codeList(c, &t.fields, 4, func(f *fieldDef) {
		c.name(&f.name)
		c.strings(&f.datatype, &f.enumerators, &f.length)
		c.room -= rowWeight * strings.Count(f.enumerators, ",")
		c.position(&f.at)
	})
	codeList(c, &t.enumerators, 2, func(e *Enumerator) {
		c.name(&e.Name)
		codeNumber(c, &e.Value)
	})
}

// position takes no bytes. It gives messages something to call the place.
func (c *coder) position(p *position) {
	if c.reading {
		p.file = encodedModel
	}
}

// class codes a class's index as its handle.
func (c *coder) class(index *int) {
	if handle := c.number(uint64(*index + 1)); c.reading {
		*index = int(min(handle, math.MaxInt32)) - 1
	}
}

// number writes and returns n, or returns what it reads.
func (c *coder) number(n uint64) uint64 {
	if !c.reading {
		if !c.weighing {
			c.data = binary.AppendUvarint(c.data, n)
		}
		return n
	}
	n, size := binary.Uvarint(c.data)
	if size <= 0 {
		c.damaged, c.data = true, nil
		return 0
	}
	c.data = c.data[size:]
	return n
}

// length codes a number of items. What it reads never exceeds what the input can hold.
func (c *coder) length(n, itemSize int) int {
	length := c.number(uint64(n))
	if c.reading && length > uint64(len(c.data)/itemSize) {
		c.damaged, c.data = true, nil
		return 0
	}
	return int(length)
}

func (c *coder) strings(all ...*string) {
	for _, s := range all {
		n := c.length(len(*s), 1)
		if c.room -= n; c.reading {
			*s, c.data = c.text[len(c.text)-len(c.data):][:n], c.data[n:]
		} else if !c.weighing {
			c.data = append(c.data, *s...)
		}
	}
}

func (c *coder) name(s *string) {
	c.strings(s)
	c.damaged = c.damaged || len(*s) > maxName
}

func (c *coder) names(list *[]string) { codeList(c, list, 1, func(s *string) { c.strings(s) }) }

func codeNumber[T Kind | int | int64 | uint64](c *coder, v *T) {
	if n := c.number(uint64(*v)); c.reading {
		*v = T(n)
	}
}

// codeChoice codes which of a few values v has.
func codeChoice[T comparable](c *coder, v *T, values ...T) {
	i := c.number(uint64(slices.Index(values, *v)))
	if i >= uint64(len(values)) {
		c.damaged = true
	} else if c.reading {
		*v = values[i]
	}
}

func codeList[T any](c *coder, list *[]T, rowSize int, row func(*T)) {
	n := c.length(len(*list), rowSize)
	if c.room -= n * rowWeight; c.room < 0 {
		return
	}
	if c.reading && n > 0 {
		*list = make([]T, n)
	}
	for i := 0; i < n && c.room >= 0 && !c.damaged; i++ {
		row(&(*list)[i])
	}
}
