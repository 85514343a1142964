package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_phase
func tactus_phase(handle C.int) C.int {
	return call(handle, (*federate.Federate).Phase)
}

//export tactus_schedule
func tactus_schedule(handle C.int, name *C.const_char, nameLength C.int, t, priority C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Schedule(nameIn(name, nameLength), federate.Time(float64(t)), float64(priority))
	})
}

//export tactus_schedule_int64
func tactus_schedule_int64(handle C.int, name *C.const_char, nameLength C.int, t C.int64_t, priority C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Schedule(nameIn(name, nameLength), federate.Time(int64(t)), float64(priority))
	})
}

//export tactus_cancel
func tactus_cancel(handle C.int, name *C.const_char, nameLength C.int, cancelled *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int](cancelled)(f.Cancel(nameIn(name, nameLength)))
	})
}

//export tactus_stop
func tactus_stop(handle C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Stop(federate.Time(float64(t)))
	})
}

//export tactus_stop_int64
func tactus_stop_int64(handle C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Stop(federate.Time(int64(t)))
	})
}

//export tactus_measure
func tactus_measure(handle C.int, name *C.const_char, nameLength C.int, value C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Measure(nameIn(name, nameLength), float64(value))
	})
}
