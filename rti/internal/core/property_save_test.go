package core_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
)

// interruption is what happens to a random run every so many steps.
type interruption struct {
	every         int
	save, restore bool
	// plain leaves out what may rightly notice a save: horizons and the management model.
	plain bool
	count int
}

func TestASaveAndARestoreChangeNoLaterTranscript(t *testing.T) {
	for seed := range *randomRuns / 3 {
		every, plain := 50+int(seed*37%200), seed%2 == 0
		want := playRandomly(t, seed, map[wire.Op]bool{}, &interruption{every: every, plain: plain, save: !plain})
		got := playRandomly(t, seed, map[wire.Op]bool{}, &interruption{every: every, plain: plain, save: true, restore: true})
		for i := range want {
			if w, g := want[i].transcript(), got[i].transcript(); w != g {
				t.Fatalf("seed %d, step %d, with a restore every %d:\n got: %s\nwant: %s", seed, i, every, g, w)
			}
		}
	}
}

// transcript keeps only the order of each federate's own callbacks.
func (s randomStep) transcript() string {
	outputs := slices.DeleteFunc(slices.Clone(s.outputs), func(o core.Output) bool { return o.Message.Op == wire.Introduce })
	slices.SortStableFunc(outputs, func(a, b core.Output) int { return cmp.Compare(a.To, b.To) })
	for i := range outputs {
		if m := &outputs[i].Message; m.Op == wire.ModelChanged {
			m.Tag = nil
		}
	}
	return fmt.Sprintf("%+v %v %+v", s.reply, s.err, outputs)
}

func (p *interruption) interrupt(r *randomRun) {
	p.count++
	now := time.Duration(p.count) * time.Hour // so that every update rate lets the next one through
	if r.x.SetWallClock(now); !p.save || len(r.federates) == 0 {
		return
	}
	r.save() // twice, as the management model shows the last save's name
	saved := r.save()
	if p.restore {
		r.restore(saved, now)
	}
	r.x.Outputs()
}

func (r *randomRun) must(f *randomFederate, call wire.Message) {
	if _, err := r.x.Call(f.port, &call); err != nil {
		r.fatalf("%v", err)
	}
}

func (r *randomRun) save() *savefile.Save {
	r.must(r.federates[0], wire.Message{Op: wire.RequestSave})
	for _, f := range r.federates {
		r.must(f, wire.Message{Op: wire.Surrender})
		r.must(f, wire.Message{Op: wire.BeginSave})
		r.must(f, wire.Message{Op: wire.CompleteSave, Flags: wire.Yes})
	}
	e := r.x.Errand()
	file, err := savefile.Encode(e.Save)
	r.x.Finish(e, err)
	saved, err := savefile.Decode(file)
	if err != nil {
		r.fatalf("%v", err)
	}
	return saved
}

// restore moves the run to a new federation, which the federates join in another order.
func (r *randomRun) restore(saved *savefile.Save, now time.Duration) {
	config := r.config
	config.Model = r.x.Model()
	r.x = core.New(config)
	r.x.SetWallClock(now)
	for _, i := range rand.New(rand.NewPCG(r.seed, 1)).Perm(len(r.federates)) {
		f := r.federates[i]
		f.port, _, _ = r.x.Join(f.applicant)
	}
	r.must(r.federates[0], wire.Message{Op: wire.RequestRestore})
	e := r.x.Errand()
	e.Save = saved
	r.x.Finish(e, nil)
	for _, o := range r.x.Outputs() {
		if o.To == core.Logger && o.Message.Has(wire.Yes) {
			r.fatalf("%s", o.Message.Text)
		}
	}
	for _, f := range r.federates {
		r.must(f, wire.Message{Op: wire.CompleteRestore, Flags: wire.Yes})
	}
}
