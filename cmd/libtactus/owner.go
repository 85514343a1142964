package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_acquire
func tactus_acquire(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("acquire", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_acquire_if_available
func tactus_acquire_if_available(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.AcquireIfAvailable(nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_cancel_acquire
func tactus_cancel_acquire(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("cancel_acquire", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_divest
func tactus_divest(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("divest", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_offer
func tactus_offer(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("offer", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_cancel_offer
func tactus_cancel_offer(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("cancel_offer", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_deny
func tactus_deny(handle C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Transfer("deny", nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}
