// Package ambassador is what a Go federate links. It offers the HLA services in
// two ways.
//
// A [Mailbox], from [Join], is the simple one. It names classes and objects with
// strings, takes values as Go structs, and has time advances that block and
// return the messages due. It needs no goroutines, callbacks or handles.
//
// A [Federate], from [JoinFederationExecution], is for those who know HLA: the
// standard's services by their own names, with handles and [Callbacks].
//
// Both keep logical time in a plain Go number: float64 in a federation that
// uses HLAfloat64Time, and int64 in one that uses HLAinteger64Time.
//
// Every refusal is an [*Error] that matches one of the standard's exceptions,
// such as [ErrInvalidLogicalTime], with [errors.Is].
package ambassador
