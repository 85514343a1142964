package relay

import (
	"encoding/binary"
	"errors"
	"math"
	"net"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/internal/direct"
)

// Roles are the workloads, by name. Their units are those of package federates.
var Roles = map[string]crew.Role{
	"lockstep": role((*client).lockstep), "ring": role((*client).ring), "sparse": role((*client).sparse),
	"stream": role((*client).stream), "pingpong": role((*client).pingpong), "phold": role((*client).phold),
	"fedpro": role((*client).answeredLockstep),
}

// client is a player's end of its connection.
type client struct {
	crew.Job
	play    func(c *client, units int) int
	in      *reader
	out     []byte
	payload load.Payload
	done    int64 // units
	model   *load.Phold
	err     error // the first fault
}

func role(play func(*client, int) int) crew.Role {
	return func(job crew.Job) (crew.Player, error) {
		conn, err := net.Dial("tcp", job.Address)
		if err != nil {
			return nil, err
		}
		_, err = conn.Write(binary.LittleEndian.AppendUint32(nil, uint32(job.Index)))
		return &client{Job: job, play: play, in: newReader(direct.Conn(conn))}, err
	}
}

func (c *client) Play(units int) (int, error) {
	operations := c.play(c, units)
	return operations, c.err
}

func (c *client) Finish() (err error) {
	if c.model != nil {
		err = c.model.Verify(float64(c.done))
	}
	return errors.Join(err, c.in.conn.Close())
}

// units yields the numbers of the next n units of work, up to a fault.
func (c *client) units(n int) func(yield func(int64) bool) {
	return func(yield func(int64) bool) {
		for end := c.done + int64(n); c.done < end && c.err == nil && yield(c.done); c.done++ {
		}
	}
}

func (c *client) neighbour(places int) int { return (c.Index + places + c.Processes) % c.Processes }

func (c *client) put(to int, kind uint32, number, t int64) {
	c.payload.Set(c.Index, number)
	c.out = appendFrame(c.out, to, kind, t, &c.payload)
}

func (c *client) flush() {
	if c.err == nil {
		_, c.err = c.in.conn.Write(c.out)
	}
	c.out = c.out[:0]
}

func (c *client) send(to int, kind uint32, number, t int64) {
	c.put(to, kind, number, t)
	c.flush()
}

// receive returns the next frame, or nil after a fault.
func (c *client) receive() []byte {
	for c.err == nil {
		if frame := c.in.take(); frame != nil {
			return frame
		}
		c.err = c.in.fill()
	}
	return nil
}

func timeOf(frame []byte) int64 { return int64(binary.LittleEndian.Uint64(frame[8:])) }

func (c *client) expect(want load.Arrival) {
	if frame := c.receive(); frame != nil {
		c.err = want.Check(frame[headerSize:], timeOf(frame))
	}
}

func (c *client) lockstep(steps int) int {
	for step := range c.units(steps) {
		t := step + 1
		c.send(0, broadcast, t, t)
		for other := range c.Processes - 1 {
			c.expect(load.Arrival{Sender: load.Nth(other, c.Index), Number: t, Time: t})
		}
	}
	return crew.Once(c.Index, steps)
}

// answeredLockstep waits for an answer to each of a step's two calls.
func (c *client) answeredLockstep(steps int) int {
	for step := range c.units(steps) {
		t := step + 1
		for _, kind := range [...]uint32{update, advance} {
			c.send(0, kind, t, t)
			c.expect(load.Arrival{Sender: c.Index, Number: t, Time: t})
		}
		for other := range c.Processes - 1 {
			c.expect(load.Arrival{Sender: load.Nth(other, c.Index), Number: t, Time: t})
		}
	}
	return crew.Once(c.Index, steps)
}

func (c *client) ring(laps int) int {
	if c.done == 0 && c.Index == c.Processes-1 {
		c.send(0, now, load.RingDelay, load.RingDelay)
	}
	for lap := range c.units(laps) {
		t := load.RingDelay * (lap*int64(c.Processes) + int64(c.Index) + 1)
		c.expect(load.Arrival{Sender: c.neighbour(-1), Number: t, Time: t})
		c.send(c.neighbour(1), now, t+load.RingDelay, t+load.RingDelay)
	}
	return laps
}

// sparse needs no exchange for the grants between two messages.
func (c *client) sparse(hundreds int) int {
	for n := range c.units(hundreds) {
		t := (n + 1) * load.SparseLookahead
		c.send(c.neighbour(1), now, t, t)
		c.expect(load.Arrival{Sender: c.neighbour(-1), Number: t, Time: t})
	}
	return hundreds * load.SparseLookahead
}

func (c *client) stream(updates int) int {
	if c.Index == 1 {
		for n := range c.units(updates) {
			c.expect(load.Arrival{Number: n})
		}
		return updates
	}
	for n := range c.units(updates) {
		if c.put(1, now, n, 0); len(c.out) == bufferSize {
			c.flush()
		}
	}
	c.flush()
	return 0
}

func (c *client) pingpong(trips int) int {
	for n := range c.units(trips) {
		if c.Index == 0 {
			c.send(1, now, n, 0)
		}
		if c.expect(load.Arrival{Sender: 1 - c.Index, Number: n}); c.Index == 1 {
			c.send(0, now, n, 0)
		}
	}
	return crew.Once(c.Index, trips)
}

// phold runs in windows of one lookahead, with one exchange for each.
func (c *client) phold(windows int) (events int) {
	if c.model == nil {
		c.model = load.NewPhold(c.Index, c.Processes)
	}
	for window := range c.units(windows) {
		n, _ := c.model.Run(float64(window+1)*load.PholdLookahead, func(e load.Event) error {
			c.put(e.At, held, e.Seed, int64(math.Float64bits(e.Time)))
			return nil
		})
		events += n
		c.send(0, endOfStep, 0, 0)
		for frame := c.receive(); frame != nil && binary.LittleEndian.Uint32(frame[4:]) == held; frame = c.receive() {
			c.model.Schedule(load.Event{Time: math.Float64frombits(uint64(timeOf(frame))), Seed: load.Number(frame[headerSize:])})
		}
	}
	return events
}
