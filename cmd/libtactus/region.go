package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

//export tactus_set_range
func tactus_set_range(handle C.int, dimension *C.const_char, dimensionLength C.int, lower C.int64_t, upper C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.SetRange(nameIn(dimension, dimensionLength), int64(lower), int64(upper))
	})
}

//export tactus_region
func tactus_region(handle C.int, region *C.const_char, regionLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Region(nameIn(region, regionLength))
	})
}

//export tactus_delete_region
func tactus_delete_region(handle C.int, region *C.const_char, regionLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.DeleteRegion(nameIn(region, regionLength))
	})
}

//export tactus_subscribe_in
func tactus_subscribe_in(handle C.int, region *C.const_char, regionLength C.int, class *C.const_char, classLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.DeclareIn("subscribe", nameIn(region, regionLength), nameIn(class, classLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_unsubscribe_in
func tactus_unsubscribe_in(handle C.int, region *C.const_char, regionLength C.int, class *C.const_char, classLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.DeclareIn("unsubscribe", nameIn(region, regionLength), nameIn(class, classLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_register_in
func tactus_register_in(handle C.int, region *C.const_char, regionLength C.int, class *C.const_char, classLength C.int, object *C.const_char, objectLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.RegisterIn(nameIn(region, regionLength), nameIn(class, classLength), nameIn(object, objectLength))
	})
}

//export tactus_associate
func tactus_associate(handle C.int, region *C.const_char, regionLength C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Associate("associate", nameIn(region, regionLength), nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_unassociate
func tactus_unassociate(handle C.int, region *C.const_char, regionLength C.int, object *C.const_char, objectLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Associate("unassociate", nameIn(region, regionLength), nameIn(object, objectLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_send_in
func tactus_send_in(handle C.int, region *C.const_char, regionLength C.int, class *C.const_char, classLength C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.SendIn(nameIn(region, regionLength), nameIn(class, classLength), federate.Time(float64(t)))
	})
}

//export tactus_send_in_int64
func tactus_send_in_int64(handle C.int, region *C.const_char, regionLength C.int, class *C.const_char, classLength C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.SendIn(nameIn(region, regionLength), nameIn(class, classLength), federate.Time(int64(t)))
	})
}
