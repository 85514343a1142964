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
	AsynchronousDeliveryAlreadyDisabled   Exception = "AsynchronousDeliveryAlreadyDisabled"
	AsynchronousDeliveryAlreadyEnabled    Exception = "AsynchronousDeliveryAlreadyEnabled"
	AttributeNotDefined                   Exception = "AttributeNotDefined"
	AttributeNotOwned                     Exception = "AttributeNotOwned"
	CouldNotCreateLogicalTimeFactory      Exception = "CouldNotCreateLogicalTimeFactory"
	DeletePrivilegeNotHeld                Exception = "DeletePrivilegeNotHeld"
	ErrorReadingFOM                       Exception = "ErrorReadingFOM"
	FederateAlreadyExecutionMember        Exception = "FederateAlreadyExecutionMember"
	FederateNameAlreadyInUse              Exception = "FederateNameAlreadyInUse"
	FederateNotExecutionMember            Exception = "FederateNotExecutionMember"
	FederateOwnsAttributes                Exception = "FederateOwnsAttributes"
	FederatesCurrentlyJoined              Exception = "FederatesCurrentlyJoined"
	FederationExecutionAlreadyExists      Exception = "FederationExecutionAlreadyExists"
	FederationExecutionDoesNotExist       Exception = "FederationExecutionDoesNotExist"
	IllegalName                           Exception = "IllegalName"
	InconsistentFOM                       Exception = "InconsistentFOM"
	InteractionClassNotDefined            Exception = "InteractionClassNotDefined"
	InteractionClassNotPublished          Exception = "InteractionClassNotPublished"
	InteractionParameterNotDefined        Exception = "InteractionParameterNotDefined"
	InvalidFederateHandle                 Exception = "InvalidFederateHandle"
	InvalidFOM                            Exception = "InvalidFOM"
	InvalidResignAction                   Exception = "InvalidResignAction"
	NameNotFound                          Exception = "NameNotFound"
	ObjectClassNotDefined                 Exception = "ObjectClassNotDefined"
	ObjectClassNotPublished               Exception = "ObjectClassNotPublished"
	ObjectInstanceNameInUse               Exception = "ObjectInstanceNameInUse"
	ObjectInstanceNameNotReserved         Exception = "ObjectInstanceNameNotReserved"
	ObjectInstanceNotKnown                Exception = "ObjectInstanceNotKnown"
	RTIinternalError                      Exception = "RTIinternalError"
	Unauthorized                          Exception = "Unauthorized"
	SynchronizationPointLabelNotAnnounced Exception = "SynchronizationPointLabelNotAnnounced"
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
