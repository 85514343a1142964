package omt

import (
	"fmt"
	"strings"
)

// Limits, far above real use, that bound the time and memory spent on a bad file or
// value. docs/operating.md lists them.
const (
	// MaxModules is the most different modules that a model may be made of.
	MaxModules = 1000

	maxFileSize  = 64 << 20
	maxFileName  = 4096
	maxParts     = 2_000_000 // of a file: its elements and attributes, or its lists and words
	maxNesting   = 128       // of XML elements, of .fed lists, of classes and of datatypes
	maxMembers   = 10_000    // of one class; they are searched one by one, here and by those who use a model
	maxName      = 1024
	maxSpaceName = 128 // it is repeated in the name of each of the space's dimensions

	// A short file can stand for much, as when each attribute has a wide routing space. So
	// definitions are weighed as if written out in full: their text, and rowWeight for each row.
	maxWeight = 32 << 20
	rowWeight = 32
	// A definition that is repeated is compared with all that has been merged into it, which
	// is weighed each time.
	maxRepeatedWeight = maxWeight

	maxWarnings = 1000
	maxQuoted   = 500 // bytes of one text in a message

	maxValueSize  = 64 << 20
	maxValueParts = 1 << 24 // fields, and elements other than numbers
	maxEmptyParts = 256     // elements that take no bytes, beside one for each byte before them
	maxJSONSize   = 256 << 20
)

// scale weighs definitions, and stops as soon as they pass a limit.
type scale struct{ coder }

func newScale(limit int) *scale { return &scale{coder{weighing: true, room: limit}} }

func (s *scale) passed() bool { return s.room < 0 }

func weightError(at position) error {
	return at.errorf("the definitions, written out in full, pass the limit of %d MiB", maxWeight>>20)
}

// checkRepeats fails once the scale of repeated definitions has passed its limit.
func (s *scale) checkRepeats(at position) error {
	if s.passed() {
		return at.errorf("the definitions that are repeated pass the limit of %d MiB, counted at each repeat; give each in one place", maxRepeatedWeight>>20)
	}
	return nil
}

// warningList ends with a note once it is full.
type warningList []*Error

func (w warningList) full() bool { return len(w) > maxWarnings }

func (w *warningList) add(warning *Error) {
	if len(*w) == maxWarnings {
		warning = position{warning.File, warning.Line}.errorf("the warnings pass the limit of %d; the rest are left out", maxWarnings)
	}
	if !w.full() {
		*w = append(*w, warning)
	}
}

func (w *warningList) addf(at position, format string, args ...any) {
	if !w.full() {
		w.add(at.errorf("%s", briefly(format, args...)))
	}
}

// briefly is Sprintf with long arguments cut short, since one long text can be in many messages.
func briefly(format string, args ...any) string {
	for i, arg := range args {
		if named, ok := arg.(fmt.Stringer); ok {
			arg = named.String()
		}
		if text, ok := arg.(string); ok && len(text) > maxQuoted {
			args[i] = strings.ToValidUTF8(text[:maxQuoted], "") + "..."
		}
	}
	return fmt.Sprintf(format, args...)
}
