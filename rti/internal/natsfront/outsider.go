package natsfront

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

// serveOutsider answers a call that comes before any join. The caller waits
// for each answer, so such calls need no order among themselves.
func (s *session) serveOutsider(call *wire.Message) {
	reply := &wire.Message{Op: wire.Reply}
	var err error
	switch h := s.front.host; {
	case s.member != nil:
		err = core.FederateAlreadyExecutionMember.With("wait for the reply to a join before the next call")
	case call.Op == wire.CreateFederation:
		err = s.create(call)
	case call.Op == wire.DestroyFederation:
		err = h.Destroy(s.federation)
	case call.Op == wire.ListFederations:
		for i, f := range h.Federations() {
			if f.Turns() {
				reply.Handles = append(reply.Handles, uint32(i))
			}
			reply.Items = append(reply.Items, wire.Item{Name: f.Name(), Data: []byte(f.Time().String())})
		}
	case call.Op == wire.Join:
		if err = s.join(call); err == nil {
			return // the host has replied
		}
	default:
		err = core.ErrNotMember
	}
	if err != nil {
		reply = host.Refusal(call, err)
	}
	s.Put(reply)
	s.Flush()
}

func (s *session) create(call *wire.Message) error {
	modules, kind, err := modelOf(call)
	if err == nil {
		_, err = s.front.host.Create(host.Spec{Config: core.Config{Name: s.federation, Time: kind}, Modules: modules})
	}
	return err
}

func (s *session) join(call *wire.Message) error {
	modules, kind, err := modelOf(call)
	if err != nil {
		return err
	}
	s.joined.Store(true)
	s.member, err = s.front.host.Join(host.Application{
		Applicant:  core.Applicant{Name: call.Name, Type: call.Text, Modules: modules, FastPath: true, Stops: call.Has(wire.All)},
		Federation: s.federation, Time: kind, Create: call.Has(wire.Yes), Turns: call.Has(wire.Turns),
	}, s)
	s.joined.Store(err == nil)
	return err
}

// modelOf returns the modules and the time implementation that a call brings.
func modelOf(call *wire.Message) ([]*omt.Module, timemgmt.Kind, error) {
	if call.Code > uint32(timemgmt.Integer64) {
		return nil, 0, core.CouldNotCreateLogicalTimeFactory.With("%d is not a time implementation", call.Code)
	}
	var modules []*omt.Module
	for _, item := range call.Items {
		module, err := omt.Parse(item.Name, item.Data)
		if err != nil {
			return nil, 0, core.ErrorReadingFOM.With("%v", err)
		}
		modules = append(modules, module)
	}
	return modules, timemgmt.Kind(call.Code), nil
}
