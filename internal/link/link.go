// Package link is the ordered, reliable link between a federate and its
// federation. Both ends use it.
//
// Core NATS delivers at most once, cuts off a slow consumer and limits the size
// of a message. So a link numbers its frames, keeps them until they are
// acknowledged, sends them again when the peer finds a gap, holds what is in
// flight to a window, and cuts large messages into pieces.
//
// Acknowledgement and credit are separate. A frame is acknowledged on arrival,
// so replies and recalls always flow. Credit follows when its messages have
// been dealt with, and what to do about a [Link.Backlog] is up to the sender.
//
// A Link has no goroutine, lock or clock of its own.
package link

import (
	"bytes"
	"errors"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
)

const (
	batchSize = 28 << 10  // messages share a frame until it is this full
	pieceSize = 256 << 10 // no payload is larger; NATS's default limit is 1 MB

	// The window, well below the pending limits of nats-server and nats.go.
	windowBytes  = 1 << 20
	windowFrames = 1024

	// reportEvery is how many bytes may go unacknowledged or uncredited before
	// they are worth a frame of their own.
	reportEvery = windowBytes / 4

	maxSpare = 2 * windowBytes / batchSize // what a stream needs to allocate nothing

	maxBatch = 2 * wire.MaxSize // of a reassembled message

	absenceLasts = 3 // ticks, unless it is reported again
)

// Transport carries a frame to the peer, or loses it. It must not keep the
// bytes. If a probe finds nobody listening, it calls [Link.Absent].
type Transport func(frame []byte, probe bool)

// ClosedError is the peer's word that the link is over.
type ClosedError struct{ Reason string }

func (e *ClosedError) Error() string { return e.Reason }

// Link is one end of a link.
type Link struct {
	transport Transport
	scratch   pack.Writer
	reader    pack.Reader

	// Sending. Frames up to acked are done with; queue holds the rest, of which
	// the first inFlight have been transmitted.
	batch         pack.Writer
	flushing      bool // the batch is to leave as soon as the window allows
	queue         []frame
	spare         [][]byte // the room of acknowledged frames, for later batches
	acked         uint64
	inFlight      int
	bytesInFlight int
	written       uint64
	credited      uint64
	resent        bool // what follows acked, since the last probe from either end

	// Receiving.
	received   uint64
	pieces     []byte
	consumed   uint64
	asked      bool // for a resend of what follows received
	reported   struct{ received, consumed uint64 }
	unreported int // bytes received since reported

	heard       bool // from the peer, since the last Tick
	silentTicks int
	absentSince time.Time // zero while the peer is thought to be connected
	absentTicks int       // since the last report of that
}

// New returns the end of a new link.
func New(transport Transport) *Link { return &Link{transport: transport} }

// Put adds a message to the next frame. It leaves at Flush, or when the frame
// is full.
func (l *Link) Put(m *wire.Message) {
	before := len(l.batch.Bytes())
	m.Pack(&l.batch)
	l.written += uint64(len(l.batch.Bytes()) - before)
	if len(l.batch.Bytes()) >= batchSize {
		l.seal()
		l.pump()
	}
}

// Flush sends what has been put, as far as the window allows; the rest follows
// as acknowledgements come. It also reports what is overdue to the peer.
func (l *Link) Flush() {
	l.flushing = l.Buffered()
	l.pump()
	l.reportIfDue()
}

// Buffered reports whether some message waits for a Flush.
func (l *Link) Buffered() bool { return len(l.batch.Bytes()) > 0 }

// Backlog returns how many bytes have been put that the peer has not consumed.
func (l *Link) Backlog() int { return int(l.written - l.credited) }

// Consume gives the peer credit for n bytes of the messages received.
func (l *Link) Consume(n int) {
	l.consumed += uint64(n)
	l.reportIfDue()
}

// Receive takes a frame, and returns the messages that it completes, if any.
// They share the frame's bytes. After an error the link is of no further use.
func (l *Link) Receive(data []byte) ([]byte, error) {
	l.reader.Reset(data)
	f, err := unpackFrame(&l.reader)
	switch {
	case err != nil:
		return nil, err
	case f.flags&flagClose != 0:
		return nil, &ClosedError{string(f.payload)}
	case f.ack > l.sent() || f.consumed > l.written:
		return nil, errors.New("malformed frame: it acknowledges what was never sent")
	}
	l.heard, l.silentTicks, l.absentSince = true, 0, time.Time{}
	l.acknowledge(&f)

	next := f.flags&flagData != 0 && f.seq == l.received+1
	if next {
		l.received, l.asked = f.seq, false
		l.unreported += len(f.payload)
	}
	// The frames that follow a gap all show it, and one request is enough. If
	// the request is lost too, the next probe brings another.
	probed := f.flags&flagProbe != 0
	if f.seq > l.received && (!l.asked || probed) {
		l.asked = true
		l.transmit(frame{flags: flagResend, seq: l.sent()})
	} else if probed {
		l.transmit(frame{seq: l.sent()})
	}
	l.pump()
	l.reportIfDue()
	if !next {
		return nil, nil
	}
	return l.assemble(&f)
}

// Probe asks the peer where it stands. Each end then resends what the other
// lacks, so it is all that a reconnect needs.
func (l *Link) Probe() {
	l.asked, l.resent = false, false
	l.transmit(frame{flags: flagProbe, seq: l.sent()})
}

// Absent records that the peer is not connected. Any frame from it undoes that, and so do
// a few ticks with no such report: the peer may be back, but suspended.
func (l *Link) Absent(now time.Time) {
	if l.absentTicks = 0; l.absentSince.IsZero() {
		l.absentSince = now
	}
}

// Tick does the link's timed work, and returns for how long the peer has been
// absent. A peer that is connected but silent, in a debugger say, is not absent.
func (l *Link) Tick(now time.Time) time.Duration {
	if !l.heard || l.asked || l.inFlight > 0 || l.reported.consumed != l.consumed {
		l.Probe()
	}
	if !l.heard {
		l.spare = nil
		l.silentTicks++
	}
	l.heard = false
	if l.absentTicks++; l.absentTicks > absenceLasts {
		l.absentSince = time.Time{}
	}
	if l.absentSince.IsZero() {
		return 0
	}
	return now.Sub(l.absentSince)
}

// SilentTicks returns for how many ticks the peer has answered no probe. Ticks are
// counted, and not time, so that this end's own suspension is not the peer's silence.
func (l *Link) SilentTicks() int { return max(l.silentTicks-1, 0) }

// Close tells the peer, if it is listening, that the link is over.
func (l *Link) Close(reason string) {
	l.transmit(frame{flags: flagClose, payload: []byte(reason)})
}

// sent returns the number of the last frame transmitted.
func (l *Link) sent() uint64 { return l.acked + uint64(l.inFlight) }

// seal moves the batch to the queue, in pieces if it is large.
func (l *Link) seal() {
	var room []byte
	if last := len(l.spare) - 1; last >= 0 {
		room, l.spare[last], l.spare = l.spare[last], nil, l.spare[:last]
	}
	rest := l.batch.Swap(room)
	for len(rest) > pieceSize {
		l.enqueue(flagData|flagMore, bytes.Clone(rest[:pieceSize]))
		if rest = rest[pieceSize:]; len(rest) <= pieceSize {
			rest = bytes.Clone(rest) // a piece that is reused must not pin the whole
		}
	}
	l.enqueue(flagData, rest)
	l.flushing = false
}

func (l *Link) enqueue(flags uint64, payload []byte) {
	l.queue = append(l.queue, frame{flags: flags, seq: l.acked + uint64(len(l.queue)) + 1, payload: payload})
}

// pump transmits what the window has room for. While it has none, flushed
// messages stay in the batch and leave together.
func (l *Link) pump() {
	for l.bytesInFlight < windowBytes && l.inFlight < windowFrames {
		if l.inFlight == len(l.queue) {
			if !l.flushing {
				return
			}
			l.seal()
		}
		f := l.queue[l.inFlight]
		l.inFlight++
		l.bytesInFlight += len(f.payload)
		l.transmit(f)
	}
}

func (l *Link) acknowledge(f *frame) {
	l.credited = max(l.credited, f.consumed)
	if f.ack > l.acked {
		done := int(f.ack - l.acked)
		for _, sent := range l.queue[:done] {
			l.bytesInFlight -= len(sent.payload)
			if len(l.spare) < maxSpare && cap(sent.payload) <= 4*batchSize {
				l.spare = append(l.spare, sent.payload)
			}
		}
		l.queue = slices.Delete(l.queue, 0, done)
		l.acked, l.inFlight = f.ack, l.inFlight-done
		l.resent = false
	}
	if f.flags&flagProbe != 0 {
		l.resent = false
	}
	// A peer that was suspended asks once for each probe that has piled up.
	if f.flags&flagResend != 0 && !l.resent {
		l.resent = true
		for _, sent := range l.queue[:l.inFlight] {
			l.transmit(sent)
		}
	}
}

func (l *Link) assemble(f *frame) ([]byte, error) {
	more := f.flags&flagMore != 0
	if l.pieces == nil && !more {
		return f.payload, nil
	}
	if len(l.pieces)+len(f.payload) > maxBatch {
		return nil, errors.New("malformed frame: its pieces exceed the limit on a message")
	}
	l.pieces = append(l.pieces, f.payload...)
	if more {
		return nil, nil
	}
	whole := l.pieces
	l.pieces = nil
	return whole, nil
}

func (l *Link) reportIfDue() {
	if l.unreported >= reportEvery || l.consumed-l.reported.consumed >= reportEvery ||
		l.received-l.reported.received >= windowFrames/4 {
		l.transmit(frame{seq: l.sent()})
	}
}

// transmit sends f, with all that there is to report.
func (l *Link) transmit(f frame) {
	f.ack, f.consumed = l.received, l.consumed
	l.reported.received, l.reported.consumed, l.unreported = l.received, l.consumed, 0
	l.scratch.Reset()
	f.pack(&l.scratch)
	l.transport(l.scratch.Bytes(), f.flags&flagProbe != 0)
}
