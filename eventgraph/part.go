package eventgraph

import "strings"

// namespaceMark ends a namespace, as in Simkit.
const namespaceMark = ":"

// NewPart adds an entity that is a part of e, for a component that is built from others.
// The part's state and properties are e's too, in the namespace of the part's name:
// "NAME:PROPERTY". Its events stay inside, but for [Entity.Inward] and [Entity.Outward].
func (e *Entity) NewPart(name string) *Entity {
	part := e.sim.NewEntity(e.name + namespaceMark + name)
	part.whole, e.parts = e, append(e.parts, part)
	return part
}

// Inward passes an event that e hears to one of its parts, under another name.
func (e *Entity) Inward(heard string, part Component, as string) {
	e.inward = append(e.inward, adapter{heard, as, e.ownPart(part)})
}

// Outward lets those who listen to e hear an event of one of its parts, under another
// name, as if e had scheduled it.
func (e *Entity) Outward(part Component, heard, as string) {
	p := e.ownPart(part)
	p.outward = append(p.outward, adapter{heard, as, e})
}

// ownPart keeps these connections within a tree, so that no route has a cycle.
func (e *Entity) ownPart(c Component) *Entity {
	part := e.peer(c)
	if part.whole != e {
		panic("eventgraph: " + part.name + " is no part of " + e.name)
	}
	return part
}

// namespace returns what a part's whole puts before the names of its properties.
func (e *Entity) namespace() string {
	return strings.TrimPrefix(e.name, e.whole.name+namespaceMark) + namespaceMark
}
