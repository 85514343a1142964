package core

import (
	"errors"
	"fmt"

	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Exception is the standard's name for a refusal.
type Exception string

// The exceptions of the services here. Package timemgmt names those of time.
const (
	AsynchronousDeliveryAlreadyDisabled              Exception = "AsynchronousDeliveryAlreadyDisabled"
	AsynchronousDeliveryAlreadyEnabled               Exception = "AsynchronousDeliveryAlreadyEnabled"
	AttributeAcquisitionWasNotRequested              Exception = "AttributeAcquisitionWasNotRequested"
	AttributeAlreadyBeingAcquired                    Exception = "AttributeAlreadyBeingAcquired"
	AttributeAlreadyBeingDivested                    Exception = "AttributeAlreadyBeingDivested"
	AttributeAlreadyOwned                            Exception = "AttributeAlreadyOwned"
	AttributeDivestitureWasNotRequested              Exception = "AttributeDivestitureWasNotRequested"
	AttributeNotDefined                              Exception = "AttributeNotDefined"
	AttributeNotOwned                                Exception = "AttributeNotOwned"
	AttributeNotPublished                            Exception = "AttributeNotPublished"
	CouldNotCreateLogicalTimeFactory                 Exception = "CouldNotCreateLogicalTimeFactory"
	DeletePrivilegeNotHeld                           Exception = "DeletePrivilegeNotHeld"
	ErrorReadingFOM                                  Exception = "ErrorReadingFOM"
	FederateAlreadyExecutionMember                   Exception = "FederateAlreadyExecutionMember"
	FederateHandleNotKnown                           Exception = "FederateHandleNotKnown"
	FederateHasNotBegunSave                          Exception = "FederateHasNotBegunSave"
	FederateNameAlreadyInUse                         Exception = "FederateNameAlreadyInUse"
	FederateNotExecutionMember                       Exception = "FederateNotExecutionMember"
	FederateOwnsAttributes                           Exception = "FederateOwnsAttributes"
	FederatesCurrentlyJoined                         Exception = "FederatesCurrentlyJoined"
	FederateServiceInvocationsAreBeingReportedViaMOM Exception = "FederateServiceInvocationsAreBeingReportedViaMOM"
	FederateUnableToUseTime                          Exception = "FederateUnableToUseTime"
	FederationExecutionAlreadyExists                 Exception = "FederationExecutionAlreadyExists"
	FederationExecutionDoesNotExist                  Exception = "FederationExecutionDoesNotExist"
	IllegalName                                      Exception = "IllegalName"
	InconsistentFOM                                  Exception = "InconsistentFOM"
	InteractionClassNotDefined                       Exception = "InteractionClassNotDefined"
	InteractionClassNotPublished                     Exception = "InteractionClassNotPublished"
	InteractionParameterNotDefined                   Exception = "InteractionParameterNotDefined"
	InvalidAttributeHandle                           Exception = "InvalidAttributeHandle"
	InvalidDimensionHandle                           Exception = "InvalidDimensionHandle"
	InvalidFederateHandle                            Exception = "InvalidFederateHandle"
	InvalidFOM                                       Exception = "InvalidFOM"
	InvalidInteractionClassHandle                    Exception = "InvalidInteractionClassHandle"
	InvalidMessageRetractionHandle                   Exception = "InvalidMessageRetractionHandle"
	InvalidObjectClassHandle                         Exception = "InvalidObjectClassHandle"
	InvalidObjectInstanceHandle                      Exception = "InvalidObjectInstanceHandle"
	InvalidOrderName                                 Exception = "InvalidOrderName"
	InvalidOrderType                                 Exception = "InvalidOrderType"
	InvalidParameterHandle                           Exception = "InvalidParameterHandle"
	InvalidRangeBound                                Exception = "InvalidRangeBound"
	InvalidRegion                                    Exception = "InvalidRegion"
	InvalidRegionContext                             Exception = "InvalidRegionContext"
	InvalidResignAction                              Exception = "InvalidResignAction"
	InvalidServiceGroup                              Exception = "InvalidServiceGroup"
	InvalidTransportationName                        Exception = "InvalidTransportationName"
	InvalidTransportationTypeHandle                  Exception = "InvalidTransportationTypeHandle"
	InvalidUpdateRateDesignator                      Exception = "InvalidUpdateRateDesignator"
	LogicalTimeAlreadyPassed                         Exception = "LogicalTimeAlreadyPassed"
	MessageCanNoLongerBeRetracted                    Exception = "MessageCanNoLongerBeRetracted"
	NameNotFound                                     Exception = "NameNotFound"
	NameSetWasEmpty                                  Exception = "NameSetWasEmpty"
	NoAcquisitionPending                             Exception = "NoAcquisitionPending"
	ObjectClassNotDefined                            Exception = "ObjectClassNotDefined"
	ObjectClassNotPublished                          Exception = "ObjectClassNotPublished"
	ObjectInstanceNameInUse                          Exception = "ObjectInstanceNameInUse"
	ObjectInstanceNameNotReserved                    Exception = "ObjectInstanceNameNotReserved"
	ObjectInstanceNotKnown                           Exception = "ObjectInstanceNotKnown"
	OwnershipAcquisitionPending                      Exception = "OwnershipAcquisitionPending"
	RegionDoesNotContainSpecifiedDimension           Exception = "RegionDoesNotContainSpecifiedDimension"
	RegionInUseForUpdateOrSubscription               Exception = "RegionInUseForUpdateOrSubscription"
	RegionNotCreatedByThisFederate                   Exception = "RegionNotCreatedByThisFederate"
	ReportServiceInvocationsAreSubscribed            Exception = "ReportServiceInvocationsAreSubscribed"
	RestoreInProgress                                Exception = "RestoreInProgress"
	RestoreNotInProgress                             Exception = "RestoreNotInProgress"
	RestoreNotRequested                              Exception = "RestoreNotRequested"
	RTIinternalError                                 Exception = "RTIinternalError"
	SaveInProgress                                   Exception = "SaveInProgress"
	SaveNotInitiated                                 Exception = "SaveNotInitiated"
	SaveNotInProgress                                Exception = "SaveNotInProgress"
	SynchronizationPointLabelNotAnnounced            Exception = "SynchronizationPointLabelNotAnnounced"
	Unauthorized                                     Exception = "Unauthorized"
)

// ErrNotMember refuses a call from a federate that is not joined.
var ErrNotMember = FederateNotExecutionMember.With("the federate has not joined, or has resigned")

// Error is a refusal. Nothing has changed.
type Error struct {
	Exception Exception
	Message   string
}

func (e *Error) Error() string { return string(e.Exception) + ": " + e.Message }

// With returns a refusal with this exception.
func (e Exception) With(format string, args ...any) error {
	return &Error{e, fmt.Sprintf(format, args...)}
}

// Refusal returns any error as one of the standard's exceptions.
func Refusal(err error) *Error {
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if e, ok := errors.AsType[*timemgmt.Error](err); ok {
		return &Error{Exception(e.Exception), e.Message}
	}
	return &Error{RTIinternalError, err.Error()}
}

// ModelRefusal returns the exception for modules that could not be merged.
func ModelRefusal(err error) error {
	if errors.Is(err, omt.ErrInconsistent) {
		return InconsistentFOM.With("%v", err)
	}
	return InvalidFOM.With("%v", err)
}
