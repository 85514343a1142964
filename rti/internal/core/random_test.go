package core_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

var randomRuns = flag.Uint64("runs", 50, "how many seeds of random calls to run")

func TestRandomCalls(t *testing.T) {
	seen := map[wire.Op]bool{}
	for seed := range *randomRuns {
		first, second := playRandomly(t, seed, seen), playRandomly(t, seed, seen)
		for i := range first {
			if !reflect.DeepEqual(first[i], second[i]) {
				t.Fatalf("seed %d, step %d differs between two runs:\n%+v\n%+v", seed, i, first[i], second[i])
			}
		}
	}
	for _, op := range append([]wire.Op{wire.Discover, wire.Reflect, wire.Remove, wire.Receive, wire.Grant, wire.Scheduled, wire.PhaseEnded}, randomOps...) {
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
	modules   []*omt.Module
	federates []*randomFederate
}

type randomStep struct {
	reply   wire.Message
	err     error
	outputs []core.Output
}

// randomFederate is a federate, and what it has been told.
type randomFederate struct {
	handle  uint32
	opening []*wire.Message // calls to make before the random ones
	now     uint64
	objects []knownObject
	ended   map[uint32]bool // by object handle, for all that it has ever known
}

type knownObject struct {
	handle, class uint32
	own           bool
}

func (r *randomRun) fatalf(format string, args ...any) {
	r.t.Fatalf("seed %d, step %d: %s", r.seed, len(r.steps), fmt.Sprintf(format, args...))
}

func playRandomly(t *testing.T, seed uint64, seen map[wire.Op]bool) []randomStep {
	r := &randomRun{Rand: rand.New(rand.NewPCG(seed, 0)), t: t, seed: seed, seen: seen}
	defer func() {
		if fault := recover(); fault != nil {
			r.fatalf("panic: %v\n%s", fault, debug.Stack())
		}
	}()
	r.kind = pickOne(r.Rand, timemgmt.Float64, timemgmt.Integer64)
	r.modules = []*omt.Module{roadModule(t, "bus.fed"), roadModule(t, "clash.fed"), roadModule(t, "noaction.xml")}
	r.x = core.New(core.Config{
		Name: "test", Model: roadModel(t), Time: r.kind, Observed: r.IntN(2) == 0,
		Expect: pickOne(r.Rand, nil, nil, []string{"a", "b"}), QueueLimit: pickOne(r.Rand, 0, 0, 400),
		Phases: pickOne(r.Rand, 0, 0, 2), Turns: pickOne(r.Rand, nil, nil, &core.Turns{Listeners: []core.Listener{{Federate: "a", To: "b"}, {Federate: "c", To: "b", Events: []string{"a"}}}}),
	})
	for range 1000 {
		r.step()
	}
	return r.steps
}

func (r *randomRun) step() {
	status, model := r.x.Status(), r.x.Model()
	reply, err := r.act()
	outputs := slices.Clone(r.x.Outputs())
	if err != nil && (len(outputs) > 0 || r.x.Model() != model || !reflect.DeepEqual(r.x.Status(), status)) {
		r.fatalf("the call was refused (%v), and yet changed something; outputs: %+v", err, outputs)
	}
	for _, o := range outputs {
		if i := slices.IndexFunc(r.federates, func(f *randomFederate) bool { return f.handle == o.To }); i >= 0 {
			r.hear(r.federates[i], &o.Message)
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
	switch r.IntN(400) {
	case 0:
		r.x.Lose(f.handle, "its link broke")
		r.federates = slices.Delete(r.federates, i, i+1)
		return wire.Message{}, nil
	case 2, 3, 4, 5:
		return wire.Message{}, pickOne(r.Rand, r.x.Pause, r.x.Resume, r.x.Resume, r.x.Step, r.x.Resume, func() error { r.x.Stop(); return nil })()
	case 1:
		stranger := pickOne(r.Rand, 0, r.federates[0].handle-1, 1000)
		r.x.Lose(stranger, "it is not here")
		if _, err := r.x.Call(stranger, call); err != nil {
			return wire.Message{}, err
		}
		r.fatalf("handle %d was served, and is not joined", stranger)
	}
	reply, err := r.x.Call(f.handle, call)
	if err != nil {
		return wire.Message{}, err
	}
	r.seen[call.Op] = true
	switch call.Op {
	case wire.Resign:
		r.federates = slices.Delete(r.federates, i, i+1)
	case wire.Register:
		r.learn(f, knownObject{reply.Object, call.Class, true})
	case wire.Delete:
		f.forget(call.Object)
	case wire.Progress:
		f.now = call.Time
	}
	return *reply, nil
}

func (r *randomRun) join() (wire.Message, error) {
	a := core.Applicant{Name: pickOne(r.Rand, randomNames...), FastPath: r.IntN(2) == 0, Stops: r.IntN(2) == 0}
	if r.IntN(4) == 0 {
		a.Modules = []*omt.Module{pickOne(r.Rand, r.modules...)}
	}
	handle, name, err := r.x.Join(a)
	if err == nil {
		f := &randomFederate{handle: handle, ended: map[uint32]bool{}}
		if r.IntN(4) > 0 {
			f.opening = r.randomOpening()
		}
		r.federates = append(r.federates, f)
	}
	return wire.Message{Federate: handle, Name: name}, err
}

func (r *randomRun) hear(f *randomFederate, m *wire.Message) {
	r.seen[m.Op] = true
	switch m.Op {
	case wire.Grant, wire.RegulationEnabled:
		f.now = m.Time
	case wire.Discover:
		r.learn(f, knownObject{m.Object, m.Class, false})
	case wire.Reflect, wire.Provide, wire.Remove:
		if ended, known := f.ended[m.Object]; !known || ended {
			r.fatalf("federate %d was told of an object before its discovery or after its end (ended: %v): %+v", f.handle, ended, m)
		}
		if m.Op == wire.Remove {
			f.forget(m.Object)
		}
	}
}

func (r *randomRun) learn(f *randomFederate, o knownObject) {
	if _, known := f.ended[o.handle]; known {
		r.fatalf("federate %d discovered object %d again", f.handle, o.handle)
	}
	f.objects, f.ended[o.handle] = append(f.objects, o), false
}

func (f *randomFederate) forget(object uint32) {
	f.ended[object] = true
	f.objects = slices.DeleteFunc(f.objects, func(o knownObject) bool { return o.handle == object })
}
