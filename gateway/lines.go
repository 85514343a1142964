package gateway

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"sync/atomic"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// lineReader cuts a simulator's output into lines, however it ends them.
type lineReader struct {
	in       *bufio.Reader
	limit    int // on a line's bytes
	number   int
	skipping bool // the rest of a line that was too long

	// A line is valid until the one after the next is read, so that one can be read ahead.
	room, previous []byte

	unfinished atomic.Bool // it has read a part of a line, and waits for the rest
}

func newLineReader(r io.Reader) *lineReader {
	l := &lineReader{limit: MaxLine}
	l.in = bufio.NewReaderSize(readerFunc(func(p []byte) (int, error) {
		n, err := r.Read(p)
		if n > 0 {
			l.unfinished.Store(p[n-1] != '\n' && p[n-1] != 0)
		}
		return n, err
	}), 64<<10)
	return l
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// next returns the next line that is not blank, or io.EOF.
func (l *lineReader) next() (Line, error) {
	if l.number == 0 {
		// One byte tells, and to wait for more could be to wait for ever.
		if first, err := l.in.Peek(1); err == nil && first[0] >= 0xFE {
			l.in = bufio.NewReaderSize(transform.NewReader(l.in, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()), 64<<10)
		}
	}
	for {
		text, err := l.read()
		if errors.Is(err, errLongLine) {
			return Line{Number: l.number, Err: err}, nil
		}
		// Files that are joined together have marks in the middle, and old tools end one with Ctrl-Z.
		text = bytes.TrimRight(bytes.TrimPrefix(text, []byte("\uFEFF")), "\r\n\x1a")
		if len(bytes.TrimSpace(text)) > 0 && (err == nil || err == io.EOF) {
			if l.room, l.previous = l.previous, text; cap(l.room) > 1<<16 {
				l.room = nil
			}
			return Line{Number: l.number, Text: text, followed: l.in.Buffered() > 0}, nil
		}
		if err != nil {
			return Line{}, err
		}
	}
}

// read refuses a line as soon as it is too long, without waiting for its end.
func (l *lineReader) read() (text []byte, err error) {
	for l.skipping {
		if _, err := l.in.ReadSlice('\n'); err != bufio.ErrBufferFull {
			if l.skipping = false; err != nil {
				return nil, err
			}
		}
	}
	l.number++
	for text = l.room[:0]; ; {
		// Whatever is there, so that the limit is seen to be passed even if nothing follows.
		if _, err := l.in.Peek(1); err != nil {
			return text, err
		}
		part, _ := l.in.Peek(l.in.Buffered())
		part, _, ended := bytes.Cut(part, []byte("\n"))
		long := len(text)+len(bytes.TrimSuffix(part, []byte("\r"))) > l.limit
		if l.skipping = long; long {
			return nil, errLongLine
		}
		text = append(text, part...)
		if _, _ = l.in.Discard(len(part)); ended { // what is buffered can be discarded
			_, _ = l.in.Discard(1)
			return text, nil
		}
	}
}
