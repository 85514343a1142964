// Package lobby serves the calls that are about a federation as a whole: to create, destroy, list
// and join. Every front end has the same rules of access and ownership through it.
package lobby

import (
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/cluster"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Lobby is the way in to a daemon's federations.
type Lobby struct {
	Host    *host.Host
	Policy  *access.Policy
	Cluster *cluster.Cluster // nil for a daemon that is alone
}

// Serve answers a call, which may take long. A join that succeeds has been answered through out,
// and gives the new member. Any other call gives its answer, which is [wire.Moved] if
// another daemon owns the federation.
func (l *Lobby) Serve(user *access.User, federation string, call *wire.Message, out host.Outlet) (*host.Member, *wire.Message) {
	v := visit{Lobby: l, user: user, federation: federation, call: call, out: out, reply: &wire.Message{Op: wire.Reply}}
	var owner string
	var err error
	switch call.Op {
	case wire.ListFederations:
		v.list()
	case wire.CreateFederation, wire.DestroyFederation, wire.ListMembers, wire.Join:
		owner, err = v.serveIfOwner()
	default:
		err = core.ErrNotMember
	}
	switch {
	case err != nil:
		return nil, host.Refusal(call, err)
	case owner != "":
		return nil, &wire.Message{Op: wire.Moved, Name: owner}
	case v.member != nil:
		return v.member, nil
	}
	return nil, v.reply
}

// visit is one call.
type visit struct {
	*Lobby
	user        *access.User
	federation  string
	call, reply *wire.Message
	out         host.Outlet
	member      *host.Member
}

// serveIfOwner returns the daemon that owns the federation, if that is another.
func (v *visit) serveIfOwner() (owner string, err error) {
	if err = v.user.CheckFederation(v.federation); v.call.Op == wire.Join {
		err = v.Policy.CheckJoin(v.user, v.federation, v.call.Name)
	}
	if err != nil {
		return "", core.Unauthorized.With("%v", err)
	}
	creates := v.call.Op == wire.CreateFederation || v.call.Op == wire.Join && v.call.Has(wire.Yes)
	return v.Cluster.IfOwner(v.federation, creates, func() error {
		switch v.call.Op {
		case wire.CreateFederation:
			return v.create()
		case wire.Join:
			return v.join()
		case wire.ListMembers:
			v.reply.Items, err = v.Host.Members(v.federation)
			return err
		}
		return v.Host.Destroy(v.federation)
	})
}

func (v *visit) list() {
	for _, f := range v.Cluster.Gather(v.Host.List(), cluster.List).Federations {
		if !v.user.MayEnter(f.Name) {
			continue
		}
		if f.Turns {
			v.reply.Handles = append(v.reply.Handles, uint32(len(v.reply.Items)))
		}
		v.reply.Items = append(v.reply.Items, wire.Item{Name: f.Name, Data: []byte(f.TimeType)})
	}
}

func (v *visit) create() error {
	modules, kind, err := modelOf(v.call)
	if err == nil {
		_, err = v.Host.Create(host.Spec{Config: core.Config{Name: v.federation, Time: kind, Modules: modules}})
	}
	return err
}

func (v *visit) join() error {
	call := v.call
	modules, kind, err := modelOf(call)
	if err != nil {
		return err
	}
	v.member, err = v.Host.Join(host.Application{
		Applicant: core.Applicant{
			Name: call.Name, Type: call.Text, Modules: modules, Host: string(call.Tag),
			FastPath: call.Class == wire.Ambassador, Evolved: call.Class == wire.Standard2010, Stops: call.Has(wire.All),
		},
		Federation: v.federation, Time: kind, Create: call.Has(wire.Yes), Turns: call.Has(wire.Turns),
	}, v.out)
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
