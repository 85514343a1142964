// Package textfile turns the bytes of a user's text file into UTF-8, however it was saved,
// and keeps text in a CSV file from becoming something else in a spreadsheet.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// Decode returns data as UTF-8, with no byte-order mark and with "\n" for every
// line end. The result may share memory with data, which is never changed.
//
// UTF-16 and UTF-32 are known by a byte-order mark, and UTF-16 also by its zero
// bytes. Valid UTF-8 is UTF-8 whatever the file declares, since editors convert
// files without mending their declarations. Anything else is in the encoding
// that its XML declaration names or, failing that, is [Guessed].
func Decode(data []byte) ([]byte, error) {
	enc, _, err := detect(data)
	if err != nil {
		return nil, err
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	// Converters stack marks, and old tools end a file with Ctrl-Z or zeros.
	data = bytes.TrimRight(bytes.TrimLeft(data, byteOrderMark), "\x00\x1a")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("not a text file: it holds zero bytes")
	}
	if bytes.IndexByte(data, '\r') >= 0 {
		data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
		data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	}
	return data, nil
}

// Guessed reports whether [Decode] has to guess: it reads data as Windows-1252,
// or as UTF-8 with stray bytes replaced where most of it is that. A reader
// should then warn if a character outside ASCII bears on its result.
func Guessed(data []byte) bool {
	_, guessed, _ := detect(data)
	return guessed
}

var declaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']`)

// detect returns nil for UTF-8.
func detect(data []byte) (enc encoding.Encoding, guessed bool, err error) {
	if enc := wideEncoding(data); enc != nil {
		return enc, false, nil
	}
	if utf8.Valid(data) {
		return nil, false, nil
	}
	var name string
	if match := declaration.FindSubmatch(data); match != nil {
		name = strings.ToLower(string(match[1]))
	}
	// The bytes have shown a declaration of Unicode or ASCII to be wrong.
	if name == "" || strings.HasPrefix(name, "utf") || strings.HasSuffix(name, "ascii") {
		if bytes.HasPrefix(data, []byte(byteOrderMark)) || mostlyUTF8(data) {
			return unicode.UTF8, true, nil // replaces the stray bytes
		}
		return charmap.Windows1252, true, nil
	}
	if enc, err := htmlindex.Get(name); err == nil {
		return enc, false, nil
	}
	if enc, err := ianaindex.IANA.Encoding(name); err == nil && enc != nil {
		return enc, false, nil
	}
	return nil, false, fmt.Errorf("unknown encoding %q; save the file as UTF-8", name)
}

// mostlyUTF8 tells UTF-8 with a few stray bytes from a code page, whose
// characters seldom form valid sequences.
func mostlyUTF8(data []byte) bool {
	balance := 0
	for _, c := range string(data) {
		if c == utf8.RuneError {
			balance--
		} else if c >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

// wideEncoding recognizes UTF-16 and UTF-32.
func wideEncoding(data []byte) encoding.Encoding {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch {
	case bytes.HasPrefix(data, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xFF\xFE")):
		return little
	case bytes.HasPrefix(data, []byte("\xFE\xFF")):
		return big
	}
	// The punctuation of any format that we read is ASCII, which in UTF-16 has
	// a zero byte, always on the same side.
	sample := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case len(data)%2 != 0 || 16*max(zeros[0], zeros[1]) <= len(sample):
		return nil
	case zeros[1] > 4*zeros[0] && zeros[1] > 1:
		return little
	case zeros[0] > 4*zeros[1] && zeros[0] > 1:
		return big
	}
	return nil
}
