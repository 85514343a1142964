package omt

import "math"

// DimensionHandle identifies a dimension. It is its place in [Model.Dimensions], from 1.
type DimensionHandle uint32

// Dimension finds a dimension by its name, or fails with [ErrNotFound].
func (m *Model) Dimension(name string) (DimensionHandle, error) {
	var known []string
	for i, d := range m.schema.dimensions {
		if d.Name == name {
			return DimensionHandle(i + 1), nil
		}
		known = append(known, d.Name)
	}
	return 0, notFound("the model", "dimension", name, known)
}

// DimensionByHandle returns the dimension, or nil.
func (m *Model) DimensionByHandle(h DimensionHandle) *Dimension {
	if h == 0 || int(h) > len(m.schema.dimensions) {
		return nil
	}
	return &m.schema.dimensions[h-1].Dimension
}

// Bound returns the most that a range may end at. Ranges are 32-bit numbers, and a
// dimension that is given no upper bound has the largest signed one.
func (d *Dimension) Bound() uint32 {
	if d.UpperBound == 0 {
		return math.MaxInt32
	}
	return uint32(min(d.UpperBound, math.MaxUint32))
}

// AvailableDimensions names those that the regions of an attribute may have. 1516-2025 gives
// them to a class and its subclasses, and earlier editions to an attribute.
func (c *ObjectClass) AvailableDimensions(h AttributeHandle) (names []string) {
	if a := c.model.AttributeByHandle(h); a != nil {
		names = append(names, a.Dimensions...)
	}
	for ; c != nil; c = c.Parent {
		names = append(names, c.Dimensions...)
	}
	return names
}
