package wire

import (
	"encoding/binary"
	"math"
)

// Values are the attribute or parameter values of one message, packed as a
// handle and a length (both uvarints) before each. They are packed once by the
// sender, and pass through the daemon as one string of bytes.
type Values []byte

// Append returns v with one more value.
func (v Values) Append(handle uint32, data []byte) Values {
	v = binary.AppendUvarint(v, uint64(handle))
	v = binary.AppendUvarint(v, uint64(len(data)))
	return append(v, data...)
}

// AppendRegions returns v with the handles of some regions, as an attribute's value.
func (v Values) AppendRegions(attribute uint32, regions []uint32) Values {
	var data []byte
	for _, h := range regions {
		data = binary.BigEndian.AppendUint32(data, h)
	}
	return v.Append(attribute, data)
}

// Regions yields what AppendRegions has added.
func (v Values) Regions(yield func(attribute uint32, regions []uint32) bool) {
	for attribute, data := range v.All {
		var regions []uint32
		for ; len(data) >= 4; data = data[4:] {
			regions = append(regions, binary.BigEndian.Uint32(data))
		}
		if !yield(attribute, regions) {
			return
		}
	}
}

// All yields each handle and its value, which shares v's bytes.
func (v Values) All(yield func(uint32, []byte) bool) {
	for len(v) > 0 {
		handle, data, rest, ok := v.first()
		if !ok || !yield(handle, data) {
			return
		}
		v = rest
	}
}

// Filter returns the values whose handle keep accepts: v itself, if that is
// all of them.
func (v Values) Filter(keep func(uint32) bool) Values {
	whole := true
	for handle := range v.All {
		whole = whole && keep(handle)
	}
	if whole {
		return v
	}
	var kept Values
	for handle, data := range v.All {
		if keep(handle) {
			kept = kept.Append(handle, data)
		}
	}
	return kept
}

func (v Values) valid() bool {
	ok := true
	for ok && len(v) > 0 {
		_, _, v, ok = v.first()
	}
	return ok
}

func (v Values) first() (handle uint32, data []byte, rest Values, ok bool) {
	// Usually the handle and the length take a byte each. A message's values are walked several times.
	if len(v) >= 2 && v[0]|v[1] < 0x80 && int(v[1])+2 <= len(v) {
		end := int(v[1]) + 2
		return uint32(v[0]), v[2:end:end], v[end:], true
	}
	h, n := binary.Uvarint(v)
	if n <= 0 || h > math.MaxUint32 {
		return 0, nil, nil, false
	}
	size, m := binary.Uvarint(v[n:])
	if m <= 0 || size > uint64(len(v)-n-m) {
		return 0, nil, nil, false
	}
	end := n + m + int(size)
	return uint32(h), v[n+m : end : end], v[end:], true
}
