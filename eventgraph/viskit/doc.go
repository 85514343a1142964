// Package viskit reads, checks and runs the XML models of Viskit, the editor of Simkit: event
// graphs, and the assemblies that connect them. It also writes them as Go.
//
// A [Library] finds the components that an assembly names, and gives a [Model]. A
// [Document] is a file as it was written, for changing it and writing it back.
package viskit
