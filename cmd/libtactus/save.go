package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_save
func tactus_save(handle C.int, label *C.const_char, labelLength C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Save(nameIn(label, labelLength), federate.Time(float64(t)))
	})
}

//export tactus_restore
func tactus_restore(handle C.int, label *C.const_char, labelLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Restore(nameIn(label, labelLength))
	})
}

//export tactus_give_state
func tactus_give_state(handle C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.GiveState()
	})
}

//export tactus_refuse_state
func tactus_refuse_state(handle C.int, reason *C.const_char, reasonLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.RefuseState(nameIn(reason, reasonLength))
	})
}

//export tactus_save_int64
func tactus_save_int64(handle C.int, label *C.const_char, labelLength C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Save(nameIn(label, labelLength), federate.Time(int64(t)))
	})
}
