package omt

import (
	"encoding/binary"
	"sync"
)

// node is where a value lies in the data. Decoding first scans the data into
// nodes, which checks it; the nodes then become plain values, Go values or JSON.
type node struct {
	t          *Datatype
	start, end int
	count      int // of its parts
	first      int // the offset of an array's first number, or else the index of the first part's node
	chosen     int // the field of a variant record's alternative
}

type decoder struct {
	data    []byte
	offset  int
	limit   int // the end of the data, or of an alternative that has a length
	padding int // where the value may also end, if an encoder padded its last part; else 0
	parts   int // that have been scanned
	empty   int // elements that take no bytes
	jsonEnd int // the length past which no more JSON is written
	nodes   []node
	pending []node // the parts of the values that are being scanned
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// scan returns a decoder that must be released, also after a fault.
func scan(t *Datatype, data []byte) (*decoder, node, *fault) {
	d := decoders.Get().(*decoder)
	*d = decoder{data: data, limit: len(data), nodes: d.nodes[:0], pending: d.pending[:0]}
	root, f := d.scan(t, toEnd)
	if f == nil {
		f = d.checkEnd()
	}
	return d, root, f
}

func (d *decoder) release() {
	const maxKept = 4096
	if d.data = nil; cap(d.nodes)+cap(d.pending) <= maxKept {
		decoders.Put(d)
	}
}

func (d *decoder) atEnd() bool { return d.offset == d.limit || d.padding == d.limit }

func (d *decoder) checkEnd() *fault {
	if !d.atEnd() {
		return faultf("%d bytes are left over after the value", d.limit-d.offset)
	}
	return nil
}

// align stops at the limit: a part that is empty needs no padding, and any other will be found short.
func (d *decoder) align(boundary int) { d.offset = min(alignUp(d.offset, boundary), d.limit) }

func (d *decoder) skip(size int) *fault {
	if left := d.limit - d.offset; size > left {
		return faultf("the data ends early: %d bytes are needed at offset %d, and %d are left", size, d.offset, left)
	}
	d.offset += size
	return nil
}

// readCount reads an element count or a length.
func (d *decoder) readCount() (int, *fault) {
	d.align(countSize)
	if f := d.skip(countSize); f != nil {
		return 0, f
	}
	n := int32(binary.BigEndian.Uint32(d.data[d.offset-countSize:]))
	if n < 0 {
		return 0, faultf("the count %d is negative", n)
	}
	return int(n), nil
}

// scan reads a value on its boundary. count is what a record's length formula gives a lengthless array, or toEnd.
func (d *decoder) scan(t *Datatype, count int) (node, *fault) {
	// Records of empty fields could otherwise turn a few bytes into any number of nodes.
	const partsPerByte, spareParts = 8, 1024
	if d.parts++; d.parts > partsPerByte*d.offset+spareParts {
		return node{}, faultf("has more parts than %d bytes can hold", d.offset)
	} else if d.parts > maxValueParts {
		return node{}, errManyParts()
	}
	d.align(t.boundary)
	d.padding = 0
	n, mark := node{t: t, start: d.offset}, len(d.pending)
	var f *fault
	switch t.form {
	case signedForm, unsignedForm, floatForm:
		f = d.skip(t.minSize)
	case paddingForm:
		d.align(t.padTo)
	case recordForm:
		f = d.scanRecord(t)
	case variantForm:
		n.chosen, f = d.scanVariant(t)
	default:
		f = d.scanArray(&n, count)
	}
	n.end = d.offset
	if parts := d.pending[mark:]; len(parts) > 0 {
		n.first, n.count = len(d.nodes), len(parts)
		d.nodes, d.pending = append(d.nodes, parts...), d.pending[:mark]
	}
	return n, f
}

// scanField returns the field's bits if it is a number.
func (d *decoder) scanField(field *field, count int) (uint64, *fault) {
	n, f := d.scan(field.datatype, count)
	if f != nil {
		return 0, f.inField(field.name)
	}
	d.pending = append(d.pending, n)
	if !n.t.isNumber() {
		return 0, nil
	}
	return d.bits(n), nil
}

func (d *decoder) scanRecord(t *Datatype) *fault {
	var values fieldValues
	for i := range t.fields {
		bits, f := d.scanField(&t.fields[i], t.fields[i].length.count(&values))
		if f != nil {
			return f
		}
		if i < len(values) {
			values[i] = bits
		}
	}
	return nil
}

func (d *decoder) scanVariant(t *Datatype) (chosen int, f *fault) {
	discriminant, f := d.scanField(&t.fields[0], toEnd)
	if f != nil {
		return 0, f
	}
	chosen = t.alternative(discriminant)
	length := 0
	if t.encoding != variantRecord {
		if length, f = d.readCount(); f != nil {
			return 0, f
		}
	}
	if chosen == 0 && length == 0 {
		d.padding = alignUp(d.offset, t.fieldsAlign)
		return 0, nil
	}
	d.align(t.fieldsAlign)
	if t.encoding == variantRecord {
		_, f = d.scanField(&t.fields[chosen], toEnd)
		return chosen, f
	}
	start, limit := d.offset, d.limit
	if f := d.skip(length); f != nil || chosen == 0 { // an unknown alternative is skipped
		return 0, f
	}
	d.offset, d.limit = start, start+length
	if _, f := d.scanField(&t.fields[chosen], toEnd); f != nil {
		return 0, f
	}
	if f := d.checkEnd(); f != nil {
		return 0, f.inField(t.fields[chosen].name)
	}
	d.offset, d.limit, d.padding = d.limit, limit, 0
	return chosen, nil
}

func (d *decoder) scanArray(n *node, count int) *fault {
	element := n.t.element
	switch n.t.encoding {
	case fixedArray:
		count = n.t.minCount
	case variableArray:
		var f *fault
		if count, f = d.readCount(); f != nil {
			return f
		}
		if count == 0 {
			d.padding = alignUp(d.offset, element.boundary)
			return nil
		}
		d.align(element.boundary)
	case nullTerminatedArray:
		if count = element.indexOfZero(d.data[d.offset:d.limit]); count < 0 {
			return faultf("the data ends before the terminating zero")
		}
		n.first, n.count = d.offset, count
		return d.skip((count + 1) * element.minSize)
	}
	left := d.limit - d.offset
	if element.minSize > 0 && count > left/element.minSize {
		return faultf("the data ends early: %d elements do not fit in the %d bytes that are left", count, left)
	}
	if element.isNumber() { // they lie side by side, and need no nodes
		if count == toEnd {
			count = left / element.minSize
		}
		n.first, n.count = d.offset, count
		return d.skip(count * element.minSize)
	}
	for i := 0; i < count || count == toEnd && !d.atEnd(); i++ {
		part, f := d.scan(element, toEnd)
		if f != nil {
			return f.inElement(i)
		}
		if part.start == part.end {
			// Those that follow are empty too, so the count alone shows that there are too many.
			if d.empty++; count == toEnd && !d.atEnd() || count-i-1 > maxEmptyParts+d.offset-d.empty {
				return faultf("has more parts than %d bytes can hold: the limit on empty elements is %d, and one for each byte before them", len(d.data), maxEmptyParts)
			}
		}
		d.pending = append(d.pending, part)
	}
	return nil
}

func errManyParts() *fault { return faultf("the value passes the limit of %d parts", maxValueParts) }

func (d *decoder) bits(n node) uint64 { return n.t.readBits(d.data[n.start:]) }

// part returns the i'th element or field of a value.
func (d *decoder) part(n node, i int) node {
	if element := n.t.element; element != nil && element.isNumber() {
		start := n.first + i*element.minSize
		return node{t: element, start: start, end: start + element.minSize}
	}
	return d.nodes[n.first+i]
}

// field returns which of a record's fields its i'th part is.
func (n node) field(i int) int {
	if n.t.form == variantForm && i > 0 {
		return n.chosen
	}
	return i
}

// numbers returns the bytes of an array of numbers.
func (d *decoder) numbers(n node) []byte {
	return d.data[n.first : n.first+n.count*n.t.element.minSize]
}
