package lane

import (
	"bytes"
	"errors"
	"io"
	"strconv"
)

const (
	firstBuffer = 8 << 10
	amplyLarge  = 512 << 10 // beyond it, the buffer grows only for an operation that needs that
	maxLine     = 1 << 20
	maxPayload  = 64 << 20 // the most that a NATS server can be set to allow
)

var errProtocol = errors.New("the peer does not speak the NATS protocol")

// input cuts what the server sends into operations.
type input struct {
	buffer, unread []byte
	full           bool // the last read filled the buffer
}

func (in *input) fill(r io.Reader) error {
	if len(in.unread) == len(in.buffer) || in.full && len(in.buffer) < amplyLarge {
		in.buffer = make([]byte, max(2*len(in.buffer), firstBuffer))
	}
	kept := copy(in.buffer, in.unread)
	n, err := r.Read(in.buffer[kept:])
	in.unread, in.full = in.buffer[:kept+n], kept+n == len(in.buffer)
	return err
}

// operation is a line of the protocol, with the payload that follows it, if any.
type operation struct {
	bytes            []byte // all of it
	subject          []byte // nil unless it is MSG or HMSG
	reply            []byte
	headers, payload []byte
}

// next returns the next operation, which has no bytes if it has not all come.
func (in *input) next() (op operation, err error) {
	end := bytes.IndexByte(in.unread, '\n') + 1
	if end == 0 {
		if len(in.unread) > maxLine {
			err = errProtocol
		}
		return op, err
	}
	if line := in.unread[:end]; bytes.HasPrefix(line, []byte("MSG ")) || bytes.HasPrefix(line, []byte("HMSG ")) {
		headers, total, ok := op.parse(line)
		if !ok {
			return operation{}, errProtocol
		}
		body := in.unread[end:]
		if end += total + len("\r\n"); end > len(in.unread) {
			return operation{}, nil
		}
		op.headers, op.payload = body[:headers], body[headers:total]
	}
	op.bytes, in.unread = in.unread[:end], in.unread[end:]
	return op, nil
}

// parse reads "MSG subject sid [reply] total" or "HMSG subject sid [reply] headers total".
func (op *operation) parse(line []byte) (headers, total int, ok bool) {
	var room [7][]byte
	words := room[:0]
	for line = bytes.TrimRight(line, "\r\n"); len(line) > 0 && len(words) < len(room); {
		var word []byte
		if word, line, _ = bytes.Cut(line, []byte(" ")); len(word) > 0 {
			words = append(words, word)
		}
	}
	least := 4
	if words[0][0] == 'H' {
		least = 5
	}
	if len(words) != least && len(words) != least+1 {
		return 0, 0, false
	}
	if op.subject = words[1]; len(words) > least {
		op.reply = words[3]
	}
	total, err := strconv.Atoi(string(words[len(words)-1]))
	if err == nil && least == 5 {
		headers, err = strconv.Atoi(string(words[len(words)-2]))
	}
	return headers, total, err == nil && 0 <= headers && headers <= total && total <= maxPayload
}

// message returns the operation as a message, if its subject has the prefix.
func (op *operation) message(prefix string) (Message, bool) {
	if len(op.subject) <= len(prefix) || string(op.subject[:len(prefix)]) != prefix {
		return Message{}, false
	}
	return Message{
		Token: op.subject[len(prefix):], Data: op.payload, Reply: op.reply,
		NoResponders: len(op.payload) == 0 && bytes.HasPrefix(op.headers, []byte("NATS/1.0 503")),
	}, true
}
