package fedpro

import "github.com/tactus-rti/tactus/internal/wire"

// The callbacks that are not the core's, for [Party.AppendNotice].
const (
	ConnectionLost                        = 1
	ReportFederationExecutions            = 2
	ReportFederationExecutionMembers      = 3
	ReportFederationExecutionDoesNotExist = 4
)

// callbacks are the fields of each, by its own field of CallbackRequest.
var callbacks = [...][]part{
	ConnectionLost:                        {ofText},
	ReportFederationExecutions:            {ofItems},
	ReportFederationExecutionMembers:      {ofName, ofItems},
	ReportFederationExecutionDoesNotExist: {ofName},

	5:  {ofText},                     // federateResigned
	6:  {ofName},                     // synchronizationPointRegistrationSucceeded
	7:  {ofName, ofCode},             // synchronizationPointRegistrationFailed
	8:  {ofName, ofTag},              // announceSynchronizationPoint
	9:  {ofName, ofHandles},          // federationSynchronized
	10: {ofName},                     // initiateFederateSave
	11: {ofName, ofTime},             // initiateFederateSaveWithTime
	12: {},                           // federationSaved
	13: {ofCode},                     // federationNotSaved
	14: {ofStatuses(1)},              // federationSaveStatusResponse
	15: {ofName},                     // requestFederationRestoreSucceeded
	16: {ofName},                     // requestFederationRestoreFailed
	17: {},                           // federationRestoreBegun
	18: {ofName, ofText, ofFederate}, // initiateFederateRestore
	19: {},                           // federationRestored
	20: {ofCode},                     // federationNotRestored
	21: {ofStatuses(2)},              // federationRestoreStatusResponse

	22: {ofClass}, // startRegistrationForObjectClass
	23: {ofClass}, // stopRegistrationForObjectClass
	24: {ofClass}, // turnInteractionsOn
	25: {ofClass}, // turnInteractionsOff

	26: {ofName},                                // objectInstanceNameReservationSucceeded
	27: {ofName},                                // objectInstanceNameReservationFailed
	28: {ofNames},                               // multipleObjectInstanceNameReservationSucceeded
	29: {ofNames},                               // multipleObjectInstanceNameReservationFailed
	30: {ofObject, ofClass, ofName, ofFederate}, // discoverObjectInstance

	31: reflection, 32: stamped(reflection), // reflectAttributeValues
	33: interaction, 34: stamped(interaction), // receiveInteraction
	35: directed, 36: stamped(directed), // receiveDirectedInteraction
	37: removal, 38: stamped(removal), // removeObjectInstance

	39: {ofObject, ofHandles},                     // attributesInScope
	40: {ofObject, ofHandles},                     // attributesOutOfScope
	41: {ofObject, ofHandles, ofTag},              // provideAttributeValueUpdate
	42: {ofObject, ofHandles},                     // turnUpdatesOnForObjectInstance
	43: {ofObject, ofHandles, ofText},             // turnUpdatesOnForObjectInstanceWithRate
	44: {ofObject, ofHandles},                     // turnUpdatesOffForObjectInstance
	45: {ofObject, ofHandles, ofSubject},          // confirmAttributeTransportationTypeChange
	46: {ofObject, ofAttribute, ofTransportation}, // reportAttributeTransportationType
	47: {ofClass, ofSubject},                      // confirmInteractionTransportationTypeChange
	48: {ofFederate, ofClass, ofTransportation},   // reportInteractionTransportationType

	49: {ofObject, ofHandles, ofTag},      // requestAttributeOwnershipAssumption
	50: {ofObject, ofHandles, ofTag},      // requestDivestitureConfirmation
	51: {ofObject, ofHandles, ofTag},      // attributeOwnershipAcquisitionNotification
	52: {ofObject, ofHandles, ofTag},      // attributeOwnershipUnavailable
	53: {ofObject, ofHandles, ofTag},      // requestAttributeOwnershipRelease
	54: {ofObject, ofHandles},             // confirmAttributeOwnershipAcquisitionCancellation
	55: {ofObject, ofHandles, ofFederate}, // informAttributeOwnership
	56: {ofObject, ofHandles},             // attributeIsNotOwned
	57: {ofObject, ofHandles},             // attributeIsOwnedByRTI

	58: {ofTime},          // timeRegulationEnabled
	59: {ofTime},          // timeConstrainedEnabled
	60: {ofTime, ofLimit}, // flushQueueGrant
	61: {ofTime},          // timeAdvanceGrant
	62: {ofRetraction},    // requestRetraction
}

var (
	reflection  = []part{ofObject, ofValues, ofTag, ofTransportation, ofFederate, ofRegions}
	interaction = []part{ofClass, ofValues, ofTag, ofTransportation, ofFederate, ofRegions}
	directed    = []part{ofClass, ofObject, ofValues, ofTag, ofTransportation, ofFederate}
	removal     = []part{ofObject, ofTag, ofFederate}
)

func stamped(parts []part) []part {
	return append(parts[:len(parts):len(parts)], ofTime, ofSentOrder, ofReceivedOrder, ofRetraction)
}

// choice is the callback for an op: one if it has a flag, and another if not.
type choice struct {
	flag          wire.Flags
	with, without int
}

func always(number int) choice { return choice{without: number} }

// choices leave out the ops that the standard has no callback for.
var choices = [256]choice{
	wire.Resigned: always(5), wire.SyncPointRegistered: {wire.Yes, 6, 7}, wire.AnnounceSyncPoint: always(8), wire.Synchronized: always(9),
	wire.InitiateSave: {wire.Timed, 11, 10}, wire.Saved: {wire.Yes, 12, 13}, wire.SaveStatus: always(14),
	wire.RestoreRequested: {wire.Yes, 15, 16}, wire.RestoreBegun: always(17), wire.InitiateRestore: always(18),
	wire.Restored: {wire.Yes, 19, 20}, wire.RestoreStatus: always(21),

	wire.Registration: {wire.Yes, 22, 23}, wire.Interactions: {wire.Yes, 24, 25},

	wire.NameReserved: {wire.Yes, 26, 27}, wire.NamesReserved: {wire.Yes, 28, 29}, wire.Discover: always(30),
	wire.Reflect: {wire.Timed, 32, 31}, wire.Receive: {wire.Timed, 34, 33}, wire.ReceiveDirected: {wire.Timed, 36, 35}, wire.Remove: {wire.Timed, 38, 37},
	wire.Scope: {wire.Yes, 39, 40}, wire.Provide: always(41), wire.Updates: {wire.Yes, 42, 44},
	wire.AttributeTransportation: {wire.Yes, 45, 46}, wire.InteractionTransportation: {wire.Yes, 47, 48},

	wire.AssumptionRequested: always(49), wire.ConfirmationRequested: always(50), wire.Acquired: always(51), wire.Unavailable: always(52),
	wire.ReleaseRequested: always(53), wire.AcquisitionCancelled: always(54), wire.OwnedBy: always(55), wire.Unowned: always(56), wire.OwnedByRTI: always(57),

	wire.RegulationEnabled: always(58), wire.ConstraintEnabled: always(59), wire.FlushGrant: always(60), wire.Grant: always(61), wire.Retracted: always(62),
}

// AppendCallback appends the CallbackRequest for a message of the core, if the federate is to have one.
func (p *Party) AppendCallback(b []byte, m *wire.Message) ([]byte, bool) {
	c := choices[m.Op]
	switch {
	case m.Op == wire.Updates && m.Text != "" && m.Has(wire.Yes):
		return p.AppendNotice(b, 43, m)
	case m.Op == wire.FlushGrant && p.Evolved:
		return p.AppendNotice(b, choices[wire.Grant].without, m)
	case m.Has(c.flag):
		return p.AppendNotice(b, c.with, m)
	}
	return p.AppendNotice(b, c.without, m)
}

// unknownIn2010 would fail in an Evolved client, which could then evoke no more callbacks.
var unknownIn2010 = [len(callbacks)]bool{3: true, 4: true, 5: true, 35: true, 36: true}

// AppendNotice is AppendCallback for the callback with that number.
func (p *Party) AppendNotice(b []byte, number int, m *wire.Message) ([]byte, bool) {
	if number == 0 || p.Evolved && unknownIn2010[number] {
		return b, false
	}
	w := writer{b, p}
	callback := w.begin(number)
	for i, part := range callbacks[number] {
		w = part(w, i+1, m)
	}
	return w.end(callback).b, true
}
