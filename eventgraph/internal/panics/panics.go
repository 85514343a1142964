// Package panics puts what a model's code panicked with in words for the model's author.
package panics

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
)

var plainWords = strings.NewReplacer(
	"runtime error: ", "",
	"integer divide by zero", "division by zero",
	"invalid memory address or nil pointer dereference", "a null or nil value is used",
)

// Error returns what recover gave as an error.
func Error(cause any) error {
	switch cause := cause.(type) {
	case runtime.Error:
		return errors.New(plainWords.Replace(cause.Error()))
	case error:
		return cause
	}
	return fmt.Errorf("%v", cause)
}
