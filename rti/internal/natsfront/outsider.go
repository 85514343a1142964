package natsfront

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/cluster"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

// serveOutsider answers a call that comes before any join.
func (s *session) serveOutsider(call *wire.Message) {
	reply := &wire.Message{Op: wire.Reply}
	var err error
	switch call.Op {
	case wire.ListFederations:
		s.list(reply)
	case wire.CreateFederation, wire.DestroyFederation, wire.ListMembers, wire.Join:
		var owner string
		if owner, err = s.serveIfOwner(call, reply); owner != "" {
			reply = &wire.Message{Op: wire.Moved, Name: owner}
		}
	default:
		err = core.ErrNotMember
	}
	if s.member != nil {
		return // the host has replied
	}
	if err != nil {
		reply = host.Refusal(call, err)
	}
	s.Put(reply)
	if s.Flush() > maxUnread {
		s.Close("it does not read its replies")
	}
}

// maxUnread is far more than the replies to one who waits for each.
const maxUnread = 16 << 20

// serveIfOwner returns the daemon that owns the federation, if that is another.
func (s *session) serveIfOwner(call, reply *wire.Message) (owner string, err error) {
	if err = s.user.CheckFederation(s.federation); call.Op == wire.Join {
		err = s.front.Policy.CheckJoin(s.user, s.federation, call.Name)
	}
	if err != nil {
		return "", core.Unauthorized.With("%v", err)
	}
	creates := call.Op == wire.CreateFederation || call.Op == wire.Join && call.Has(wire.Yes)
	return s.front.Cluster.IfOwner(s.federation, creates, func() error {
		switch call.Op {
		case wire.CreateFederation:
			return s.create(call)
		case wire.Join:
			return s.join(call)
		case wire.ListMembers:
			reply.Items, err = s.front.Host.Members(s.federation)
			return err
		}
		return s.front.Host.Destroy(s.federation)
	})
}

func (s *session) list(reply *wire.Message) {
	for _, f := range s.front.Cluster.Gather(s.front.Host.List(), cluster.List).Federations {
		if !s.user.MayEnter(f.Name) {
			continue
		}
		if f.Turns {
			reply.Handles = append(reply.Handles, uint32(len(reply.Items)))
		}
		reply.Items = append(reply.Items, wire.Item{Name: f.Name, Data: []byte(f.TimeType)})
	}
}

func (s *session) create(call *wire.Message) error {
	modules, kind, err := modelOf(call)
	if err == nil {
		_, err = s.front.Host.Create(host.Spec{Config: core.Config{Name: s.federation, Time: kind, Modules: modules}})
	}
	return err
}

func (s *session) join(call *wire.Message) error {
	modules, kind, err := modelOf(call)
	if err != nil {
		return err
	}
	s.joined.Store(true)
	s.member, err = s.front.Host.Join(host.Application{
		Applicant:  core.Applicant{Name: call.Name, Type: call.Text, Modules: modules, FastPath: true, Stops: call.Has(wire.All), Host: string(call.Tag)},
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
	if len(call.Items) > omt.MaxModules {
		return nil, 0, core.InvalidFOM.With("there are %d modules, and the limit is %d", len(call.Items), omt.MaxModules)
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
