package main

import (
	"bufio"
	"io"
	"sync"
	"time"
)

// flushEvery is the longest that a model's line waits to be seen.
const flushEvery = 100 * time.Millisecond

// output buffers what a model prints, as a system call for each line would be most of a
// run. On a terminal it keeps those lines apart from the line of progress.
type output struct {
	mu      sync.Mutex
	w       *bufio.Writer
	flusher *time.Timer // while anything is waiting
	showing bool        // the line of progress
}

func newOutput(w io.Writer) *output { return &output{w: bufio.NewWriterSize(w, 64<<10)} }

func (o *output) Write(text []byte) (int, error) { return o.write(text, false) }

func (o *output) write(text []byte, isProgress bool) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.showing && !isProgress {
		_, _ = o.w.WriteString("\r\x1b[K") // it keeps its first error
	}
	if o.showing = isProgress; o.flusher == nil {
		o.flusher = time.AfterFunc(flushEvery, func() { _ = o.Flush() })
	}
	return o.w.Write(text)
}

// Flush returns the first error of any write.
func (o *output) Flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.flusher != nil {
		o.flusher.Stop()
		o.flusher = nil
	}
	return o.w.Flush()
}

// progressLine is an output for the line of progress.
type progressLine struct{ *output }

func (p progressLine) Write(text []byte) (int, error) { return p.write(text, true) }
