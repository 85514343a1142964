package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
)

//export tactus_publish
func tactus_publish(handle C.int, class *C.const_char, classLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Declare("publish", nameIn(class, classLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_subscribe
func tactus_subscribe(handle C.int, class *C.const_char, classLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Declare("subscribe", nameIn(class, classLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_request
func tactus_request(handle C.int, class *C.const_char, classLength C.int, attributes *C.const_char, attributesLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Declare("request", nameIn(class, classLength), nameIn(attributes, attributesLength))
	})
}

//export tactus_set_double
func tactus_set_double(handle C.int, path *C.const_char, pathLength C.int, value C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), float64(value))
	})
}

//export tactus_set_int64
func tactus_set_int64(handle C.int, path *C.const_char, pathLength C.int, value C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), int64(value))
	})
}

//export tactus_set_boolean
func tactus_set_boolean(handle C.int, path *C.const_char, pathLength, value C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), value != 0)
	})
}

//export tactus_set_string
func tactus_set_string(handle C.int, path *C.const_char, pathLength C.int, value *C.const_char, valueLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), stringIn(value, valueLength))
	})
}

//export tactus_set_bytes
func tactus_set_bytes(handle C.int, path *C.const_char, pathLength C.int, value *C.const_char, valueLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), bytesIn(value, valueLength))
	})
}

//export tactus_set_json
func tactus_set_json(handle C.int, path *C.const_char, pathLength C.int, value *C.const_char, valueLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Set(nameIn(path, pathLength), values.JSON(stringIn(value, valueLength)))
	})
}

//export tactus_clear
func tactus_clear(handle C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		f.Clear()
		return nil
	})
}

//export tactus_register
func tactus_register(handle C.int, class *C.const_char, classLength C.int, object *C.const_char, objectLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Register(nameIn(class, classLength), nameIn(object, objectLength))
	})
}

//export tactus_update
func tactus_update(handle C.int, object *C.const_char, objectLength C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Update(nameIn(object, objectLength), federate.Time(float64(t)))
	})
}

//export tactus_update_int64
func tactus_update_int64(handle C.int, object *C.const_char, objectLength C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Update(nameIn(object, objectLength), federate.Time(int64(t)))
	})
}

//export tactus_send
func tactus_send(handle C.int, class *C.const_char, classLength C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Send(nameIn(class, classLength), federate.Time(float64(t)))
	})
}

//export tactus_send_int64
func tactus_send_int64(handle C.int, class *C.const_char, classLength C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Send(nameIn(class, classLength), federate.Time(int64(t)))
	})
}

//export tactus_delete
func tactus_delete(handle C.int, object *C.const_char, objectLength C.int, t C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Delete(nameIn(object, objectLength), federate.Time(float64(t)))
	})
}

//export tactus_delete_int64
func tactus_delete_int64(handle C.int, object *C.const_char, objectLength C.int, t C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.Delete(nameIn(object, objectLength), federate.Time(int64(t)))
	})
}
