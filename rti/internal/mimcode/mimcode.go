// Package mimcode writes and reads the values of the management model.
//
// It does not go through a model's datatypes, since the 2010 and 2025 editions give one
// parameter different ones, and a federation may have federates of both.
package mimcode

import (
	"encoding/binary"
	"unicode/utf16"

	"golang.org/x/text/encoding/unicode"
)

// Number returns an HLAinteger32BE, as a count or an enumerator is.
func Number(n uint32) []byte { return binary.BigEndian.AppendUint32(nil, n) }

// Boolean returns an HLAboolean, or an HLAswitch.
func Boolean(yes bool) []byte {
	if yes {
		return Number(1)
	}
	return Number(0)
}

// Opaque returns a variable array of bytes.
func Opaque(data []byte) []byte { return append(Number(uint32(len(data))), data...) }

// Handle returns any kind of handle.
func Handle(h uint32) []byte { return Opaque(Number(h)) }

// Time returns a logical time or an interval, or the empty one for what is undefined.
func Time(bits uint64, defined bool) []byte {
	if !defined {
		return Opaque(nil)
	}
	return Opaque(binary.BigEndian.AppendUint64(nil, bits))
}

// Text returns an HLAunicodeString.
func Text(s string) []byte {
	units := utf16.Encode([]rune(s))
	data := Number(uint32(len(units)))
	for _, u := range units {
		data = binary.BigEndian.AppendUint16(data, u)
	}
	return data
}

// Record joins values. All of the model's fields and elements begin on a multiple of 4.
func Record(fields ...[]byte) (data []byte) {
	for _, field := range fields {
		data = append(append(data, make([]byte, -len(data)&3)...), field...)
	}
	return data
}

// List returns a variable array.
func List[T any](items []T, encode func(T) []byte) []byte {
	fields := [][]byte{Number(uint32(len(items)))}
	for _, item := range items {
		fields = append(fields, encode(item))
	}
	return Record(fields...)
}

// ReadNumber undoes Number.
func ReadNumber(data []byte) (uint32, bool) {
	if len(data) != 4 {
		return 0, false
	}
	return binary.BigEndian.Uint32(data), true
}

// ReadOpaque undoes Opaque.
func ReadOpaque(data []byte) ([]byte, bool) { return counted(data, 1) }

func counted(data []byte, size uint64) ([]byte, bool) {
	if len(data) < 4 {
		return nil, false
	}
	end := 4 + size*uint64(binary.BigEndian.Uint32(data))
	if end > uint64(len(data)) || uint64(len(data))-end > 3 { // some encoders pad the end
		return nil, false
	}
	return data[4:end], true
}

// bare takes a value of a fixed size with its count, or without, as some federates send it.
func bare(data []byte, size int) ([]byte, bool) {
	if inner, ok := ReadOpaque(data); ok && len(inner) == size {
		return inner, true
	}
	return data, len(data) == size
}

// ReadHandle undoes Handle.
func ReadHandle(data []byte) (uint32, bool) {
	data, _ = bare(data, 4)
	return ReadNumber(data)
}

// ReadTime undoes Time, for one that is defined.
func ReadTime(data []byte) (uint64, bool) {
	if data, ok := bare(data, 8); ok {
		return binary.BigEndian.Uint64(data), true
	}
	return 0, false
}

// ReadText undoes Text.
func ReadText(data []byte) (string, bool) {
	units, ok := counted(data, 2)
	text, err := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Bytes(units)
	return string(text), ok && err == nil
}

// ReadHandles undoes a List of Handle.
func ReadHandles(data []byte) (handles []uint32, ok bool) {
	rest, ok := counted(data, 8)
	for ; ok && len(rest) > 0; rest = rest[8:] {
		var h uint32
		h, ok = ReadHandle(rest[:8])
		handles = append(handles, h)
	}
	return handles, ok
}
