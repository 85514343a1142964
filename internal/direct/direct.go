// Package direct reads and writes pipes and sockets without telling Go's scheduler
// of each system call.
//
// That is for calls that may block, which those on a non-blocking descriptor
// cannot. And it wakes the runtime's monitor thread whenever the process has been
// idle, which for small messages costs more than the call.
package direct

import (
	"io"
	"net"
)

// Reader returns r, faster if it can be. At most one Read may be under way.
func Reader(r io.Reader) io.Reader {
	if s := newStream(r); s != nil {
		return s
	}
	return r
}

// Writer is like [Reader].
func Writer(w io.Writer) io.Writer {
	if s := newStream(w); s != nil {
		return s
	}
	return w
}

// TryWrite writes as much as a [Writer] takes without waiting, which may be nothing,
// and returns how much that was. A fault is left for the next Write to meet.
func TryWrite(w io.Writer, p []byte) int {
	if s, ok := w.(interface{ tryWrite([]byte) int }); ok && len(p) > 0 {
		return s.tryWrite(p)
	}
	return 0
}

// Conn is [Reader] and [Writer] for a connection.
func Conn(c net.Conn) net.Conn { return &conn{c, Reader(c), Writer(c)} }

type conn struct {
	net.Conn
	r io.Reader
	w io.Writer
}

func (c *conn) Read(p []byte) (int, error)  { return c.r.Read(p) }
func (c *conn) Write(p []byte) (int, error) { return c.w.Write(p) }
