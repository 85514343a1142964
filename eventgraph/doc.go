// Package eventgraph is a kit for discrete-event models, written as event graphs in the
// manner of Simkit. It knows nothing of the RTI, and has no global state, so any number
// of models can run at once.
//
// A [Sim] is a clock and an event list. A component is a struct around an [Entity]: its
// parameters are fields, its state variables come from [State], and its events from [On].
// An event's handler changes the state and follows its edges, with [Event.Schedule] and
// [Event.Cancel].
//
// Components never call each other. They are connected by [Entity.Listen] and
// [Entity.Adapt], and observed by [Entity.Watch].
//
// The packages below this one have random variates, statistics, replications, stock
// components, Viskit's XML files, and the adapter that makes a model a federate.
package eventgraph
