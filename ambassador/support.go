package ambassador

import (
	"context"
	"math"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// The support services that need the RTI. For classes, members and dimensions, see
// [Federate.Model]. A handle is its own normalized value.

// ObjectInstanceHandle returns the handle of an object that the federate knows. Like the
// next three, it fails with [ErrObjectInstanceNotKnown].
func (f *Federate[T]) ObjectInstanceHandle(ctx context.Context, name string) (ObjectHandle, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.FindObject, Name: name})
	return ObjectHandle(reply.Code), err
}

// ObjectInstanceName returns an object's name.
func (f *Federate[T]) ObjectInstanceName(ctx context.Context, object ObjectHandle) (string, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.ObjectName, Code: uint32(object)})
	return reply.Name, err
}

// KnownObjectClassHandle returns the class that the federate knows an object as.
func (f *Federate[T]) KnownObjectClassHandle(ctx context.Context, object ObjectHandle) (omt.ObjectClassHandle, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.KnownClass, Object: uint32(object)})
	return omt.ObjectClassHandle(reply.Code), err
}

// UpdateRateValueForAttribute returns the updates a second that the federate's subscription
// allows, or zero for no limit.
func (f *Federate[T]) UpdateRateValueForAttribute(ctx context.Context, object ObjectHandle, attribute omt.AttributeHandle) (float64, error) {
	reply, err := f.s.ask(ctx, objectCall(wire.AttributeUpdateRate, object, []omt.AttributeHandle{attribute}, nil))
	return math.Float64frombits(reply.Limit), err
}

// Switch is one of the standard's switches. Each starts as the model's switches table has it.
type Switch uint32

// The switches of a federate.
const (
	ObjectClassRelevanceAdvisory = Switch(wire.ObjectClassRelevance)
	AttributeRelevanceAdvisory   = Switch(wire.AttributeRelevance)
	AttributeScopeAdvisory       = Switch(wire.AttributeScope)
	InteractionRelevanceAdvisory = Switch(wire.InteractionRelevance)
	ConveyRegionDesignatorSets   = Switch(wire.ConveyRegions)
	ServiceReporting             = Switch(wire.ServiceReporting)
	ExceptionReporting           = Switch(wire.ExceptionReporting)
	SendServiceReportsToFile     = Switch(wire.ReportsToFile) // which is the RTI's log
)

// The switches of a federation, which a federate can only read.
const (
	AutoProvide                 = Switch(wire.AutoProvide)
	DelaySubscriptionEvaluation = Switch(wire.DelaySubscriptionEvaluation)
	AdvisoriesUseKnownClass     = Switch(wire.AdvisoriesUseKnownClass)
	AllowRelaxedDDM             = Switch(wire.AllowRelaxedDDM)
	NonRegulatedGrant           = Switch(wire.NonRegulatedGrant)
)

// Switch reports whether a switch is on.
func (f *Federate[T]) Switch(ctx context.Context, s Switch) (bool, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.GetSwitch, Code: uint32(s)})
	return reply.Has(wire.Yes), err
}

// SetSwitch turns one of the federate's switches on or off. An advisory that is turned on
// first tells how things stand. It fails with [ErrReportServiceInvocationsAreSubscribed].
func (f *Federate[T]) SetSwitch(ctx context.Context, s Switch, on bool) error {
	return f.s.do(ctx, wire.Message{Op: wire.SetSwitch, Code: uint32(s), Flags: wire.Yes.If(on)})
}

// AutomaticResignDirective returns what is done for the federate if it is lost.
func (f *Federate[T]) AutomaticResignDirective(ctx context.Context) (ResignAction, error) {
	reply, err := f.s.ask(ctx, wire.Message{Op: wire.GetResignAction})
	return ResignAction(reply.Code), err
}

// SetAutomaticResignDirective changes that. Whatever the action, a lost federate keeps no
// attribute and no request for one, so it decides only whether its objects are deleted.
func (f *Federate[T]) SetAutomaticResignDirective(ctx context.Context, action ResignAction) error {
	return f.s.do(ctx, wire.Message{Op: wire.SetResignAction, Code: uint32(action)})
}
