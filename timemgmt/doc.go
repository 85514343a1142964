// Package timemgmt decides who may advance, and how far.
//
// A [Clock] holds the rules that one federate can check alone, so the RTI and
// the ambassador run the same code. A [Coordinator] holds the clocks and the
// queued messages of a whole federation, and computes every grant exactly.
//
// The package is pure: it has no I/O, wall clock or goroutine, and nothing in
// it is safe for concurrent use. Federates have no need to import it.
package timemgmt
