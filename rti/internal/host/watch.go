package host

import (
	"time"

	"github.com/tactus-rti/tactus/rti/internal/watch"
	"github.com/tactus-rti/tactus/rti/status"
)

// leaseTerm is how long a federation is recorded after the last look at it.
const leaseTerm = 10 * time.Second

type lease struct {
	recorder *watch.Recorder // nil while nobody looks
	timer    *time.Timer
}

// Sight is a look into a federation. Using it takes no lock of the federation's.
type Sight struct {
	watch.View
	Plan *status.Plan // may be nil
}

// Watch starts to record the federation's data, or renews the lease under which it is recorded.
func (f *Federation) Watch() Sight {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.lease.recorder == nil {
		f.record()
	}
	f.renewLease()
	view := f.lease.recorder.View(f.core.Model(), f.kind)
	view.Ended = f.ended
	return Sight{view, f.plan}
}

// WatchNew has each federation that is created within a lease's term recorded from its start,
// since its first values are sent before anyone can know of it.
func (h *Host) WatchNew() { h.watchNew.Store(new(time.Now().Add(leaseTerm))) }

func (h *Host) watchesNew() bool {
	until := h.watchNew.Load()
	return until != nil && time.Now().Before(*until)
}

func (f *Federation) renewLease() {
	if f.lease.timer == nil {
		f.lease.timer = time.AfterFunc(leaseTerm, f.endLease)
	} else {
		f.lease.timer.Reset(leaseTerm)
	}
}

func (f *Federation) record() {
	f.lease.recorder = watch.NewRecorder()
	f.core.Watch(f.lease.recorder)
}

func (f *Federation) endLease() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.live { // while time stands there is no rate to spare, and followLive starts a new term
		return
	}
	f.lease.recorder = nil
	f.core.Watch(nil)
}

// noteLeaving brackets a federate's departure. Only a supervised federation can be seen after its end.
func (f *Federation) noteLeaving(leaving bool) {
	if f.supervised && f.lease.recorder != nil {
		f.lease.recorder.Leaving(leaving)
	}
}
