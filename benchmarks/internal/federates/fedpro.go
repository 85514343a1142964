package federates

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"net"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/internal/direct"
)

// The Federate Protocol's numbers for the calls and callbacks that lockstep needs.
const (
	connectCall, createCall, joinCall, resignCall      = 1, 7, 17, 19
	registerPointCall, achievePointCall, membersCall   = 20, 22, 14
	publishCall, subscribeCall, registerCall           = 35, 43, 60
	updateCall, regulateCall, constrainCall            = 63, 89, 91
	advanceCall, classHandleCall, attributeHandleCall  = 93, 126, 131
	announced, synchronized, reflected, granted        = 8, 9, 32, 61
	membersReported, regulating, constrained, maxEvent = 3, 58, 59, 62
)

// standard plays lockstep as a client of the Federate Protocol does: it waits for the response to
// each call, and answers each callback.
type standard struct {
	crew.Job
	conn     net.Conn
	in       *bufio.Reader
	out      []byte
	message  []byte
	session  uint64
	seq, ack uint32

	seen              [maxEvent + 1]int64 // callbacks, by number
	members           int
	object, attribute []byte
	payload           load.Payload
	now               int64
	err               error // the first fault
}

func field(b []byte, number protowire.Number, data []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(b, number, protowire.BytesType), data)
}

// record has a field for each of its parts.
func record[T string | []byte](parts ...T) (b []byte) {
	for i, part := range parts {
		b = field(b, protowire.Number(i+1), []byte(part))
	}
	return b
}

// within follows field numbers down into a message.
func within(data []byte, path ...protowire.Number) []byte {
	for len(path) > 0 && len(data) > 0 {
		number, _, size := protowire.ConsumeField(data)
		if number != path[0] {
			data = data[max(size, 1):]
			continue
		}
		_, _, tag := protowire.ConsumeTag(data)
		data, _ = protowire.ConsumeBytes(data[tag:])
		path = path[1:]
	}
	return data
}

func timeField(t int64) []byte { return record(binary.BigEndian.AppendUint64(nil, uint64(t))) }

func newStandard(job crew.Job) (crew.Player, error) {
	model, err := module(job.Processes)
	if err != nil {
		return nil, err
	}
	conn, err := net.Dial("tcp", job.FedPro)
	if err != nil {
		return nil, err
	}
	s := &standard{Job: job, conn: direct.Conn(conn), ack: 1 << 31}
	s.in = bufio.NewReader(s.conn)
	s.put(1, []byte{0, 0, 0, 1})
	s.receive()
	s.call(connectCall, nil)
	if s.call(createCall, record([]byte(job.Federation), record(record([]byte("m.xml"), model.Source())), []byte("HLAinteger64Time"))); s.err != nil &&
		bytes.Contains(s.message, []byte("AlreadyExists")) {
		s.err = nil
	}
	s.call(joinCall, record(federateName(job.Index), "benchmark", job.Federation))
	s.call(constrainCall, nil)
	s.await(constrained, 1)
	s.call(regulateCall, record(timeField(1)))
	s.await(regulating, 1)
	class := bytes.Clone(s.call(classHandleCall, record("Body")))
	s.attribute = bytes.Clone(s.call(attributeHandleCall, record(class, []byte("data"))))
	s.call(publishCall, record(class, record(s.attribute)))
	s.call(subscribeCall, record(class, record(s.attribute)))
	s.object = bytes.Clone(s.call(registerCall, record(class)))
	s.start()
	return s, s.err
}

// start meets the others at a synchronization point, which the first keeps open until all have joined.
func (s *standard) start() {
	if s.Index == 0 {
		s.call(registerPointCall, record("start"))
	}
	s.await(announced, 1)
	for s.Index == 0 && s.members < s.Processes && s.err == nil {
		reports := s.seen[membersReported]
		s.call(membersCall, record(s.Federation))
		s.await(membersReported, reports+1)
	}
	s.call(achievePointCall, append(record("start"), 2<<3, 1))
	s.await(synchronized, 1)
}

func (s *standard) put(kind uint32, payload []byte) {
	be := binary.BigEndian
	s.out = be.AppendUint64(be.AppendUint32(be.AppendUint32(s.out, uint32(24+len(payload))), s.seq), s.session)
	s.out, s.seq = append(be.AppendUint32(be.AppendUint32(s.out, s.ack), kind), payload...), s.seq+1
}

// receive returns the next message's type, and leaves its payload in s.message. What has been put
// leaves only when the client would otherwise wait.
func (s *standard) receive() (kind uint32) {
	if s.err == nil && len(s.out) > 0 && s.in.Buffered() == 0 {
		_, s.err = s.conn.Write(s.out)
		s.out = s.out[:0]
	}
	var header []byte
	if s.err == nil {
		header, s.err = s.in.Peek(24)
	}
	if s.err != nil {
		return 0
	}
	be := binary.BigEndian
	s.ack, s.session, kind = be.Uint32(header[4:]), be.Uint64(header[8:]), be.Uint32(header[20:])
	s.message = append(s.message[:0], make([]byte, be.Uint32(header))...)
	_, s.err = io.ReadFull(s.in, s.message)
	if s.message = s.message[:copy(s.message, s.message[24:])]; kind == 22 && s.err == nil {
		s.callback()
	}
	return kind
}

func (s *standard) callback() {
	number, _, _ := protowire.ConsumeTag(s.message)
	switch body, n, others := within(s.message, number), s.seen[number], int64(s.Processes-1); number {
	case reflected:
		due := load.Arrival{Sender: load.Nth(int(n%others), s.Index), Number: n/others + 1, Time: n/others + 1}
		s.err = due.Check(within(body, 2, 1, 2), int64(binary.BigEndian.Uint64(within(body, 7, 1))))
	case granted:
		s.now = int64(binary.BigEndian.Uint64(within(body, 1, 1)))
	case membersReported:
		s.members = bytes.Count(within(body, 2), []byte("benchmark"))
	}
	s.seen[number]++
	var succeeded [6]byte
	s.put(23, append(binary.BigEndian.AppendUint32(succeeded[:0], s.ack), 1<<3|2, 0))
}

// call returns the result, which is valid until the next message.
func (s *standard) call(number protowire.Number, arguments []byte) []byte {
	s.put(20, field(nil, number, arguments))
	for s.receive() != 21 {
		if s.err != nil {
			return nil
		}
	}
	if answered, _, _ := protowire.ConsumeTag(s.message[4:]); answered != number+1 {
		s.err = cmp.Or(s.err, fmt.Errorf("call %d got %q", number, s.message[4:]))
	}
	return within(s.message[4:], number+1, 1)
}

func (s *standard) await(callback int, count int64) {
	for s.err == nil && s.seen[callback] < count {
		s.receive()
	}
}

func (s *standard) Play(steps int) (int, error) {
	for i := 0; i < steps && s.err == nil; i++ {
		t := s.now + 1
		stamp := timeField(t)
		s.call(updateCall, record(s.object, record(record(s.attribute, s.payload.Set(s.Index, t))), nil, stamp))
		s.call(advanceCall, record(stamp))
		if s.await(granted, t); s.err == nil && (s.now != t || s.seen[reflected] != t*int64(s.Processes-1)) {
			s.err = fmt.Errorf("at time %d after %d messages, in the step to %d", s.now, s.seen[reflected], t)
		}
	}
	return crew.Once(s.Index, steps), s.err
}

func (s *standard) Finish() error {
	s.call(resignCall, nil)
	return cmp.Or(s.err, s.conn.Close())
}
