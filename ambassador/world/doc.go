// Package world keeps typed collections of keyed entities in step between
// federates.
//
// A model changes plain Go structs. At the end of a step [World.Send] sends the
// fields that differ, and [World.Apply] takes in what others have changed,
// without sending it back. Any federate may change or remove any entity, and all
// Worlds settle on the same values, whatever the order of arrival.
//
// Name the classes with [Declare] before joining, then make a [World] with [New]
// and a [Collection] for each class with [Collect].
package world
