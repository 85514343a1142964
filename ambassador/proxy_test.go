package ambassador_test

import (
	"io"
	"math"
	"net"
	"strings"
	"sync"
	"sync/atomic"
)

// cutter is a TCP proxy to the stage's RTI that breaks connections.
type cutter struct {
	url  string
	cuts atomic.Int64 // how many it has made in mid-stream

	mu    sync.Mutex
	conns []net.Conn
	down  bool
}

// neverCut is a limit that no connection reaches.
const neverCut = math.MaxInt64

// cutter returns a proxy that cuts each connection once it has carried so many
// bytes in one direction.
func (s *stage) cutter(limit int64) *cutter {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.ok(err)
	c := &cutter{url: "nats://" + listener.Addr().String()}
	var running sync.WaitGroup
	carry := func(to, from net.Conn) {
		if n, _ := io.CopyN(to, from, limit); n == limit {
			c.cuts.Add(1)
		}
		_, _ = to.Close(), from.Close()
	}
	running.Go(func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			if far := c.dial(near, strings.TrimPrefix(s.server.URL(), "nats://")); far != nil {
				running.Go(func() { carry(near, far) })
				running.Go(func() { carry(far, near) })
			} else {
				_ = near.Close()
			}
		}
	})
	s.Cleanup(func() {
		s.ok(listener.Close())
		c.setDown(true)
		running.Wait()
	})
	return c
}

func (c *cutter) dial(near net.Conn, address string) net.Conn {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.down {
		return nil
	}
	far, err := net.Dial("tcp", address)
	if err == nil {
		c.conns = append(c.conns, near, far)
	}
	return far
}

// setDown cuts every connection, and says whether to turn new ones away.
func (c *cutter) setDown(down bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, conn := range c.conns {
		_ = conn.Close()
	}
	c.conns, c.down = nil, down
}
