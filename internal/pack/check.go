package pack

// Check reports whether data begins with one whole msgpack value, of any type. It goes
// ahead of a general library, which makes room for a length before it has seen the bytes.
func Check(data []byte) error {
	r := Reader{data: data}
	r.Skip(1)
	return r.err
}

// Skip passes over so many values, of any type.
func (r *Reader) Skip(values int) {
	for ; values > 0 && r.err == nil; values-- {
		var bytes, inside uint64
		switch code := r.code(); {
		case code < 0x80:
			continue
		case code-unsigned8 <= 7: // and signed
			bytes = 1 << (code & 3)
		case code-bin8 <= 2:
			bytes = r.wide(code-bin8, true)
		case code >= 0xe0, code == 0xc0, code == 0xc2, code == 0xc3: // small negative numbers, nil and booleans
		case code < fixArray: // a map
			inside = 2 * uint64(code&0x0f)
		case code < fixStr:
			inside = uint64(code & 0x0f)
		case code < 0xc0:
			bytes = uint64(code & 0x1f)
		case code-0xc7 <= 2: // extensions, which have a byte for their type
			bytes = 1 + r.wide(code-0xc7, true)
		case code-0xca <= 1: // floats
			bytes = 4 << (code - 0xca)
		case code-0xd4 <= 4: // extensions of a fixed size
			bytes = 1 + 1<<(code-0xd4)
		case code-str8 <= 2:
			bytes = r.wide(code-str8, true)
		case code-array16 <= 1:
			inside = r.wide(code-array16+1, true)
		default: // a wide map, or no code at all
			inside = 2 * r.wide(code-0xde+1, code-0xde <= 1)
		}
		r.at += r.length(bytes)
		values += r.length(inside)
	}
}
