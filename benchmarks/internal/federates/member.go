// Package federates plays the workloads through the public ambassador.
package federates

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/omt"
)

// Roles are the workloads, by name.
var Roles = map[string]crew.Role{
	"lockstep": newLockstep, "ring": newRing, "sparse": newSparse, "stream": newStream, "pingpong": newPingpong,
	"turns": newTurns, "phold": newPhold, "crowd": newCrowd, "objects": newObjects, "gateway": newGatewayLockstep,
	"regions": newRegions, "fedpro": newStandard,
}

// interruptible is the context of every call. Like most programs' it can end,
// which costs a little more than one that cannot.
func interruptible() context.Context {
	ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt) // it lasts as long as the process
	return ctx
}

// module has the object classes Body and Mover, and an interaction class for each federate.
func module(federates int) (*omt.Module, error) {
	var b strings.Builder
	b.WriteString(`<objectModel><objects><objectClass><name>HLAobjectRoot</name><objectClass><name>Body</name>
		<attribute><name>data</name><order>TimeStamp</order></attribute></objectClass>
		<objectClass><name>Mover</name><attribute><name>data</name><order>Receive</order>
		<dimensions><dimension>X</dimension><dimension>Y</dimension></dimensions></attribute></objectClass></objectClass></objects>
		<interactions><interactionClass><name>HLAinteractionRoot</name>`)
	for i := range federates {
		fmt.Fprintf(&b, `<interactionClass><name>%s</name><order>TimeStamp</order>
			<parameter><name>data</name></parameter></interactionClass>`, channelName(i))
	}
	fmt.Fprintf(&b, `</interactionClass></interactions><dimensions><dimension><name>X</name><upperBound>%d</upperBound></dimension>
		<dimension><name>Y</name><upperBound>%[1]d</upperBound></dimension></dimensions></objectModel>`, fieldSide)
	return omt.Parse("benchmark.xml", []byte(b.String()))
}

func channelName(i int) string { return fmt.Sprint("Channel", i) }

// federateName sorts as the index does, which is the order of ties.
func federateName(i int) string { return fmt.Sprintf("f%05d", i) }

// connect connects, and makes sure that the federation exists.
func connect(ctx context.Context, job crew.Job, federates int) (*ambassador.Conn, error) {
	m, err := module(federates)
	if err != nil {
		return nil, err
	}
	conn, err := ambassador.Connect(ctx, job.Address)
	if err != nil {
		return nil, err
	}
	err = conn.CreateFederationExecution(ctx, job.Federation, ambassador.HLAinteger64Time, m)
	if errors.Is(err, ambassador.ErrFederationExecutionAlreadyExists) {
		err = nil
	}
	return conn, err
}

// member is a federate that knows which message is due next, and fails on any other.
type member struct {
	ctx context.Context
	*ambassador.Federate[int64]
	index, federates int

	due        func(n int64) load.Arrival // the nth message, from 0
	arrived    int64
	discovered int64
	now        int64
	answers    int64 // grants, time modes and the start
	err        error // the first fault, after which no call is made

	payload    load.Payload
	object     ambassador.ObjectHandle
	channel    omt.InteractionClassHandle
	attributes [1]ambassador.AttributeValue
	parameters [1]ambassador.ParameterValue
}

// solo joins a process's only federate.
func solo(job crew.Job) *member {
	ctx := interruptible()
	conn, err := connect(ctx, job, job.Processes)
	if err != nil {
		return &member{err: err}
	}
	return join(ctx, conn, job.Federation, job.Index, job.Processes)
}

func join(ctx context.Context, conn *ambassador.Conn, federation string, index, federates int) *member {
	m := &member{ctx: ctx, index: index, federates: federates}
	answer := func(t int64) { m.now = t; m.answers++ }
	m.Federate, m.err = ambassador.JoinFederationExecution(ctx, conn,
		ambassador.Membership{Federation: federation, Name: federateName(index)},
		ambassador.Callbacks[int64]{
			TimeAdvanceGrant: answer, TimeRegulationEnabled: answer, TimeConstrainedEnabled: answer,
			Started: func() { m.answers++ },
			DiscoverObjectInstance: func(ambassador.ObjectHandle, omt.ObjectClassHandle, string, ambassador.FederateHandle) {
				m.discovered++
			},
			ReflectAttributeValues: func(_ ambassador.ObjectHandle, values []ambassador.AttributeValue, e ambassador.Envelope[int64]) {
				m.check(values[0].Data, e.Time)
			},
			ReceiveInteraction: func(_ omt.InteractionClassHandle, values []ambassador.ParameterValue, e ambassador.Envelope[int64]) {
				m.check(values[0].Data, e.Time)
			},
		})
	return m
}

func (m *member) check(data []byte, t int64) {
	if m.err == nil {
		m.err = m.due(m.arrived).Check(data, t)
	}
	m.arrived++
}

// note keeps the first fault.
func (m *member) note(err error) {
	if m.err == nil {
		m.err = err
	}
}

// await evokes callbacks until a counter has reached n.
func (m *member) await(counter *int64, n int64) {
	for m.err == nil && *counter < n {
		m.note(m.Evoke(m.ctx))
	}
}

// answered waits for the callback that answers a call.
func (m *member) answered(err error) {
	m.note(err)
	m.await(&m.answers, m.answers+1)
}

// expect fails unless the federate is at time t, and has had just so many messages.
func (m *member) expect(t, messages int64) {
	if m.err == nil && (m.now != t || m.arrived != messages) {
		m.err = fmt.Errorf("at time %d after %d messages, want time %d and %d messages", m.now, m.arrived, t, messages)
	}
}

// neighbour returns the index of the federate so many places round the ring.
func (m *member) neighbour(places int) int { return (m.index + places + m.federates) % m.federates }

func (m *member) update(number int64) []ambassador.AttributeValue {
	m.attributes[0].Data = m.payload.Set(m.index, number)
	return m.attributes[:]
}

func (m *member) interaction(number int64) []ambassador.ParameterValue {
	m.parameters[0].Data = m.payload.Set(m.index, number)
	return m.parameters[:]
}

// Finish resigns.
func (m *member) Finish() error {
	return cmp.Or(m.err, m.ResignFederationExecution(m.ctx, ambassador.UnconditionallyDivestAttributes))
}

func (m *member) noteSent(_ ambassador.Retraction, err error) { m.note(err) }
