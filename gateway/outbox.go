package gateway

import (
	"context"
	"io"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/direct"
)

// maxUnread is how many bytes of answers may wait for a simulator before its
// requests wait too.
const maxUnread = 64 << 20

// outbox writes what a simulator has no room for from a goroutine of its own, so that
// one which writes many requests before it reads any reply is not deadlocked. If the
// simulator has closed its input, the answers are dropped and its requests still count.
type outbox struct {
	w        io.Writer
	mu       sync.Mutex
	draining bool // that goroutine is writing
	changed  sync.Cond
	pending  []byte
	timer    *time.Timer
	timing   bool
	closed   bool
	err      error
	done     chan struct{}
}

func newOutbox(w io.Writer) *outbox {
	o := &outbox{w: w, done: make(chan struct{})}
	o.changed.L = &o.mu
	o.timer = time.AfterFunc(time.Hour, func() { o.send(false) })
	o.timer.Stop()
	go o.drain()
	return o
}

func (o *outbox) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for len(o.pending) > maxUnread && !o.closed {
		o.changed.Wait()
	}
	if o.err == nil && !o.closed {
		if o.pending = append(o.pending, p...); len(o.pending) > 64<<10 {
			o.changed.Broadcast()
		}
	}
	return len(p), nil
}

// send lets what has been written leave. If more is to follow, it waits a moment for
// that, so that a pipelined step wakes its simulator once.
func (o *outbox) send(more bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch {
	case !more:
		o.timer.Stop()
		o.timing = false
		if !o.draining {
			o.pending = o.pending[:copy(o.pending, o.pending[direct.TryWrite(o.w, o.pending):])]
		}
		if len(o.pending) > 0 {
			o.changed.Broadcast()
		}
	case !o.timing:
		o.timing = true
		o.timer.Reset(2 * time.Millisecond)
	}
}

func (o *outbox) drain() {
	defer close(o.done)
	o.mu.Lock()
	defer o.mu.Unlock()
	for batch := []byte(nil); o.err == nil; {
		for len(o.pending) == 0 {
			if o.closed {
				return
			}
			o.changed.Wait()
		}
		if cap(batch) > 1<<20 {
			batch = nil
		}
		batch, o.pending = o.pending, batch[:0]
		o.changed.Broadcast()
		o.draining = true
		o.mu.Unlock()
		_, err := o.w.Write(batch)
		o.mu.Lock()
		o.draining, o.err = false, err
	}
	o.pending = nil
	o.changed.Broadcast()
}

// fault returns why the simulator can no longer be written to, if that is so.
func (o *outbox) fault() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.err
}

func (o *outbox) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.closed = true
	o.changed.Broadcast()
}

// finish waits until all has been written, or ctx ends.
func (o *outbox) finish(ctx context.Context) {
	o.close()
	select {
	case <-o.done:
	case <-ctx.Done():
	}
}
