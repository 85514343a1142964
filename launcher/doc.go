// Package launcher runs a federation file: a private RTI, and a process for
// each federate.
//
// [Load] reads a file and checks all that can be checked before a start. [Run]
// runs it and returns a [Report]. Runs share nothing, so several may go on at once.
package launcher
