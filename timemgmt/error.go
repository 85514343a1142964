package timemgmt

import "fmt"

// Error is a refusal of a time service. Nothing has changed.
type Error struct {
	Exception string // the standard's name for it, such as "InvalidLookahead"
	Message   string
}

func (e *Error) Error() string { return e.Exception + ": " + e.Message }

func refuse(exception, format string, args ...any) error {
	return &Error{exception, fmt.Sprintf(format, args...)}
}
