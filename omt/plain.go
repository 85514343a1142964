package omt

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// plain returns the value as [Datatype.Decode] describes it.
func (d *decoder) plain(n node) any {
	switch n.t.form {
	case textForm:
		return d.text(n)
	case bytesForm:
		return append([]byte{}, d.numbers(n)...)
	case listForm, paddingForm:
		list := make([]any, n.count)
		for i := range list {
			list[i] = d.plain(d.part(n, i))
		}
		return list
	case recordForm, variantForm:
		record := make(map[string]any, n.count)
		for i := range n.count {
			if part := d.part(n, i); part.t.form != paddingForm {
				record[n.t.fields[n.field(i)].name] = d.plain(part)
			}
		}
		return record
	}
	bits := d.bits(n)
	if n.t.isBoolean(bits) {
		return bits == 1
	}
	if name, ok := n.t.enumerator(bits); ok {
		return name
	}
	switch n.t.form {
	case signedForm:
		return n.t.signed(bits)
	case floatForm:
		return n.t.float(bits)
	}
	return bits
}

func (l *layout) isBoolean(bits uint64) bool { return l.enum != nil && l.enum.boolean && bits <= 1 }

func (l *layout) enumerator(bits uint64) (string, bool) {
	if l.enum == nil {
		return "", false
	}
	i, ok := l.enum.byValue(bits)
	if !ok {
		return "", false
	}
	return l.enum.list[i].Name, true
}

// text returns an array of characters as UTF-8, without the zeros that fill a fixed array.
func (d *decoder) text(n node) string {
	data, element := d.numbers(n), n.t.element
	var s string
	switch {
	case element.role == unicodeChar:
		units := make([]uint16, n.count)
		for i := range units {
			units[i] = uint16(element.readBits(data[2*i:]))
		}
		s = string(utf16.Decode(units))
	case utf8.Valid(data): // other encoders put UTF-8 or Latin-1 in ASCII strings
		s = string(data)
	default:
		latin1 := make([]rune, len(data))
		for i, b := range data {
			latin1[i] = rune(b)
		}
		s = string(latin1)
	}
	if n.t.encoding == fixedArray {
		return strings.TrimRight(s, "\x00")
	}
	return s
}

// appendJSON appends the same value as plain gives.
func (d *decoder) appendJSON(dst []byte, n node) []byte {
	switch n.t.form {
	case textForm:
		return appendJSONString(dst, d.text(n))
	case bytesForm:
		dst = base64.StdEncoding.AppendEncode(append(dst, `{"`+base64Key+`":"`...), d.numbers(n))
		return append(dst, `"}`...)
	case listForm, paddingForm:
		dst = append(dst, '[')
		for i := 0; i < n.count && len(dst) <= d.jsonEnd; i++ {
			dst = append(d.appendJSON(dst, d.part(n, i)), ',')
		}
		return append(bytes.TrimSuffix(dst, []byte(",")), ']')
	case recordForm, variantForm:
		dst = append(dst, '{')
		for i := range n.count {
			if part := d.part(n, i); part.t.form != paddingForm {
				dst = append(appendJSONString(dst, n.t.fields[n.field(i)].name), ':')
				dst = append(d.appendJSON(dst, part), ',')
			}
		}
		return append(bytes.TrimSuffix(dst, []byte(",")), '}')
	}
	return n.t.appendJSONNumber(dst, d.bits(n))
}

func (l *layout) appendJSONNumber(dst []byte, bits uint64) []byte {
	if l.isBoolean(bits) {
		return strconv.AppendBool(dst, bits == 1)
	}
	if name, ok := l.enumerator(bits); ok {
		return appendJSONString(dst, name)
	}
	switch l.form {
	case signedForm:
		return strconv.AppendInt(dst, l.signed(bits), 10)
	case unsignedForm:
		return strconv.AppendUint(dst, bits, 10)
	}
	x, notation := l.float(bits), byte('f')
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return appendJSONString(dst, nanName)
	case math.IsInf(x, 1):
		return appendJSONString(dst, infinityName)
	case math.IsInf(x, -1):
		return appendJSONString(dst, "-"+infinityName)
	case size >= 1e21 || size > 0 && size < 1e-6:
		notation = 'e'
	}
	return strconv.AppendFloat(dst, x, notation, -1, 8*l.minSize)
}

func appendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, c := range s {
		switch {
		case c == '"', c == '\\':
			dst = append(dst, '\\', byte(c))
		case c < ' ', c == '\u0085', c == '\u2028', c == '\u2029': // some readers end a line at these
			dst = fmt.Appendf(dst, `\u%04x`, c)
		default:
			dst = utf8.AppendRune(dst, c)
		}
	}
	return append(dst, '"')
}
