// Package fault holds the C library's error codes.
package fault

import (
	"errors"
	"fmt"
)

// Code is what a call returns. The numbers are those of tactus.h.
type Code int

// The codes.
const (
	OK Code = iota
	Failed
	Absent
	WrongType
	TooSmall
	BadArgument
	BadHandle
	Busy
	StateWanted
	Restored
)

var names = [...]string{
	Absent: "Absent", WrongType: "WrongType", TooSmall: "TooSmall",
	BadArgument: "BadArgument", BadHandle: "BadHandle", Busy: "Busy",
	StateWanted: "StateWanted", Restored: "Restored",
}

// Error is a call's failure.
type Error struct {
	Code          Code
	Name, Message string
}

func (e *Error) Error() string { return e.Name + ": " + e.Message }

// New returns one of the library's own failures, which is named after its code.
func New(code Code, format string, args ...any) error {
	return &Error{code, names[code], fmt.Sprintf(format, args...)}
}

// Exception returns a failure with the name of an HLA exception.
func Exception[Name ~string](name Name, format string, args ...any) error {
	return &Error{Failed, string(name), fmt.Sprintf(format, args...)}
}

// Of returns err as an Error, which for nil is the zero one.
func Of(err error) Error {
	if err == nil {
		return Error{}
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return *e
	}
	return Error{Failed, "RTIinternalError", err.Error()}
}
