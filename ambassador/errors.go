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
// after the federate has resigned.
const (
	ErrAsynchronousDeliveryAlreadyDisabled   Exception = "AsynchronousDeliveryAlreadyDisabled"
	ErrAsynchronousDeliveryAlreadyEnabled    Exception = "AsynchronousDeliveryAlreadyEnabled"
	ErrAttributeNotDefined                   Exception = "AttributeNotDefined"
	ErrAttributeNotOwned                     Exception = "AttributeNotOwned"
	ErrCallNotAllowedFromWithinCallback      Exception = "CallNotAllowedFromWithinCallback"
	ErrConnectionFailed                      Exception = "ConnectionFailed"
	ErrCouldNotCreateLogicalTimeFactory      Exception = "CouldNotCreateLogicalTimeFactory"
	ErrCouldNotDecode                        Exception = "CouldNotDecode"
	ErrCouldNotEncode                        Exception = "CouldNotEncode"
	ErrDeletePrivilegeNotHeld                Exception = "DeletePrivilegeNotHeld"
	ErrErrorReadingFOM                       Exception = "ErrorReadingFOM"
	ErrFederateNameAlreadyInUse              Exception = "FederateNameAlreadyInUse"
	ErrFederateNotExecutionMember            Exception = "FederateNotExecutionMember"
	ErrFederateOwnsAttributes                Exception = "FederateOwnsAttributes"
	ErrFederatesCurrentlyJoined              Exception = "FederatesCurrentlyJoined"
	ErrFederationExecutionAlreadyExists      Exception = "FederationExecutionAlreadyExists"
	ErrFederationExecutionDoesNotExist       Exception = "FederationExecutionDoesNotExist"
	ErrIllegalName                           Exception = "IllegalName"
	ErrInconsistentFOM                       Exception = "InconsistentFOM"
	ErrInteractionClassNotDefined            Exception = "InteractionClassNotDefined"
	ErrInteractionClassNotPublished          Exception = "InteractionClassNotPublished"
	ErrInteractionParameterNotDefined        Exception = "InteractionParameterNotDefined"
	ErrInTimeAdvancingState                  Exception = "InTimeAdvancingState"
	ErrInvalidFederateHandle                 Exception = "InvalidFederateHandle"
	ErrInvalidFOM                            Exception = "InvalidFOM"
	ErrInvalidLogicalTime                    Exception = "InvalidLogicalTime"
	ErrInvalidLookahead                      Exception = "InvalidLookahead"
	ErrInvalidResignAction                   Exception = "InvalidResignAction"
	ErrLogicalTimeAlreadyPassed              Exception = "LogicalTimeAlreadyPassed"
	ErrNameNotFound                          Exception = "NameNotFound"
	ErrNotConnected                          Exception = "NotConnected"
	ErrObjectClassNotDefined                 Exception = "ObjectClassNotDefined"
	ErrObjectClassNotPublished               Exception = "ObjectClassNotPublished"
	ErrObjectInstanceNameInUse               Exception = "ObjectInstanceNameInUse"
	ErrObjectInstanceNameNotReserved         Exception = "ObjectInstanceNameNotReserved"
	ErrObjectInstanceNotKnown                Exception = "ObjectInstanceNotKnown"
	ErrRequestForTimeConstrainedPending      Exception = "RequestForTimeConstrainedPending"
	ErrRequestForTimeRegulationPending       Exception = "RequestForTimeRegulationPending"
	ErrRTIinternalError                      Exception = "RTIinternalError"
	ErrSynchronizationPointLabelNotAnnounced Exception = "SynchronizationPointLabelNotAnnounced"
	ErrTimeConstrainedAlreadyEnabled         Exception = "TimeConstrainedAlreadyEnabled"
	ErrTimeConstrainedIsNotEnabled           Exception = "TimeConstrainedIsNotEnabled"
	ErrTimeRegulationAlreadyEnabled          Exception = "TimeRegulationAlreadyEnabled"
	ErrUnauthorized                          Exception = "Unauthorized"
	ErrTimeRegulationIsNotEnabled            Exception = "TimeRegulationIsNotEnabled"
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
