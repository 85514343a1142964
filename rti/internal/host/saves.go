package host

import (
	"fmt"
	"time"

	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Load reads a save from the store, and checks that it is whole.
func (h *Host) Load(federation, label string) (*savefile.Save, error) {
	data, err := h.Saves.Get(federation, label)
	var s *savefile.Save
	if err == nil {
		s, err = savefile.Decode(data)
	}
	if err == nil && s.Federation != federation {
		err = fmt.Errorf("it is a save of the federation %q", s.Federation)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", h.Saves.Place(federation, label), err)
	}
	return s, nil
}

// runErrand reads or writes a save without the lock, so that a slow disk holds up no other
// federation, nor the status of this one.
func (f *Federation) runErrand(e *core.Errand) {
	var departed []string
	if e.Checkpoint {
		for _, federate := range f.core.Status().Departed {
			departed = append(departed, federate.Name)
		}
	}
	if e.Save != nil && f.trace != nil {
		e.Save.Trace = f.trace.Save(f.core.Model())
	}
	f.host.errands.Go(func() {
		var loaded *savefile.Save
		var err error
		wanted := true
		if e.Checkpoint && f.finished != nil {
			e.Save.Note, wanted = f.finished(departed)
		}
		switch {
		case e.Save == nil:
			loaded, err = f.host.Load(f.name, e.Label)
		case !wanted:
			f.log.Info("a checkpoint is left out, as a federate that has resigned may yet fail")
		default:
			err = f.store(e.Save)
		}
		f.mu.Lock()
		defer f.mu.Unlock()
		defer f.survive()
		if f.ended {
			return
		}
		if loaded != nil {
			e.Save, f.restoring = loaded, loaded.Trace
		}
		f.core.Finish(e, err)
		f.distribute(time.Now())
		f.flush()
	})
}

func (f *Federation) store(s *savefile.Save) error {
	place := f.host.Saves.Place(f.name, s.Label)
	data, err := savefile.Encode(s)
	if err == nil {
		f.trace.Sync() // a save must not be ahead of the trace that it continues
		err = f.host.Saves.Put(f.name, s.Label, data)
	}
	if err != nil {
		return fmt.Errorf("cannot store it in %s: %w", place, err)
	}
	f.log.Info("federation saved", "label", s.Label, "bytes", len(data), "in", place)
	return nil
}

// restored follows a restore, which has put the federation at a time.
func (f *Federation) restored(at timemgmt.Time, now time.Time) {
	for _, m := range f.members {
		m.name, m.waitingSince = f.core.Name(m.handle), time.Time{}
	}
	if f.trace != nil && !f.trace.Restore(f.restoring, f.resuming) {
		f.log.Warn("the trace begins at the checkpoint, as its file did not hold the earlier run's trace up to there")
	}
	f.restoring, f.resuming = nil, false
	f.pacer.restart(f.core, at, now)
	f.log.Info("federation restored", "time", f.kind.Format(at))
}
