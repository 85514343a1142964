package fedprofront

import (
	"cmp"
	"net"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/fedpro"
	"github.com/tactus-rti/tactus/timemgmt"
)

// outside reports whether a call is one that no federation serves.
func outside(op wire.Op) bool {
	return op <= wire.Join || op == wire.ListMembers || op == fedpro.Connect || op == fedpro.Disconnect
}

// serve passes the call on to whoever answers it, or returns its refusal.
func (s *session) serve(r request) error {
	switch c := &s.call; {
	case c.Op == fedpro.Connect:
		return s.connect(r.seq)
	case c.Op == fedpro.Disconnect:
		return s.disconnect(r.seq)
	case !s.connected:
		return fedpro.NotConnected.With("the federate has not connected, or has disconnected")
	case c.Op == wire.Join && s.joined != nil:
		return core.FederateAlreadyExecutionMember.With("the federate has joined already; resign first")
	case !outside(c.Op) && s.joined == nil:
		return core.ErrNotMember
	case c.Fault != nil:
		return c.Fault
	case outside(c.Op):
		return s.serveOutside(r.seq)
	}
	ch := s.joined
	for isSend(s.call.Op) && ch.owed > maxAhead && !ch.over() { // credit holds back nothing else
		s.changed.Wait()
	}
	s.call.Flags |= wire.Unaware.If(ch.unaware(s.call.Op))
	answered := ch.ask(r.seq, len(r.payload)+entryCost)
	if ch.left {
		ch.leave("it has resigned")
	}
	if !answered {
		return core.ErrNotMember
	}
	return nil
}

func isSend(op wire.Op) bool {
	return op >= wire.Update && op <= wire.Delete || op == wire.SendDirected
}

func (s *session) respond(seq sequence, number int, reply *wire.Message) {
	s.send(callResponse, s.party.AppendResponse(begin(36, uint32(seq)), number, reply))
}

func (s *session) refuse(seq sequence, number int, err error) {
	e := core.Refusal(err)
	s.send(callResponse, s.party.AppendException(begin(0, uint32(seq)), number, e.Exception, e.Message))
}

// serveOutside takes a call to the lobby, and from there to the daemon that owns its federation.
func (s *session) serveOutside(seq sequence) (err error) {
	c := &s.call
	if kind, known := timemgmt.KindNamed(c.TimeName); known {
		c.Code = uint32(kind)
	} else if c.TimeName != "" {
		return core.CouldNotCreateLogicalTimeFactory.With("%.100q is neither %v nor %v", c.TimeName, timemgmt.Float64, timemgmt.Integer64)
	}
	if c.Op == wire.Join {
		s.introduce()
	}
	s.unlocked(func() { c.Items, err = s.front.readModules(c) })
	for owner, hops := "", 0; err == nil; hops++ {
		ch := &channel{session: s, federation: c.Federation}
		if err = ch.enter(seq, owner); ch.moved == "" {
			break
		}
		if owner = ch.moved; hops > 10 {
			err = core.RTIinternalError.With("the cluster's daemons disagree on which owns the federation %q", c.Federation)
		}
	}
	return err
}

// introduce adds to a join what the federate does not say itself.
func (s *session) introduce() {
	c := &s.call
	if c.Class = wire.Standard2025; s.party.Evolved {
		c.Class = wire.Standard2010
	}
	host, _, _ := net.SplitHostPort(s.address)
	if c.Tag = []byte(host); s.guest != nil {
		c.Name = cmp.Or(c.Name, s.guest.Name)
	}
}

// unlocked does work that takes long, or needs a federation's lock. A fault in that, as in
// reading one client's FOM, ends this session alone.
func (s *session) unlocked(work func()) {
	s.mu.Unlock()
	defer func() {
		fault := recover()
		if s.mu.Lock(); fault != nil {
			s.front.Log.Error("internal fault; please report it", "fault", fault)
			s.evict("an internal fault of the RTI has ended the session")
		}
	}()
	work()
}
