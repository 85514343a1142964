package main

// #include "exports.h"
import "C"

import (
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
)

//export tactus_count
func tactus_count(handle C.int, messages *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int](messages)(f.Count(), nil)
	})
}

//export tactus_select_message
func tactus_select_message(handle, index C.int, kind *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int](kind)(f.SelectMessage(int(index)))
	})
}

//export tactus_select_object
func tactus_select_object(handle C.int, object *C.const_char, objectLength C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return f.SelectObject(nameIn(object, objectLength))
	})
}

//export tactus_select_properties
func tactus_select_properties(handle C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		f.SelectProperties()
		return nil
	})
}

//export tactus_info_double
func tactus_info_double(handle, item C.int, value *C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[float64](value)(federate.InfoNumber(f, federate.Item(item), (*values.Value).Double))
	})
}

//export tactus_info_int64
func tactus_info_int64(handle, item C.int, value *C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int64](value)(federate.InfoNumber(f, federate.Item(item), (*values.Value).Int64))
	})
}

//export tactus_info_string
func tactus_info_string(handle, item C.int, buffer *C.char, size, form C.int, length *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return stringOut(buffer, size, form, length)(f.Info(federate.Item(item)))
	})
}

//export tactus_get_double
func tactus_get_double(handle C.int, path *C.const_char, pathLength C.int, value *C.double) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[float64](value)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Double))
	})
}

//export tactus_get_int64
func tactus_get_int64(handle C.int, path *C.const_char, pathLength C.int, value *C.int64_t) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int64](value)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Int64))
	})
}

//export tactus_get_boolean
func tactus_get_boolean(handle C.int, path *C.const_char, pathLength C.int, value *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int](value)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Boolean))
	})
}

//export tactus_get_string
func tactus_get_string(handle C.int, path *C.const_char, pathLength C.int, buffer *C.char, size, form C.int, length *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return stringOut(buffer, size, form, length)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Text))
	})
}

//export tactus_get_bytes
func tactus_get_bytes(handle C.int, path *C.const_char, pathLength C.int, buffer *C.char, size C.int, length *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return bufferOut(buffer, size, length, federate.FillBytes)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Bytes))
	})
}

//export tactus_get_json
func tactus_get_json(handle C.int, path *C.const_char, pathLength C.int, buffer *C.char, size, form C.int, length *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return stringOut(buffer, size, form, length)(federate.Get(f, nameIn(path, pathLength), (*values.Value).JSON))
	})
}

//export tactus_get_count
func tactus_get_count(handle C.int, path *C.const_char, pathLength C.int, elements *C.int) C.int {
	return call(handle, func(f *federate.Federate) error {
		return numberOut[int](elements)(federate.Get(f, nameIn(path, pathLength), (*values.Value).Count))
	})
}
