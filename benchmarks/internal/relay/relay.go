// Package relay plays the workloads through a bare TCP relay, as their baseline.
//
// It has no object model, time management, acknowledgements or codec. Frames have
// one fixed size, nothing is allocated, and a step is one write and one read. Its
// sockets and its thread setting are the fastest that Tactus itself knows of.
package relay

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"runtime"
	"sync"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/internal/direct"
)

// A frame is: its receiver in 4 bytes, its kind in 4, a time in 8, and a payload.
const (
	headerSize = 16
	frameSize  = headerSize + load.Size
	bufferSize = 800 * frameSize
)

// The kinds of frame.
const (
	now       = iota // goes to its receiver at once
	held             // goes to its receiver when the step ends
	broadcast        // goes to all others when the step ends, and ends its sender's step
	endOfStep        // ends its sender's step, and comes back when all have
	update           // is a broadcast that is answered at once, and leaves the step open
	advance          // is answered at once, and ends its sender's step
)

// relay passes frames between the players.
type relay struct {
	conns []net.Conn

	mu        sync.Mutex
	out       [][]byte
	broadcast [][frameSize]byte // by sender, so that ties have an order
	arrived   int
}

// Serve is the relay's own role. It listens for job.Size players.
func Serve(job crew.Job) (crew.Player, error) {
	runtime.GOMAXPROCS(1) // the fastest setting: a second thread only adds wake-ups
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	n := job.Size
	r := &relay{conns: make([]net.Conn, n), out: make([][]byte, n), broadcast: make([][frameSize]byte, n)}
	go func() {
		if err := r.accept(listener); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}()
	return port(listener.Addr().(*net.TCPAddr).Port), nil
}

// port answers any order with the port that the relay listens on.
type port int

func (p port) Play(int) (int, error) { return int(p), nil }
func (port) Finish() error           { return nil }

func (r *relay) accept(listener net.Listener) error {
	for range r.conns {
		conn, err := listener.Accept()
		if err != nil {
			return err
		}
		var index [4]byte
		if _, err := io.ReadFull(conn, index[:]); err != nil {
			return err
		}
		r.conns[binary.LittleEndian.Uint32(index[:])] = direct.Conn(conn)
	}
	for from := range r.conns {
		go r.serve(from)
	}
	return listener.Close()
}

// serve ends with its player's connection. A player that misses frames says so itself.
func (r *relay) serve(from int) {
	in := newReader(r.conns[from])
	for in.fill() == nil {
		r.mu.Lock()
		err := r.route(from, in)
		r.mu.Unlock()
		if err != nil {
			return
		}
	}
}

func (r *relay) route(from int, in *reader) error {
	urgent, kind := -1, uint32(now)
	for frame := in.take(); frame != nil; frame = in.take() {
		to := int(binary.LittleEndian.Uint32(frame))
		switch kind = binary.LittleEndian.Uint32(frame[4:]); kind {
		case broadcast:
			r.broadcast[from] = [frameSize]byte(frame)
			r.arrived++
		case endOfStep:
			r.arrived++
		case update:
			r.broadcast[from] = [frameSize]byte(frame)
			urgent, r.out[from] = from, append(r.out[from], frame...)
		case advance:
			if r.arrived++; r.arrived < len(r.conns) { // the last answer leaves with the step
				urgent = from
			}
			kind, r.out[from] = broadcast, append(r.out[from], frame...)
		case now:
			urgent = to // a player has one such receiver
			fallthrough
		default:
			r.out[to] = append(r.out[to], frame...)
		}
	}
	switch {
	case urgent >= 0:
		return r.flush(urgent)
	case r.arrived == len(r.conns):
		return r.endStep(kind)
	}
	return nil
}

func (r *relay) endStep(kind uint32) (err error) {
	r.arrived = 0
	for to := range r.conns {
		if kind == endOfStep {
			r.out[to] = appendFrame(r.out[to], to, endOfStep, 0, new(load.Payload))
		}
		for from := 0; kind == broadcast && from < len(r.conns); from++ {
			if from != to {
				r.out[to] = append(r.out[to], r.broadcast[from][:]...)
			}
		}
		err = errors.Join(err, r.flush(to))
	}
	return err
}

func (r *relay) flush(to int) error {
	_, err := r.conns[to].Write(r.out[to])
	r.out[to] = r.out[to][:0]
	return err
}

func appendFrame(b []byte, to int, kind uint32, t int64, payload *load.Payload) []byte {
	b = binary.LittleEndian.AppendUint32(b, uint32(to))
	b = binary.LittleEndian.AppendUint32(b, kind)
	b = binary.LittleEndian.AppendUint64(b, uint64(t))
	return append(b, payload[:]...)
}

// reader cuts a connection's bytes into frames.
type reader struct {
	conn           net.Conn
	buffer, unread []byte
}

func newReader(conn net.Conn) *reader { return &reader{conn: conn, buffer: make([]byte, bufferSize)} }

func (r *reader) fill() error {
	kept := copy(r.buffer, r.unread)
	n, err := r.conn.Read(r.buffer[kept:])
	r.unread = r.buffer[:kept+n]
	return err
}

// take returns the next frame, or nil if fill must come first.
func (r *reader) take() (frame []byte) {
	if len(r.unread) >= frameSize {
		frame, r.unread = r.unread[:frameSize], r.unread[frameSize:]
	}
	return frame
}
