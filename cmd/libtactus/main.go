// Command libtactus is the C library, for simulators that can only call functions:
//
//	go build -buildmode=c-shared -o libtactus.so ./cmd/libtactus
//
// tactus.h is its API, and docs/c-library.md its guide. This package only converts
// arguments; the work is in internal/federate. Its files include tactus.h, so the
// C compiler refuses an export that differs from its declaration.
package main

func main() {}
