package ambassador

import (
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/timemgmt"
)

// Exception is the standard's name for a refusal. Test for one with [errors.Is].
type Exception string

func (e Exception) Error() string { return string(e) }

// The standard's exceptions. Besides those that its doc comment names, any call
// can fail with its context's error, with [ErrNotConnected] when the RTI has
// gone or has resigned the federate, and with [ErrFederateNotExecutionMember]
// after the federate has resigned. Most fail with [ErrSaveInProgress] or [ErrRestoreInProgress]
// between the callbacks that begin and end one.
const (
	ErrAsynchronousDeliveryAlreadyDisabled              Exception = "AsynchronousDeliveryAlreadyDisabled"
	ErrAsynchronousDeliveryAlreadyEnabled               Exception = "AsynchronousDeliveryAlreadyEnabled"
	ErrAttributeAcquisitionWasNotRequested              Exception = "AttributeAcquisitionWasNotRequested"
	ErrAttributeAlreadyBeingAcquired                    Exception = "AttributeAlreadyBeingAcquired"
	ErrAttributeAlreadyBeingDivested                    Exception = "AttributeAlreadyBeingDivested"
	ErrAttributeAlreadyOwned                            Exception = "AttributeAlreadyOwned"
	ErrAttributeDivestitureWasNotRequested              Exception = "AttributeDivestitureWasNotRequested"
	ErrAttributeNotDefined                              Exception = "AttributeNotDefined"
	ErrAttributeNotOwned                                Exception = "AttributeNotOwned"
	ErrAttributeNotPublished                            Exception = "AttributeNotPublished"
	ErrCallNotAllowedFromWithinCallback                 Exception = "CallNotAllowedFromWithinCallback"
	ErrConnectionFailed                                 Exception = "ConnectionFailed"
	ErrCouldNotCreateLogicalTimeFactory                 Exception = "CouldNotCreateLogicalTimeFactory"
	ErrCouldNotDecode                                   Exception = "CouldNotDecode"
	ErrCouldNotEncode                                   Exception = "CouldNotEncode"
	ErrDeletePrivilegeNotHeld                           Exception = "DeletePrivilegeNotHeld"
	ErrErrorReadingFOM                                  Exception = "ErrorReadingFOM"
	ErrFederateHasNotBegunSave                          Exception = "FederateHasNotBegunSave"
	ErrFederateNameAlreadyInUse                         Exception = "FederateNameAlreadyInUse"
	ErrFederateNotExecutionMember                       Exception = "FederateNotExecutionMember"
	ErrFederateOwnsAttributes                           Exception = "FederateOwnsAttributes"
	ErrFederatesCurrentlyJoined                         Exception = "FederatesCurrentlyJoined"
	ErrFederateServiceInvocationsAreBeingReportedViaMOM Exception = "FederateServiceInvocationsAreBeingReportedViaMOM"
	ErrFederateUnableToUseTime                          Exception = "FederateUnableToUseTime"
	ErrFederationExecutionAlreadyExists                 Exception = "FederationExecutionAlreadyExists"
	ErrFederationExecutionDoesNotExist                  Exception = "FederationExecutionDoesNotExist"
	ErrIllegalName                                      Exception = "IllegalName"
	ErrInconsistentFOM                                  Exception = "InconsistentFOM"
	ErrInteractionClassNotDefined                       Exception = "InteractionClassNotDefined"
	ErrInteractionClassNotPublished                     Exception = "InteractionClassNotPublished"
	ErrInteractionParameterNotDefined                   Exception = "InteractionParameterNotDefined"
	ErrInTimeAdvancingState                             Exception = "InTimeAdvancingState"
	ErrInvalidDimensionHandle                           Exception = "InvalidDimensionHandle"
	ErrInvalidFederateHandle                            Exception = "InvalidFederateHandle"
	ErrInvalidFOM                                       Exception = "InvalidFOM"
	ErrInvalidLogicalTime                               Exception = "InvalidLogicalTime"
	ErrInvalidLookahead                                 Exception = "InvalidLookahead"
	ErrInvalidMessageRetractionHandle                   Exception = "InvalidMessageRetractionHandle"
	ErrInvalidRangeBound                                Exception = "InvalidRangeBound"
	ErrInvalidRegion                                    Exception = "InvalidRegion"
	ErrInvalidRegionContext                             Exception = "InvalidRegionContext"
	ErrInvalidResignAction                              Exception = "InvalidResignAction"
	ErrInvalidTransportationName                        Exception = "InvalidTransportationName"
	ErrInvalidTransportationTypeHandle                  Exception = "InvalidTransportationTypeHandle"
	ErrInvalidUpdateRateDesignator                      Exception = "InvalidUpdateRateDesignator"
	ErrLogicalTimeAlreadyPassed                         Exception = "LogicalTimeAlreadyPassed"
	ErrMessageCanNoLongerBeRetracted                    Exception = "MessageCanNoLongerBeRetracted"
	ErrNameNotFound                                     Exception = "NameNotFound"
	ErrNameSetWasEmpty                                  Exception = "NameSetWasEmpty"
	ErrNoAcquisitionPending                             Exception = "NoAcquisitionPending"
	ErrNotConnected                                     Exception = "NotConnected"
	ErrObjectClassNotDefined                            Exception = "ObjectClassNotDefined"
	ErrObjectClassNotPublished                          Exception = "ObjectClassNotPublished"
	ErrObjectInstanceNameInUse                          Exception = "ObjectInstanceNameInUse"
	ErrObjectInstanceNameNotReserved                    Exception = "ObjectInstanceNameNotReserved"
	ErrObjectInstanceNotKnown                           Exception = "ObjectInstanceNotKnown"
	ErrOwnershipAcquisitionPending                      Exception = "OwnershipAcquisitionPending"
	ErrRegionDoesNotContainSpecifiedDimension           Exception = "RegionDoesNotContainSpecifiedDimension"
	ErrRegionInUseForUpdateOrSubscription               Exception = "RegionInUseForUpdateOrSubscription"
	ErrRegionNotCreatedByThisFederate                   Exception = "RegionNotCreatedByThisFederate"
	ErrReportServiceInvocationsAreSubscribed            Exception = "ReportServiceInvocationsAreSubscribed"
	ErrRequestForTimeConstrainedPending                 Exception = "RequestForTimeConstrainedPending"
	ErrRequestForTimeRegulationPending                  Exception = "RequestForTimeRegulationPending"
	ErrRestoreInProgress                                Exception = "RestoreInProgress"
	ErrRestoreNotInProgress                             Exception = "RestoreNotInProgress"
	ErrRestoreNotRequested                              Exception = "RestoreNotRequested"
	ErrRTIinternalError                                 Exception = "RTIinternalError"
	ErrSaveInProgress                                   Exception = "SaveInProgress"
	ErrSaveNotInitiated                                 Exception = "SaveNotInitiated"
	ErrSaveNotInProgress                                Exception = "SaveNotInProgress"
	ErrSynchronizationPointLabelNotAnnounced            Exception = "SynchronizationPointLabelNotAnnounced"
	ErrTimeConstrainedAlreadyEnabled                    Exception = "TimeConstrainedAlreadyEnabled"
	ErrTimeConstrainedIsNotEnabled                      Exception = "TimeConstrainedIsNotEnabled"
	ErrTimeRegulationAlreadyEnabled                     Exception = "TimeRegulationAlreadyEnabled"
	ErrTimeRegulationIsNotEnabled                       Exception = "TimeRegulationIsNotEnabled"
	ErrUnauthorized                                     Exception = "Unauthorized"
)

// ErrBadRequest refuses a use of phases, measures or turns, for which the standard has no
// exception.
const ErrBadRequest Exception = "BadRequest"

// Error is a refused call. Unless it is [ErrNotConnected], nothing has changed
// and the federate can go on.
type Error struct {
	Exception Exception
	Message   string // the cause, and what to do
}

func (e *Error) Error() string { return string(e.Exception) + ": " + e.Message }

// Unwrap returns the exception.
func (e *Error) Unwrap() error { return e.Exception }

func (e Exception) with(format string, args ...any) error {
	return &Error{e, fmt.Sprintf(format, args...)}
}

// timeError returns a refusal by the federate's own clock as an [*Error].
func timeError(err error) error {
	if e, ok := errors.AsType[*timemgmt.Error](err); ok {
		return &Error{Exception(e.Exception), e.Message}
	}
	return err
}
