// Package proxytest is a TCP proxy on loopback that gives a test's connections the
// faults of a real network: cuts at any byte, delays, outages and black holes.
package proxytest

import (
	"math"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// Never is a limit that no connection reaches.
const Never = math.MaxInt64

// Proxy carries connections to one server. It is safe for concurrent use.
type Proxy struct {
	listener net.Listener
	running  sync.WaitGroup
	delay    atomic.Int64
	cuts     atomic.Int64
	accepted atomic.Int64

	mu     sync.Mutex
	target string
	pairs  map[*pair]bool
	limits func() (up, down int64)
	down   bool
	hole   bool
}

// pair is a client's connection, and the one to the server that goes with it.
type pair struct {
	near, far net.Conn
	dead      atomic.Bool // in a black hole
	cut       atomic.Bool
}

// New starts a proxy to a server's HOST:PORT or nats:// URL. It ends with the test.
func New(t testing.TB, target string) *Proxy {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	p := &Proxy{listener: listener, pairs: map[*pair]bool{}}
	p.SetTarget(target)
	p.CutEvery(Never)
	p.running.Go(p.accept)
	t.Cleanup(func() {
		_ = listener.Close()
		p.SetDown(true)
		p.running.Wait()
	})
	return p
}

// SetTarget sends new connections to another server.
func (p *Proxy) SetTarget(target string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.target = strings.TrimPrefix(target, "nats://")
}

// Addr returns the proxy's HOST:PORT.
func (p *Proxy) Addr() string { return p.listener.Addr().String() }

// URL returns the address to give a federate.
func (p *Proxy) URL() string { return "nats://" + p.Addr() }

// Accepted returns how many connections have come.
func (p *Proxy) Accepted() int { return int(p.accepted.Load()) }

// Cuts returns how many connections have been cut at their limit.
func (p *Proxy) Cuts() int { return int(p.cuts.Load()) }

// CutEvery cuts each new connection once it has carried so many bytes in one direction.
func (p *Proxy) CutEvery(bytes int64) {
	p.CutAt(func() (up, down int64) { return bytes, bytes })
}

// CutAt has limits say, for each new connection, after how many bytes to or from the
// server it is cut. Its calls come one at a time.
func (p *Proxy) CutAt(limits func() (up, down int64)) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.limits = limits
}

// Cut ends every connection now.
func (p *Proxy) Cut() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for c := range p.pairs {
		c.close()
	}
	clear(p.pairs)
}

// SetDown says whether to turn new connections away. Going down cuts the present ones.
func (p *Proxy) SetDown(down bool) {
	p.mu.Lock()
	p.down = down
	p.mu.Unlock()
	if down {
		p.Cut()
	}
}

// SetDelay holds up each read's bytes, in both directions.
func (p *Proxy) SetDelay(d time.Duration) { p.delay.Store(int64(d)) }

// SetBlackHole says whether connections, the present ones and new ones, lose all that is
// sent with no word to either end, not even of the other's closing. One that has been in a
// black hole stays there, as when a firewall has forgotten it.
func (p *Proxy) SetBlackHole(hole bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.hole = hole
	for c := range p.pairs {
		c.dead.CompareAndSwap(false, hole)
	}
}

func (p *Proxy) accept() {
	for {
		near, err := p.listener.Accept()
		if err != nil {
			return
		}
		p.accepted.Add(1)
		if !p.connect(near) {
			_ = near.Close()
		}
	}
}

func (p *Proxy) connect(near net.Conn) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.down {
		return false
	}
	far, err := net.Dial("tcp", p.target)
	if err != nil {
		return false
	}
	c := &pair{near: near, far: far}
	c.dead.Store(p.hole)
	p.pairs[c] = true
	up, down := p.limits()
	p.running.Go(func() { p.carry(c, far, near, up) })
	p.running.Go(func() { p.carry(c, near, far, down) })
	return true
}

func (p *Proxy) carry(c *pair, to, from net.Conn, left int64) {
	buffer := make([]byte, 32<<10)
	for left > 0 {
		n, err := from.Read(buffer[:min(int64(len(buffer)), left)])
		if err == nil && !c.dead.Load() {
			time.Sleep(time.Duration(p.delay.Load()))
			left -= int64(n)
			_, err = to.Write(buffer[:n])
		}
		if err != nil {
			break
		}
	}
	if c.dead.Load() {
		return
	}
	if left == 0 && !c.cut.Swap(true) {
		p.cuts.Add(1)
	}
	c.close()
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.pairs, c)
}

func (c *pair) close() { _, _ = c.near.Close(), c.far.Close() }
