package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_set_id
func tactus_set_id(handle C.int, id C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		f.SetID(int64(id))
		return nil
	})
}

//export tactus_retract
func tactus_retract(handle C.int, id C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Retract(int64(id))
	})
}
