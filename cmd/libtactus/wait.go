package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_next
func tactus_next(handle C.int, t C.double, available C.int, granted *C.double, done *C.int) C.int {
	return advance(handle, "next", float64(t), available, granted, done)
}

//export tactus_next_int64
func tactus_next_int64(handle C.int, t C.int64_t, available C.int, granted *C.int64_t, done *C.int) C.int {
	return advance(handle, "next", int64(t), available, granted, done)
}

//export tactus_advance
func tactus_advance(handle C.int, t C.double, available C.int, granted *C.double, done *C.int) C.int {
	return advance(handle, "advance", float64(t), available, granted, done)
}

//export tactus_advance_int64
func tactus_advance_int64(handle C.int, t C.int64_t, available C.int, granted *C.int64_t, done *C.int) C.int {
	return advance(handle, "advance", int64(t), available, granted, done)
}

//export tactus_poll
func tactus_poll(handle C.int, seconds C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Poll(float64(seconds))
	})
}

//export tactus_sync
func tactus_sync(handle C.int, label *C.const_char, labelLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Sync(nameIn(label, labelLength))
	})
}

func advance[T float64 | int64, Out C.double | C.int64_t](handle C.int, op string, t T, available C.int, granted *Out, done *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		required(granted)
		required(done)
		now, over, err := federate.Advance(f, op, t, available != 0)
		if err != nil {
			return err
		}
		*granted, *done = Out(now), 0
		if over {
			*done = 1
		}
		return nil
	})
}
