package omt

// Model is a set of merged modules. It never changes.
type Model struct {
	schema *schema

	objectClasses      []*ObjectClass
	attributes         []*Attribute
	interactionClasses []*InteractionClass
	parameters         []*Parameter
	objectIndex        *classIndex
	interactionIndex   *classIndex

	datatypes []*Datatype          // the usable ones
	byName    map[string]*Datatype // all of them
	warnings  []*Error
}

// Dimension is a dimension of the space in which regions lie.
type Dimension struct {
	Name       string // "Space.Name" for a dimension of a routing space
	Space      string // the HLA 1.3 routing space, if any
	UpperBound uint64 // 0 when the modules give none
	Default    string // the value when unspecified, as written: "Excluded", "[0..3)"
}

// Transportation is a transportation type.
type Transportation struct {
	Name     string
	Reliable bool
}

// UpdateRate is a named limit on how often a subscriber gets updates.
type UpdateRate struct {
	Name string
	Rate float64 // in hertz
}

// Switch is a setting from the switches table. The first module to give one decides it.
type Switch struct {
	Name  string // such as "autoProvide"
	Value string // "Enabled" or "Disabled"; for automaticResignAction, the action
}

// ObjectClass finds a class by its full path, with or without the root in any
// edition's spelling, or by its last part where that is unique. It fails with
// [ErrNotFound] or [ErrAmbiguous].
func (m *Model) ObjectClass(name string) (*ObjectClass, error) {
	i, err := m.objectIndex.find(name)
	if err != nil {
		return nil, err
	}
	return m.objectClasses[i], nil
}

// InteractionClass finds a class by the same rules as [Model.ObjectClass].
func (m *Model) InteractionClass(name string) (*InteractionClass, error) {
	i, err := m.interactionIndex.find(name)
	if err != nil {
		return nil, err
	}
	return m.interactionClasses[i], nil
}

// ObjectClassByHandle returns the class, or nil.
func (m *Model) ObjectClassByHandle(h ObjectClassHandle) *ObjectClass {
	return byHandle(m.objectClasses, h)
}

// AttributeByHandle returns the attribute, or nil.
func (m *Model) AttributeByHandle(h AttributeHandle) *Attribute { return byHandle(m.attributes, h) }

// InteractionClassByHandle returns the class, or nil.
func (m *Model) InteractionClassByHandle(h InteractionClassHandle) *InteractionClass {
	return byHandle(m.interactionClasses, h)
}

// ParameterByHandle returns the parameter, or nil.
func (m *Model) ParameterByHandle(h ParameterHandle) *Parameter { return byHandle(m.parameters, h) }

func byHandle[T any, H ~uint32](items []*T, h H) *T {
	if h == 0 || uint64(h) > uint64(len(items)) {
		return nil
	}
	return items[h-1]
}

// ObjectClasses returns every object class in handle order: the root first, and each after its parent.
func (m *Model) ObjectClasses() []*ObjectClass { return m.objectClasses }

// InteractionClasses returns every interaction class in handle order: the root first, and each after its parent.
func (m *Model) InteractionClasses() []*InteractionClass { return m.interactionClasses }

// Datatype finds a datatype. It fails with [ErrNotFound], also for one that is
// defined but cannot be encoded, and then says why.
func (m *Model) Datatype(name string) (*Datatype, error) {
	t, ok := m.byName[name]
	if !ok {
		known := namesOf(m.datatypes, func(t *Datatype) string { return t.Name })
		return nil, notFound("the model", "datatype", name, known)
	}
	if t.flaw != "" {
		return nil, &lookupError{ErrNotFound, "datatype " + name + " cannot be used: " + t.flaw}
	}
	return t, nil
}

// Datatypes returns the datatypes that can be encoded, in order of definition.
func (m *Model) Datatypes() []*Datatype { return m.datatypes }

// TimeType returns "HLAfloat64Time" or "HLAinteger64Time" if a module's time
// table names one of them, and otherwise "".
func (m *Model) TimeType() string { return m.schema.timeType }

// Dimensions returns the dimensions in order of definition.
func (m *Model) Dimensions() []Dimension {
	dimensions := make([]Dimension, len(m.schema.dimensions))
	for i, d := range m.schema.dimensions {
		dimensions[i] = d.Dimension
	}
	return dimensions
}

// Transportations returns the transportation types that the modules declare.
func (m *Model) Transportations() []Transportation { return m.schema.transportations }

// UpdateRates returns the update rates that the modules declare.
func (m *Model) UpdateRates() []UpdateRate { return m.schema.updateRates }

// Switches returns the switches that the modules set.
func (m *Model) Switches() []Switch { return m.schema.switches }

// Warnings returns the faults in the modules that were tolerated.
func (m *Model) Warnings() []*Error { return m.warnings }
