package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/timemgmt"
)

// settle ends every change to the federation, with all that follows from it.
func (x *Federation) settle() {
	for again := true; again; {
		x.announce()
		if x.control != (control{}) || x.time.Paused() {
			x.followControl()
		}
		again = x.discarded // that may have freed a grant
		x.discarded = false
		again = (x.planned != nil || x.saves.checkpointDue) && x.followSaves() || again
		again = (x.mom.object != nil || x.work != nil) && x.manage() || again
	}
}

// announce turns what the coordinator has decided into callbacks.
func (x *Federation) announce() {
	if x.config.Checkpoints != nil {
		x.time.LimitHorizons(x.nextCheckpoint) // or a fast federate would be past several before it was heard of
	}
	x.events = x.time.Settle(x.events)
	if x.config.Turns != nil {
		x.watchForLoop()
	}
	for i := range x.events {
		e := &x.events[i]
		if e.Kind == timemgmt.Fire {
			x.fired(e.Message.message, uint64(e.Limit))
		}
		switch f := x.byPort.at(e.Federate); {
		case f == nil:
		case e.Kind == timemgmt.Deliver:
			f.deliverQueued(e.Message, wire.ReceivedTimestampOrder)
		case e.Kind == timemgmt.Release:
			f.deliverQueued(e.Message, 0)
		default:
			f.tellTime(e)
		}
	}
}

// tellTime passes on an event that concerns f's clock.
func (f *federate) tellTime(e *timemgmt.Event[delivery]) {
	x, notice := f.x, wire.Message{Time: uint64(e.Time), Limit: uint64(e.Limit)}
	switch e.Kind {
	case timemgmt.Grant, timemgmt.LastGrant, timemgmt.FlushGrant:
		if notice.Op, notice.Flags = wire.Grant, wire.Yes.If(e.Kind == timemgmt.LastGrant); e.Kind == timemgmt.FlushGrant {
			notice.Op = wire.FlushGrant
		}
		f.advancing += x.now - f.askedAt
		f.noteInLoop(nil)
		f.countGrants(1)
		x.exhausted = x.exhausted || e.Time == x.config.Time.Final() && f.clock().Constraint() == timemgmt.On
	case timemgmt.RegulationEnabled:
		notice.Op = wire.RegulationEnabled
	case timemgmt.ConstraintEnabled:
		notice.Op = wire.ConstraintEnabled
	case timemgmt.Recall:
		notice = wire.Message{Op: wire.Recall}
	}
	f.tell(notice)
}

func (f *federate) countGrants(n uint32) {
	f.grants += uint64(n)
	f.x.totals.grants += uint64(n)
	if f.noteTime(); f.shelf != nil {
		f.tidyShelf()
	}
}

func (f *federate) advance(call *wire.Message) error {
	if call.Code < uint32(timemgmt.TimeAdvanceRequest) || call.Code > uint32(timemgmt.FlushQueueRequest) {
		return RTIinternalError.With("%d is not a time advance service", call.Code)
	}
	if err := f.x.time.Advance(f.time, timemgmt.Service(call.Code), timemgmt.Time(call.Time)); err != nil {
		return err
	}
	f.askedAt = f.x.now
	f.skipStart()
	f.releaseHeld()
	return nil
}

func (f *federate) progress(call *wire.Message) error {
	if err := f.x.time.Progress(f.time, timemgmt.Time(call.Time), call.Has(wire.Yes)); err != nil {
		return err
	}
	f.countGrants(call.Code)
	return nil
}

func (f *federate) surrender(*wire.Message) error {
	f.x.time.Surrender(f.time)
	return nil
}

func (f *federate) enableRegulation(call *wire.Message) error {
	if err := f.x.time.EnableRegulation(f.time, timemgmt.Time(call.Limit)); err != nil {
		return err
	}
	f.releaseHeld() // being placed can move f on, as an advance does
	return nil
}

func (f *federate) disableRegulation(*wire.Message) error {
	err := f.x.time.DisableRegulation(f.time)
	if err == nil {
		f.outbox.records = nil // others no longer wait for it
	}
	return err
}

func (f *federate) modifyLookahead(call *wire.Message) error {
	return f.x.time.ModifyLookahead(f.time, timemgmt.Time(call.Limit))
}

func (f *federate) enableConstraint(*wire.Message) error { return f.x.time.EnableConstraint(f.time) }

func (f *federate) disableConstraint(*wire.Message) error {
	if f.clock().Constraint() == timemgmt.On {
		f.releaseHeld() // first, as they were sent to be read sooner
		f.unshelve(func(delivery) bool { return true })
	}
	return f.x.time.DisableConstraint(f.time)
}

func (f *federate) enableAsynchronous(*wire.Message) error {
	if f.asynchronous {
		return AsynchronousDeliveryAlreadyEnabled.With("%s already has asynchronous delivery", f.name)
	}
	f.asynchronous = true
	f.releaseHeld()
	return nil
}

func (f *federate) disableAsynchronous(*wire.Message) error {
	if !f.asynchronous {
		return AsynchronousDeliveryAlreadyDisabled.With("%s does not have asynchronous delivery", f.name)
	}
	f.asynchronous = false
	return nil
}

func (f *federate) queryGALT(*wire.Message) error { return f.x.answerTime(f.x.time.GALT(f.time)) }
func (f *federate) queryLITS(*wire.Message) error { return f.x.answerTime(f.x.time.LITS(f.time)) }
func (f *federate) queryTime(*wire.Message) error { return f.x.answerTime(f.clock().Now(), true) }

func (f *federate) queryLookahead(*wire.Message) error {
	lookahead, err := f.clock().Lookahead()
	if err != nil {
		return err
	}
	return f.x.answerTime(lookahead, true)
}

func (x *Federation) answerTime(t timemgmt.Time, defined bool) error {
	if defined {
		x.reply.Flags, x.reply.Time = wire.Timed, uint64(t)
	}
	return nil
}
