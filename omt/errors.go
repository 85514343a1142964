package omt

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tactus-rti/tactus/internal/suggest"
)

// Errors to test for with [errors.Is].
var (
	// ErrNotFound means that the model has nothing of that name.
	ErrNotFound = errors.New("name not found")
	// ErrAmbiguous means that several classes have that name as their last part.
	ErrAmbiguous = errors.New("name is ambiguous")
	// ErrInconsistent means that two definitions of one thing disagree.
	ErrInconsistent = errors.New("modules are inconsistent")
)

// Error is a fault at a place in a module. Faults that are tolerated are
// listed by [Model.Warnings].
type Error struct {
	File    string
	Line    int // from 1; 0 when the fault is the whole file's
	Message string

	cause error
}

// Error returns "file:line: message".
func (e *Error) Error() string { return position{e.File, e.Line}.String() + ": " + e.Message }

// Unwrap returns [ErrInconsistent] for a conflict, and the system's error for an unreadable file.
func (e *Error) Unwrap() error { return e.cause }

// position is where something is defined.
type position struct {
	file string
	line int
}

func (p position) String() string {
	if p.line == 0 {
		return p.file
	}
	return fmt.Sprintf("%s:%d", p.file, p.line)
}

func (p position) errorf(format string, args ...any) *Error {
	return &Error{File: p.file, Line: p.line, Message: fmt.Sprintf(format, args...)}
}

func (p position) conflictf(format string, args ...any) *Error {
	err := p.errorf(format, args...)
	err.cause = ErrInconsistent
	return err
}

// lookupError matches a sentinel without repeating its text.
type lookupError struct {
	sentinel error
	message  string
}

func (e *lookupError) Error() string { return e.message }
func (e *lookupError) Unwrap() error { return e.sentinel }

func notFound(owner, noun, name string, known []string) error {
	return &lookupError{ErrNotFound, fmt.Sprintf("%s has no %s %q%s", owner, noun, name, didYouMean(name, known))}
}

// didYouMean returns the end of a message about an unknown name, or nothing.
func didYouMean(name string, known []string) string {
	if nearest, ok := suggest.Nearest(name, known); ok {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// listed names the first few items, for a message.
func listed[T any](items []T, separator string, name func(T) string) string {
	const most = 12
	names := namesOf(items[:min(len(items), most)], func(item T) string { return briefly("%s", name(item)) })
	if len(items) > most {
		names = append(names, fmt.Sprint(len(items)-most, " more"))
	}
	return strings.Join(names, separator)
}

func namesOf[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}
