// Package space is the geometry of regions: half-open ranges on numbered dimensions, and
// an index that finds the boxes that may overlap one.
package space

// Range is the part of one dimension from Lower up to, but not including, Upper.
// The names of its fields are stored in saves.
type Range struct{ Dimension, Lower, Upper uint32 }

// Box has a range for each of its dimensions, in their order.
type Box []Range

// Find returns b's range on a dimension, or nil.
func (b Box) Find(dimension uint32) *Range {
	for i := range b {
		if b[i].Dimension == dimension {
			return &b[i]
		}
	}
	return nil
}

// Overlap reports whether two boxes have a dimension in common, and meet on each that
// they do. One that lacks a dimension has the range that defaults gives it, if any.
func Overlap(a, b, defaults Box) bool {
	common := len(defaults) > 0
	for _, r := range a {
		other := b.Find(r.Dimension)
		if other == nil {
			other = defaults.Find(r.Dimension)
		}
		if other != nil && !r.meets(other) {
			return false
		}
		common = common || other != nil
	}
	for _, r := range defaults {
		if own := b.Find(r.Dimension); own != nil && a.Find(r.Dimension) == nil && !r.meets(own) {
			return false
		}
	}
	return common
}

func (r Range) meets(s *Range) bool { return r.Lower < s.Upper && s.Lower < r.Upper }
