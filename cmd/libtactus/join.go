package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_open
func tactus_open(handle *C.int) C.int {
	return C.int(table.Record(0, federate.Guard(func() error {
		return numberOut[int](handle)(table.Open())
	})))
}

//export tactus_option
func tactus_option(handle C.int, key *C.const_char, keyLength C.int, value *C.const_char, valueLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Option(nameIn(key, keyLength), nameIn(value, valueLength))
	})
}

//export tactus_join
func tactus_join(handle C.int, lookahead C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Join(federate.Time(float64(lookahead)))
	})
}

//export tactus_join_int64
func tactus_join_int64(handle C.int, lookahead C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Join(federate.Time(int64(lookahead)))
	})
}

//export tactus_resign
func tactus_resign(handle C.int) C.int {
	return call(handle, (*federate.Federate).Resign)
}

//export tactus_fail
func tactus_fail(handle C.int, reason *C.const_char, reasonLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Fail(nameIn(reason, reasonLength))
	})
}

//export tactus_close
func tactus_close(handle C.int) C.int {
	return C.int(table.Close(int(handle)))
}

//export tactus_error_name
func tactus_error_name(handle C.int, buffer *C.char, size, form C.int, length *C.int) C.int {
	return report(table.Failure(int(handle)).Name, buffer, size, form, length)
}

//export tactus_error_message
func tactus_error_message(handle C.int, buffer *C.char, size, form C.int, length *C.int) C.int {
	return report(table.Failure(int(handle)).Message, buffer, size, form, length)
}

// report records no failure of its own, which would replace the one being fetched.
func report(text string, buffer *C.char, size, form C.int, length *C.int) C.int {
	err := federate.Guard(func() error { return stringOut(buffer, size, form, length)(text, nil) })
	return C.int(fault.Of(err).Code)
}
