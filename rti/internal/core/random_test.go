package core_test

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

var randomRuns = flag.Uint64("runs", 40, "how many seeds of random calls to run")

func TestRandomCalls(t *testing.T) {
	seen := map[wire.Op]bool{}
	for seed := range *randomRuns {
		first, second := playRandomly(t, seed, seen, nil), playRandomly(t, seed, seen, nil)
		for i := range first {
			if !reflect.DeepEqual(first[i], second[i]) {
				t.Fatalf("seed %d, step %d differs between two runs:\n%+v\n%+v", seed, i, first[i], second[i])
			}
		}
	}
	for _, op := range append([]wire.Op{wire.Discover, wire.Reflect, wire.Remove, wire.Receive, wire.Grant, wire.Scheduled, wire.PhaseEnded,
		wire.ReceiveDirected, wire.Acquired, wire.Scope, wire.Updates, wire.Retracted, wire.FlushGrant, wire.Saved, wire.Restored}, randomOps()...) {
		if !seen[op] {
			t.Errorf("op %d never went through, so the calls test too little", op)
		}
	}
}

type randomRun struct {
	*rand.Rand
	t     *testing.T
	seed  uint64
	steps []randomStep
	seen  map[wire.Op]bool // calls that succeeded, and callbacks

	x         *core.Federation
	kind      timemgmt.Kind
	config    core.Config
	modules   []*omt.Module
	saves     map[string]*savefile.Save
	plan      *interruption
	federates []*randomFederate
}

type randomStep struct {
	reply   wire.Message
	err     error
	outputs []core.Output
}

// randomFederate is a federate, and what it has been told.
type randomFederate struct {
	handle, port uint32
	applicant    core.Applicant
	regions      []uint32
	sent         uint64
	opening      []*wire.Message // calls to make before the random ones
	now          uint64
	objects      []knownObject
	ended        map[uint32]bool // by object handle, for all that it has ever known
	unsure       bool            // of that, after a restore or a retraction, or as its callbacks wait for a save
}

type knownObject struct {
	handle, class uint32
	own           bool
}

func (r *randomRun) fatalf(format string, args ...any) {
	r.t.Fatalf("seed %d, step %d: %s", r.seed, len(r.steps), fmt.Sprintf(format, args...))
}

var randomModules = map[string]*omt.Module{}

func (r *randomRun) module(name string) *omt.Module {
	if randomModules[name] == nil {
		randomModules[name] = roadModule(r.t, name)
	}
	return randomModules[name]
}

// playRandomly has the federates save and restore as they please, unless there is a plan.
func playRandomly(t *testing.T, seed uint64, seen map[wire.Op]bool, plan *interruption) []randomStep {
	r := &randomRun{Rand: rand.New(rand.NewPCG(seed, 0)), t: t, seed: seed, seen: seen, plan: plan, saves: map[string]*savefile.Save{}}
	defer func() {
		if fault := recover(); fault != nil {
			r.fatalf("panic: %v\n%s", fault, debug.Stack())
		}
	}()
	r.kind = pickOne(r.Rand, timemgmt.Float64, timemgmt.Integer64)
	modules := []*omt.Module{r.module("road.fed"), r.module("sky.xml"), r.module(pickOne(r.Rand, "sky.xml", "sky.xml", "eager.xml", "delay.xml", "strict.xml"))}
	if r.modules = []*omt.Module{r.module("bus.fed"), r.module("clash.fed"), r.module("noaction.xml")}; r.IntN(4) == 0 && (plan == nil || !plan.plain) {
		modules, r.modules = append(modules, fom.MIM()), nil
	}
	model, err := omt.Merge(modules...)
	if err != nil {
		t.Fatal(err)
	}
	r.config = core.Config{
		Name: "test", Model: model, Time: r.kind, Observed: r.IntN(2) == 0,
		Expect: pickOne(r.Rand, nil, nil, []string{"a", "b"}), QueueLimit: pickOne(r.Rand, 0, 0, 400),
		Phases: pickOne(r.Rand, 0, 0, 2), Turns: pickOne(r.Rand, nil, nil, &core.Turns{Listeners: []core.Listener{{Federate: "a", To: "b"}, {Federate: "c", To: "b", Events: []string{"a"}}}}),
	}
	if plan != nil {
		r.config.QueueLimit = 0 // who is congested is no part of a save
	}
	r.x = core.New(r.config)
	for i := range 1500 {
		if plan != nil && i%plan.every == plan.every-1 {
			plan.interrupt(r)
		}
		r.step()
	}
	return r.steps
}

// serveSaves does the host's part, and hurries the federates, or a save would hold up most of a run.
func (r *randomRun) serveSaves() {
	if e := r.x.Errand(); e != nil && e.Save != nil {
		r.saves[e.Label] = e.Save
		r.x.Finish(e, nil)
	} else if e != nil && r.saves[e.Label] != nil {
		e.Save = r.saves[e.Label]
		r.x.Finish(e, nil)
	} else if e != nil {
		r.x.Finish(e, errors.New("there is no such save"))
	}
}

func (r *randomRun) step() {
	status, model := r.x.Status(), r.x.Model()
	reply, err := r.act()
	outputs := slices.Clone(r.x.Outputs())
	reported := slices.ContainsFunc(outputs, func(o core.Output) bool { return o.To == core.Logger }) || r.modules == nil
	if err != nil && !reported && (len(outputs) > 0 || r.x.Model() != model || !reflect.DeepEqual(r.x.Status(), status)) {
		r.fatalf("the call was refused (%v), and yet changed something; outputs: %+v", err, outputs)
	}
	r.serveSaves()
	outputs = append(outputs, r.x.Outputs()...)
	for i := range outputs {
		o := &outputs[i]
		if j := slices.IndexFunc(r.federates, func(f *randomFederate) bool { return f.port == o.To }); j >= 0 {
			o.To = r.federates[j].handle
			r.hear(r.federates[j], &o.Message)
		} else if o.To != core.Observer && o.To != core.Logger {
			o.To = math.MaxInt32 // one that has just left
		}
	}
	r.steps = append(r.steps, randomStep{reply, err, outputs})
}

func (r *randomRun) act() (wire.Message, error) {
	if n := len(r.federates); n < 2 || n < 5 && r.IntN(20) == 0 {
		return r.join()
	}
	i := r.IntN(len(r.federates))
	f := r.federates[i]
	call := r.randomCall(f)
	if len(f.opening) > 0 {
		call, f.opening = f.opening[0], f.opening[1:]
	}
	// Service reports would rightly tell of the plan's own calls.
	if r.plan != nil && (call.Op >= wire.RequestSave && call.Op <= wire.QueryRestore || call.Op == wire.SetSwitch && call.Code == wire.ServiceReporting) {
		call.Op = wire.QueryTime
	}
	switch n := r.IntN(400); {
	case n == 0:
		r.x.Lose(f.port, "its link broke")
		r.federates = slices.Delete(r.federates, i, i+1)
		return wire.Message{}, nil
	case n >= 2 && n <= 5 && r.plan == nil:
		return wire.Message{}, pickOne(r.Rand, r.x.Pause, r.x.Resume, r.x.Resume, r.x.Step, r.x.Resume, func() error { r.x.Stop(); return nil })()
	case n == 1 && r.plan == nil:
		stranger := pickOne(r.Rand, 0, r.federates[0].port-1, 1000)
		r.x.Lose(stranger, "it is not here")
		if _, err := r.x.Call(stranger, call); err != nil {
			return wire.Message{}, err
		}
		r.fatalf("handle %d was served, and is not joined", stranger)
	}
	reply, err := r.x.Call(f.port, call)
	if err != nil {
		return wire.Message{}, err
	}
	r.seen[call.Op] = true
	if reply.Limit != 0 && call.Op >= wire.Update && call.Op <= wire.SendDirected {
		f.sent = reply.Limit
	}
	switch call.Op {
	case wire.Resign:
		r.federates = slices.Delete(r.federates, i, i+1)
	case wire.Register:
		r.learn(f, knownObject{reply.Object, call.Class, true})
	case wire.Delete, wire.LocalDelete:
		f.forget(call.Object)
	case wire.CreateRegion:
		f.regions = append(f.regions, reply.Object)
	case wire.Retract:
		f.unsure = true
	case wire.Progress:
		f.now = call.Time
	}
	return *reply, nil
}

func (r *randomRun) join() (wire.Message, error) {
	a := core.Applicant{Name: pickOne(r.Rand, randomNames...), FastPath: r.IntN(2) == 0 && (r.plan == nil || !r.plan.plain), Stops: r.IntN(2) == 0}
	if r.IntN(4) == 0 && r.modules != nil {
		a.Modules = []*omt.Module{pickOne(r.Rand, r.modules...)}
	}
	handle, name, err := r.x.Join(a)
	if err == nil {
		a.Name, a.Modules = name, nil
		f := &randomFederate{handle: handle, port: handle, applicant: a, ended: map[uint32]bool{}}
		if r.IntN(4) > 0 {
			f.opening = r.randomOpening()
		}
		r.federates = append(r.federates, f)
	}
	return wire.Message{Federate: handle, Name: name}, err
}

func (r *randomRun) hear(f *randomFederate, m *wire.Message) {
	r.seen[m.Op] = true
	if m.Has(wire.ReceivedTimestampOrder) && m.Time < f.now && !f.unsure {
		r.fatalf("federate %d, at %d, got a message from its past: %+v", f.handle, f.now, m)
	}
	switch m.Op {
	case wire.InitiateSave:
		f.unsure = f.unsure || f.applicant.FastPath
		f.opening = append([]*wire.Message{{Op: wire.BeginSave}, {Op: wire.CompleteSave, Flags: wire.Yes}}, f.opening...)
	case wire.InitiateRestore:
		f.unsure = true
		f.opening = append([]*wire.Message{{Op: wire.CompleteRestore, Flags: wire.Yes}}, f.opening...)
		if r.plan == nil && r.IntN(8) == 0 { // a restore is too brief for a random call to abort it
			f.opening = append([]*wire.Message{{Op: wire.AbortRestore}}, f.opening...)
		}
	case wire.Acquired:
		if i := slices.IndexFunc(f.objects, func(o knownObject) bool { return o.handle == m.Object }); i >= 0 {
			f.objects[i].own = true
		}
	case wire.Grant, wire.FlushGrant, wire.RegulationEnabled:
		f.now = m.Time
	case wire.Discover:
		r.learn(f, knownObject{m.Object, m.Class, false})
	case wire.Reflect, wire.Provide, wire.Remove, wire.ReceiveDirected, wire.Scope, wire.AssumptionRequested, wire.ReleaseRequested:
		if ended, known := f.ended[m.Object]; (!known || ended) && !f.unsure {
			r.fatalf("federate %d was told of an object before its discovery or after its end (ended: %v): %+v", f.handle, ended, m)
		}
		if m.Op == wire.Remove {
			f.forget(m.Object)
		}
	}
}

func (r *randomRun) learn(f *randomFederate, o knownObject) {
	if ended, known := f.ended[o.handle]; known && !ended && !f.unsure {
		r.fatalf("federate %d discovered object %d again", f.handle, o.handle)
	}
	f.objects, f.ended[o.handle] = append(f.objects, o), false
}

func (f *randomFederate) forget(object uint32) {
	f.ended[object] = true
	f.objects = slices.DeleteFunc(f.objects, func(o knownObject) bool { return o.handle == object })
}
