package omt

import (
	"slices"
	"strings"
)

// Each kind of handle is numbered densely from 1 across the whole model; 0 is
// never valid. An inherited member has the same handle in every subclass.
type (
	// ObjectClassHandle identifies an object class. The root's is 1.
	ObjectClassHandle uint32
	// AttributeHandle identifies an attribute.
	AttributeHandle uint32
	// InteractionClassHandle identifies an interaction class. The root's is 1.
	InteractionClassHandle uint32
	// ParameterHandle identifies a parameter.
	ParameterHandle uint32
)

// PrivilegeToDelete is the root's attribute HLAprivilegeToDeleteObject, which every model has.
const PrivilegeToDelete AttributeHandle = 1

const (
	objectRoot      = "HLAobjectRoot"
	interactionRoot = "HLAinteractionRoot"
	privilegeName   = "HLAprivilegeToDeleteObject"
	managerName     = "HLAmanager"
	reliable        = "HLAreliable"
	bestEffort      = "HLAbestEffort"
)

// isRoot reports whether name is some edition's spelling of root.
func isRoot(name, root string) bool {
	return strings.EqualFold(name, root) || strings.EqualFold(name, root[len("HLA"):])
}

// isPrivilege reports whether name is some edition's spelling of the privilege to delete.
func isPrivilege(name string) bool {
	name = strings.TrimPrefix(strings.ToLower(name), "hla")
	return name == "privilegetodelete" || name == "privilegetodeleteobject"
}

// Order is the order in which messages are delivered.
type Order uint8

// The order types.
const (
	Receive Order = iota
	Timestamp
)

// String returns the standard's name: "Receive" or "TimeStamp".
func (o Order) String() string {
	if o == Timestamp {
		return "TimeStamp"
	}
	return "Receive"
}

// ObjectClass is a class of objects.
type ObjectClass struct {
	Handle               ObjectClassHandle
	Name                 string       // the last part of the path
	Path                 string       // dotted, without the root; the root's is its name
	Parent               *ObjectClass // nil for the root
	Attributes           []*Attribute // all of them, inherited first
	Dimensions           []string     // those declared on this class (1516-2025)
	DirectedInteractions []string     // those declared on this class, as the modules name them

	model *Model
}

// Attribute is an attribute of an object class and of all its subclasses.
type Attribute struct {
	Handle         AttributeHandle
	Name           string
	Class          *ObjectClass // the class that declares it
	Datatype       *Datatype    // nil when untyped
	Order          Order
	Transportation string
	Dimensions     []string
}

// Attribute finds a declared or inherited attribute, or fails with [ErrNotFound].
func (c *ObjectClass) Attribute(name string) (*Attribute, error) {
	// Backwards, so that a subclass's attribute hides an inherited one of the same name.
	for _, a := range slices.Backward(c.Attributes) {
		if a.Name == name {
			return a, nil
		}
	}
	if isPrivilege(name) {
		return c.Attributes[0], nil
	}
	known := namesOf(c.Attributes, func(a *Attribute) string { return a.Name })
	return nil, notFound("object class "+c.Path, "attribute", name, known)
}

// Has reports whether the class declares or inherits the attribute.
func (c *ObjectClass) Has(h AttributeHandle) bool {
	a := c.model.AttributeByHandle(h)
	return a != nil && c.Is(a.Class)
}

// Is reports whether c is ancestor or one of its subclasses. It compares
// handles, so either class may come from an extension of the other's model.
func (c *ObjectClass) Is(ancestor *ObjectClass) bool {
	for ; c != nil && ancestor != nil; c = c.Parent {
		if c.Handle == ancestor.Handle {
			return true
		}
	}
	return false
}

// InteractionClass is a class of interactions.
type InteractionClass struct {
	Handle         InteractionClassHandle
	Name           string            // the last part of the path
	Path           string            // dotted, without the root; the root's is its name
	Parent         *InteractionClass // nil for the root
	Parameters     []*Parameter      // all of them, inherited first
	Order          Order
	Transportation string
	Dimensions     []string

	model *Model
}

// Parameter is a parameter of an interaction class and of all its subclasses.
type Parameter struct {
	Handle   ParameterHandle
	Name     string
	Class    *InteractionClass // the class that declares it
	Datatype *Datatype         // nil when untyped
}

// Parameter finds a declared or inherited parameter, or fails with [ErrNotFound].
func (c *InteractionClass) Parameter(name string) (*Parameter, error) {
	for _, p := range slices.Backward(c.Parameters) {
		if p.Name == name {
			return p, nil
		}
	}
	known := namesOf(c.Parameters, func(p *Parameter) string { return p.Name })
	return nil, notFound("interaction class "+c.Path, "parameter", name, known)
}

// Has reports whether the class declares or inherits the parameter.
func (c *InteractionClass) Has(h ParameterHandle) bool {
	p := c.model.ParameterByHandle(h)
	return p != nil && c.Is(p.Class)
}

// Is reports whether c is ancestor or one of its subclasses, like [ObjectClass.Is].
func (c *InteractionClass) Is(ancestor *InteractionClass) bool {
	for ; c != nil && ancestor != nil; c = c.Parent {
		if c.Handle == ancestor.Handle {
			return true
		}
	}
	return false
}
