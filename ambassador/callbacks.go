package ambassador

import (
	"errors"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// Callbacks are the federate's side of the standard's services. Set those that
// you need. They run one at a time, in order, inside [Federate.Evoke].
//
// As in the standard's C++ API, values and tags are valid only until the callback
// returns: decode or copy what you keep. In return, a message costs no allocation.
type Callbacks[T Time] struct {
	// SynchronizationPointRegistered answers a registration. If that failed,
	// err is [ErrLabelNotUnique] or [ErrSetMemberNotJoined].
	SynchronizationPointRegistered func(label string, err error)
	AnnounceSynchronizationPoint   func(label string, tag []byte)
	FederationSynchronized         func(label string, failed []FederateHandle)

	// InitiateFederateSave has a time if the save was asked for with one. Without this
	// callback the federate saves no state of its own, and so a checkpoint fails.
	InitiateFederateSave func(label string, t *T)
	// FederationSaved and FederationRestored give the outcome: nil, or an error that
	// matches [ErrRTIUnable] or one of those beside it.
	FederationSaved              func(err error)
	FederationSaveStatusResponse func(statuses map[FederateHandle]SaveStatus)
	// FederationRestoreRequested answers a request, with why it is refused if it is.
	FederationRestoreRequested func(label string, err error)
	FederationRestoreBegun     func()
	// InitiateFederateRestore says who the federate is to be, and gives the state that that
	// one saved. Without this callback every restore fails.
	InitiateFederateRestore         func(label, name string, handle FederateHandle, state []byte)
	FederationRestored              func(err error)
	FederationRestoreStatusResponse func(statuses []FederateRestoreStatus)

	// The advisories come only while their switches are on; see [Federate.SetSwitch].
	StartRegistrationForObjectClass func(class omt.ObjectClassHandle)
	StopRegistrationForObjectClass  func(class omt.ObjectClassHandle)
	TurnInteractionsOn              func(class omt.InteractionClassHandle)
	TurnInteractionsOff             func(class omt.InteractionClassHandle)
	AttributesInScope               func(object ObjectHandle, attributes []omt.AttributeHandle)
	AttributesOutOfScope            func(object ObjectHandle, attributes []omt.AttributeHandle)
	// TurnUpdatesOnForObjectInstance names the highest update rate, if every subscriber has one.
	TurnUpdatesOnForObjectInstance  func(object ObjectHandle, attributes []omt.AttributeHandle, rate string)
	TurnUpdatesOffForObjectInstance func(object ObjectHandle, attributes []omt.AttributeHandle)

	// ObjectInstanceNameReserved and MultipleObjectInstanceNamesReserved answer reservations.
	ObjectInstanceNameReserved          func(name string, succeeded bool)
	MultipleObjectInstanceNamesReserved func(names []string, succeeded bool)
	DiscoverObjectInstance              func(object ObjectHandle, class omt.ObjectClassHandle, name string, from FederateHandle)
	ReflectAttributeValues              func(object ObjectHandle, values []AttributeValue, e Envelope[T])
	ReceiveInteraction                  func(class omt.InteractionClassHandle, values []ParameterValue, e Envelope[T])
	ReceiveDirectedInteraction          func(class omt.InteractionClassHandle, object ObjectHandle, values []ParameterValue, e Envelope[T])
	RemoveObjectInstance                func(object ObjectHandle, e Envelope[T])
	ProvideAttributeValueUpdate         func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)

	ConfirmAttributeTransportationTypeChange   func(object ObjectHandle, attributes []omt.AttributeHandle, t Transportation)
	ReportAttributeTransportationType          func(object ObjectHandle, attribute omt.AttributeHandle, t Transportation)
	ConfirmInteractionTransportationTypeChange func(class omt.InteractionClassHandle, t Transportation)
	ReportInteractionTransportationType        func(federate FederateHandle, class omt.InteractionClassHandle, t Transportation)

	RequestAttributeOwnershipAssumption              func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)
	RequestDivestitureConfirmation                   func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)
	AttributeOwnershipAcquisitionNotification        func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)
	AttributeOwnershipUnavailable                    func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)
	RequestAttributeOwnershipRelease                 func(object ObjectHandle, attributes []omt.AttributeHandle, tag []byte)
	ConfirmAttributeOwnershipAcquisitionCancellation func(object ObjectHandle, attributes []omt.AttributeHandle)
	InformAttributeOwnership                         func(object ObjectHandle, attributes []omt.AttributeHandle, owner FederateHandle)
	AttributeIsNotOwned                              func(object ObjectHandle, attributes []omt.AttributeHandle)
	AttributeIsOwnedByRTI                            func(object ObjectHandle, attributes []omt.AttributeHandle)

	TimeRegulationEnabled  func(t T)
	TimeConstrainedEnabled func(t T)
	TimeAdvanceGrant       func(t T)
	// FlushQueueGrant ends a flush at t. The optimistic time is that of the first message
	// that it brought, or the time asked for. Without this callback TimeAdvanceGrant comes.
	FlushQueueGrant func(t, optimistic T)
	// RequestRetraction says that a message which the federate has had is withdrawn.
	RequestRetraction func(message Retraction)

	// Started answers [Federate.Ready].
	Started func()
	// FederateLost says that the RTI has resigned another federate, which had
	// failed, or gone without a word.
	FederateLost func(federate FederateHandle, why string)
	// PhaseEnded answers [Federate.EndPhase].
	PhaseEnded func()
	// StopTime gives the end of the run, and comes again if that is moved by a restore,
	// [Federate.SetStopTime] or rtid stop. Setting it departs from the standard: a request
	// for a later time is then granted t, after which the federate should resign.
	StopTime func(t T)

	// peek sees each callback first, for what only the mailbox offers.
	peek func(*wire.Message)
}

// Why a synchronization point was not registered.
var (
	ErrLabelNotUnique     = errors.New("the label of the synchronization point is in use")
	ErrSetMemberNotJoined = errors.New("a federate of the synchronization set has resigned")
)

// Envelope is what comes with an update, an interaction or a removal.
type Envelope[T Time] struct {
	From FederateHandle // zero for the RTI itself
	Tag  []byte
	// Time is the sender's timestamp, if it gave one. Only a message whose
	// ReceivedOrder is [omt.Timestamp] comes in step with the receiver's time.
	Time        T
	Timestamped bool

	SentOrder, ReceivedOrder omt.Order
	Transportation           Transportation // zero for a removal
	Retraction               Retraction     // zero unless it was sent in timestamp order
	// Regions are those that it was sent in, while the switch [ConveyRegionDesignatorSets] is on.
	Regions []ConveyedRegion
}
