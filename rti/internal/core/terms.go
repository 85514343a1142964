package core

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/space"
)

// terms are the parts of a model that omt gives by name, and the services need by handle.
type terms struct {
	model           *omt.Model
	transportations []string             // by handle, less one
	realms          map[[3]uint32]*realm // as they are needed
}

// realm is the space of an attribute or of an interaction class.
type realm struct {
	available set
	defaults  space.Box // for a region that leaves one of those out
}

func termsOf(model *omt.Model) terms {
	t := terms{model: model, transportations: []string{"HLAreliable", "HLAbestEffort"}, realms: map[[3]uint32]*realm{}}
	for _, declared := range model.Transportations() {
		if len(t.transportations) < math.MaxUint8 && t.transportation(declared.Name) == 0 {
			t.transportations = append(t.transportations, declared.Name)
		}
	}
	return t
}

// transportation returns zero for a name that is not known.
func (t *terms) transportation(name string) uint32 {
	return uint32(slices.Index(t.transportations, name) + 1)
}

// declaredTransportation takes a model's undeclared one as reliable.
func (t *terms) declaredTransportation(name string) uint16 {
	return uint16(max(t.transportation(name), wire.Reliable))
}

func (t *terms) reliable(transportation uint16) bool {
	for _, declared := range t.model.Transportations() {
		if declared.Name == t.transportations[transportation-1] {
			return declared.Reliable
		}
	}
	return uint32(transportation) != wire.BestEffort
}

func (t *terms) attributeRealm(class, attribute uint32) *realm {
	key := [3]uint32{class, attribute}
	if t.realms[key] == nil {
		t.realms[key] = t.realmOf(t.model.ObjectClassByHandle(omt.ObjectClassHandle(class)).AvailableDimensions(omt.AttributeHandle(attribute)))
	}
	return t.realms[key]
}

func (t *terms) interactionRealm(class *omt.InteractionClass) *realm {
	key := [3]uint32{2: uint32(class.Handle)}
	if t.realms[key] == nil {
		var names []string
		for c := class; c != nil; c = c.Parent {
			names = append(names, c.Dimensions...)
		}
		t.realms[key] = t.realmOf(names)
	}
	return t.realms[key]
}

var wholeNumber = regexp.MustCompile(`\d+`)

func (t *terms) realmOf(names []string) *realm {
	r := &realm{}
	for _, name := range names {
		if h, err := t.model.Dimension(name); err == nil {
			r.available.add(uint32(h))
		}
	}
	for h := range r.available.all {
		// A default is written "[0..3)", or as one value. "Excluded" has no number.
		var bounds []uint32
		for _, digits := range wholeNumber.FindAllString(t.model.DimensionByHandle(omt.DimensionHandle(h)).Default, 2) {
			n, _ := strconv.ParseUint(digits, 10, 32) // too large a number gives the largest
			bounds = append(bounds, uint32(n))
		}
		if len(bounds) > 0 {
			r.defaults = append(r.defaults, space.Range{Dimension: h, Lower: bounds[0], Upper: max(bounds[0]+1, bounds[len(bounds)-1])})
		}
	}
	return r
}

// defaultRate is the designator of no limit.
const defaultRate = "HLAdefault"

// rate returns the updates a second that a designator allows, or zero for no limit.
func (t *terms) rate(designator string) (float64, error) {
	for _, r := range t.model.UpdateRates() {
		if r.Name == designator {
			return r.Rate, nil
		}
	}
	if designator == "" || strings.HasPrefix(designator, defaultRate) {
		return 0, nil
	}
	return 0, InvalidUpdateRateDesignator.With("the model has no update rate named %q", designator)
}
