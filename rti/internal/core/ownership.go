package core

import (
	"bytes"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
)

// The ownership services. Each checks all its attributes, and then has a handover do the work.

// viewOf returns f's view of the call's object, whose known class has all the call's attributes.
func (f *federate) viewOf(call *wire.Message) (*view, error) {
	v, err := f.view(call.Object)
	if err == nil {
		_, err = f.x.checkAttributes(v.class, call.Handles)
	}
	return v, err
}

// viewOfOwn is viewOf, for attributes that f must own.
func (f *federate) viewOfOwn(call *wire.Message) (*view, error) {
	v, err := f.viewOf(call)
	for i := 0; err == nil && i < len(call.Handles); i++ {
		_, err = f.owned(v, call.Handles[i])
	}
	return v, err
}

// refuseAny gives the exception for the first of a call's attributes that is wrong.
func (v *view) refuseAny(call *wire.Message, wrong func(uint32) bool, e Exception, format string) error {
	if i := slices.IndexFunc(call.Handles, wrong); i >= 0 {
		return e.With(format, v.federate.name, v.federate.x.attributeName(call.Handles[i]), v.object.name)
	}
	return nil
}

// hand does one thing for each of a call's attributes.
func (v *view) hand(call *wire.Message, do func(h *handover, attribute uint32)) error {
	h := v.handover(call.Tag)
	for _, a := range distinct(call.Handles) {
		do(h, a)
	}
	h.finish()
	return nil
}

func (f *federate) divestUnconditionally(call *wire.Message) error {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	return v.hand(call, (*handover).release)
}

func (f *federate) negotiateDivestiture(call *wire.Message) error {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	if err := v.refuseAny(call, v.object.divesting, AttributeAlreadyBeingDivested, "%s is already divesting %s of object %q"); err != nil {
		return err
	}
	return v.hand(call, func(h *handover, a uint32) {
		t := h.object.transfer(a)
		t.divesting, t.tag = true, h.tag
		if h.offerAfresh(a); len(t.claims) > 0 {
			h.tell(f, wire.ConfirmationRequested, a, t.claims[0].tag)
		}
	})
}

func (f *federate) divesting(call *wire.Message) (*view, error) {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return nil, err
	}
	return v, v.refuseAny(call, func(a uint32) bool { return !v.object.divesting(a) }, AttributeDivestitureWasNotRequested,
		"%s has not begun a negotiated divestiture of %s of object %q")
}

func (f *federate) confirmDivestiture(call *wire.Message) error {
	v, err := f.divesting(call)
	if err != nil {
		return err
	}
	if err := v.refuseAny(call, func(a uint32) bool { return !v.object.wanted(a) }, NoAcquisitionPending,
		"%s must wait to be asked again: nobody wants %s of object %q now"); err != nil {
		return err
	}
	return v.hand(call, (*handover).release)
}

func (f *federate) cancelDivestiture(call *wire.Message) error {
	v, err := f.divesting(call)
	if err != nil {
		return err
	}
	return v.hand(call, func(h *handover, a uint32) {
		h.object.transfer(a).divesting = false
		h.askAgain(a)
	})
}

func (f *federate) divestIfWanted(call *wire.Message) error {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	return v.hand(call, func(h *handover, a uint32) {
		if v.object.wanted(a) {
			h.release(a)
			f.x.reply.Handles = append(f.x.reply.Handles, a)
		}
	})
}

func (f *federate) denyRelease(call *wire.Message) error {
	v, err := f.viewOfOwn(call)
	if err != nil {
		return err
	}
	return v.hand(call, (*handover).deny)
}

// acquire serves both forms. One that does not insist asks no owner to release.
func (f *federate) acquire(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err != nil {
		return err
	}
	if err := v.checkPublished(call); err != nil {
		return err
	}
	if err := v.refuseAny(call, v.owns, FederateOwnsAttributes, "%s already owns %s of object %q"); err != nil {
		return err
	}
	o, insistent := v.object, call.Op == wire.Acquire
	if err := v.refuseAny(call, func(a uint32) bool { return !insistent && v.insists(a) }, AttributeAlreadyBeingAcquired,
		"%s is already acquiring %s of object %q"); err != nil {
		return err
	}
	return v.hand(call, func(h *handover, a uint32) {
		switch owned := o.attribute(a); {
		case o.deleted, f.x.ownsItself(o, a), owned != nil && !insistent && !o.divesting(a):
			h.tell(f, wire.Unavailable, a, h.tag)
		case owned == nil && o.orphans.has(a):
			h.give(a, f, o.orphanTag)
		case owned == nil: // nobody has divested it, so there is no tag but the acquirer's
			h.give(a, f, h.tag)
		default:
			h.claim(a, claim{f, insistent, h.tag})
		}
	})
}

func (v *view) checkPublished(call *wire.Message) error {
	f := v.federate
	if f.publications[v.class] == nil {
		return ObjectClassNotPublished.With("%s does not publish %s, the class that it knows object %q as; publish it first",
			f.name, f.x.objectClass(v.class).Path, v.object.name)
	}
	return v.refuseAny(call, func(a uint32) bool { return !f.publishes(v.class, a) }, AttributeNotPublished,
		"%s does not publish %s, so it cannot own that of object %q")
}

func (f *federate) cancelAcquisition(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err != nil {
		return err
	}
	if err := v.refuseAny(call, v.owns, AttributeAlreadyOwned, "%s already owns %s of object %q"); err != nil {
		return err
	}
	if err := v.refuseAny(call, func(a uint32) bool { return !v.insists(a) }, AttributeAcquisitionWasNotRequested,
		"%s has not asked to acquire %s of object %q"); err != nil {
		return err
	}
	return v.hand(call, func(h *handover, a uint32) {
		h.unclaim(a, f)
		h.tell(f, wire.AcquisitionCancelled, a, nil)
	})
}

func (f *federate) queryOwnership(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err != nil {
		return err
	}
	var n news
	for _, h := range distinct(call.Handles) {
		answer := wire.Message{Op: wire.Unowned, Object: call.Object}
		if a := v.object.attribute(h); f.x.ownsItself(v.object, h) {
			answer.Op = wire.OwnedByRTI
		} else if a != nil {
			answer.Op, answer.Federate = wire.OwnedBy, f.meet(a.owner)
		}
		n.add(f, answer, h)
	}
	n.tell()
	return nil
}

func (f *federate) isOwned(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err == nil {
		f.x.reply.Flags = wire.Yes.If(!slices.ContainsFunc(call.Handles, func(a uint32) bool { return !v.owns(a) }))
	}
	return err
}

func (v *view) handover(tag []byte) *handover {
	return &handover{x: v.federate.x, object: v.object, tag: bytes.Clone(tag)}
}
