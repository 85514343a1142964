package main

// #include "exports.h"
import "C"

import (
	"strings"
	"sync/atomic"
	"unsafe"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/federate"
)

var (
	table   federate.Table
	exiting atomic.Bool
)

func call(handle C.int, do func(*federate.Federate) error) C.int {
	late := exiting.Load()
	code := table.Call(int(handle), do)
	if !late && exiting.Load() {
		// Another thread is ending the program, and has interrupted this call. An
		// error would set this thread racing to exit with a status of its own.
		select {}
	}
	return C.int(code)
}

// tactus_internal_exit is for exit.c, and is no part of the API.
//
//export tactus_internal_exit
func tactus_internal_exit() {
	exiting.Store(true)
	table.ResignAll()
}

// The functions below refuse an argument by a panic, which federate.Guard makes
// the call's error. So an export converts its arguments before it acts.

func required[T any](pointer *T) *T {
	if pointer == nil {
		panic(fault.New(fault.BadArgument, "a pointer is null"))
	}
	return pointer
}

// view returns the caller's memory, which must not be kept.
func view(pointer *byte, size int) []byte {
	switch {
	case size < 0:
		panic(fault.New(fault.BadArgument, "the size %d is negative", size))
	case size == 0:
		return nil
	}
	return unsafe.Slice(required(pointer), size)
}

func bytesIn(pointer *C.const_char, length C.int) []byte {
	return view((*byte)(unsafe.Pointer(pointer)), int(length))
}

func stringIn(pointer *C.const_char, length C.int) string {
	if length < 0 {
		return C.GoString((*C.char)(unsafe.Pointer(required(pointer))))
	}
	return string(bytesIn(pointer, length))
}

func nameIn(pointer *C.const_char, length C.int) string {
	return strings.TrimRight(stringIn(pointer, length), " ")
}

// numberOut returns what stores a result, unless that comes with an error.
func numberOut[T int | int64 | float64, Out C.int | C.int64_t | C.double](out *Out) func(T, error) error {
	required(out)
	return func(value T, err error) error {
		if err == nil {
			*out = Out(value)
		}
		return err
	}
}

// bufferOut is numberOut for a buffer.
func bufferOut(buffer *C.char, size C.int, length *C.int, fill func([]byte, string) error) func(string, error) error {
	room := view((*byte)(unsafe.Pointer(buffer)), int(size))
	required(length)
	return func(text string, err error) error {
		if err != nil {
			return err
		}
		if err = fill(room, text); err == nil || fault.Of(err).Code == fault.TooSmall {
			*length = C.int(len(text))
		}
		return err
	}
}

func stringOut(buffer *C.char, size, form C.int, length *C.int) func(string, error) error {
	return bufferOut(buffer, size, length, federate.Form(form).Fill)
}
