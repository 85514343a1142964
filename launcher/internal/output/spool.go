// Package output handles what programs print: keeping it, labelling its lines,
// and sharing a terminal with a line of progress. All of it uses bounded memory.
package output

import (
	"bytes"
	"io"
	"os"
)

// spoolMemory is how much a Spool holds before it turns to a file.
const spoolMemory = 256 << 10

// Spool keeps everything written to it, in a temporary file once that is much.
// The zero value is ready for use.
type Spool struct {
	head []byte
	file *os.File // what came after head
	size int64    // of the file
	err  error
}

// Write keeps p. After a failure it keeps nothing more; see [Spool.Err].
func (s *Spool) Write(p []byte) (int, error) {
	if s.file == nil && s.err == nil {
		if len(s.head)+len(p) <= spoolMemory {
			s.head = append(s.head, p...)
			return len(p), nil
		}
		if s.file, s.err = os.CreateTemp("", "tactus-output-"); s.err == nil {
			// Where an open file can lose its name, even a killed process leaves nothing.
			_ = os.Remove(s.file.Name())
		}
	}
	if s.err != nil {
		return 0, s.err
	}
	var n int
	n, s.err = s.file.Write(p)
	s.size += int64(n)
	return n, s.err
}

// Err returns the failure that made the spool lose output, if any.
func (s *Spool) Err() error { return s.err }

// Reader returns what was kept, from the start.
func (s *Spool) Reader() io.Reader {
	if s.file == nil {
		return bytes.NewReader(s.head)
	}
	return io.MultiReader(bytes.NewReader(s.head), io.NewSectionReader(s.file, 0, s.size))
}

// Close removes the temporary file.
func (s *Spool) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
