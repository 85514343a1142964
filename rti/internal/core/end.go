package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// BadRequest refuses a service that is not the standard's, in a way for which that has no name.
const BadRequest Exception = "BadRequest"

// End returns the time at which the run ends, which is the final time if none is set.
func (x *Federation) End() timemgmt.Time { return x.time.End() }

// Reached returns the earliest time at which a stop could still end the run.
func (x *Federation) Reached() timemgmt.Time { return x.time.Reached() }

// enterRun tells a federate that has just joined what it must know of the run.
func (f *federate) enterRun() {
	x := f.x
	if plan := f.plan(); f.fastPath && (plan.Flags != 0 || plan.Code != 0) {
		f.tell(plan)
	}
	if !f.stops {
		return
	}
	x.time.StopWithRun(f.time)
	if x.End() != x.config.Time.Final() {
		f.tellEnd()
	}
}

func (f *federate) tellEnd() {
	if f.time.Stops() {
		f.tell(wire.Message{Op: wire.StopTime, Time: uint64(f.x.End()), Flags: wire.Yes.If(f.x.control.stopped)})
	}
}

// setStopTime can only bring the end forward, as others may be waiting for the old one.
func (f *federate) setStopTime(call *wire.Message) error {
	if err := f.clock().CheckStop(timemgmt.Time(call.Time)); err != nil {
		return err
	}
	if f.x.stopTime = min(f.x.stopTime, timemgmt.Time(call.Time)); f.x.time.EndAt(f.x.stopTime) {
		for _, g := range f.x.federates {
			g.tellEnd()
		}
	}
	return nil
}
