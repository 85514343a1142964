package output

import (
	"bytes"
	"io"
	"sync"
)

const (
	eraseLine = "\r\x1b[K"
	// maxLine is where a line is broken rather than held back any longer.
	maxLine = 64 << 10
)

// Console lets several sources share one log, a whole line at a time, above a
// line of progress. It is safe for concurrent use. A log that cannot be written
// is no reason to stop the work, so it reports no errors.
type Console struct {
	mu       sync.Mutex
	w        io.Writer
	progress string // what the last line of the terminal shows
}

// NewConsole returns a console that writes to w.
func NewConsole(w io.Writer) *Console { return &Console{w: w} }

// Write writes p, which holds whole lines, above the progress.
func (c *Console) Write(p []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.progress == "" {
		_, _ = c.w.Write(p)
	} else {
		_, _ = io.WriteString(c.w, eraseLine+string(p)+c.progress)
	}
	return len(p), nil
}

// SetProgress replaces the line of progress, or with "" removes it. Only a
// terminal should be given one.
func (c *Console) SetProgress(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if line != c.progress {
		c.progress = line
		_, _ = io.WriteString(c.w, eraseLine+line)
	}
}

// Source is one program's stream into a console, for one goroutine at a time.
type Source struct {
	console *Console
	label   string
	pending []byte // a line that has not ended
}

// Source returns a stream whose lines appear with label before them.
func (c *Console) Source(label string) *Source { return &Source{console: c, label: label} }

func (s *Source) Write(p []byte) (int, error) {
	s.pending = append(s.pending, p...)
	s.show(bytes.LastIndexByte(s.pending, '\n') + 1)
	if len(s.pending) >= maxLine {
		s.show(len(wholeRunes(s.pending)))
	}
	return len(p), nil
}

// Flush shows a last line that has no end.
func (s *Source) Flush() { s.show(len(s.pending)) }

// show passes on the first n pending bytes.
func (s *Source) show(n int) {
	if n == 0 {
		return
	}
	var lines bytes.Buffer
	_ = Label(&lines, s.label, bytes.NewReader(s.pending[:n])) // memory to memory cannot fail
	_, _ = s.console.Write(lines.Bytes())
	s.pending = append(s.pending[:0], s.pending[n:]...)
}
