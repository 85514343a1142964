package lane

import (
	"net"
	"runtime"
	"strconv"
	"sync"
	"time"
)

// output writes to the server. Whoever finds nobody writing does so, also for
// those who come meanwhile. The links' windows bound what can pile up.
type output struct {
	conn net.Conn

	mu              sync.Mutex
	pending, spare  []byte
	writing, corked bool
	idle            sync.Cond // writing has ended
}

// publish is told whether other goroutines are about to run that may publish too.
func (o *output) publish(subject, reply string, company bool, parts ...[]byte) {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	b := append(append(o.pending, "PUB "...), subject...)
	if reply != "" {
		b = append(append(b, ' '), reply...)
	}
	b = append(strconv.AppendInt(append(b, ' '), int64(size), 10), "\r\n"...)
	for _, part := range parts {
		b = append(b, part...)
	}
	o.pending = append(b, "\r\n"...)
	if !o.corked || len(o.pending) >= amplyLarge {
		o.flushAfter(company)
	}
}

// write is for nats.go, which may wait for the answer before it reads on.
func (o *output) write(p []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.pending = append(o.pending, p...)
	o.flush()
}

func (o *output) cork() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.corked = true
}

func (o *output) uncork() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.corked = false
	o.flush()
}

func (o *output) flush() { o.flushAfter(false) }

// flushAfter can let other goroutines run first, so that one system call serves them all.
func (o *output) flushAfter(others bool) {
	if o.writing || len(o.pending) == 0 {
		return
	}
	if o.writing = true; others {
		o.mu.Unlock()
		runtime.Gosched()
		o.mu.Lock()
	}
	for len(o.pending) > 0 {
		batch := o.pending
		o.pending, o.spare = o.spare, nil
		o.mu.Unlock()
		if _, err := o.conn.Write(batch); err != nil {
			_ = o.conn.Close() // the reader meets that, and drops the socket
		}
		o.mu.Lock()
		if cap(batch) <= 4*amplyLarge {
			o.spare = batch[:0]
		}
	}
	o.writing = false
	o.idle.Broadcast()
}

// drain gives the last words a second to leave.
func (o *output) drain() {
	_ = o.conn.SetWriteDeadline(time.Now().Add(time.Second)) // if it fails, so do the writes
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.flush(); o.writing; {
		o.idle.Wait()
	}
}
