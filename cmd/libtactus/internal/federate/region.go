package federate

import (
	"encoding/json"
	"math"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/gateway"
)

// SetRange gives the next [Federate.Region] its range on one dimension.
func (f *Federate) SetRange(dimension string, lower, upper int64) error {
	if lower < 0 || lower >= upper || upper > math.MaxUint32 {
		return fault.Exception(ambassador.ErrInvalidRangeBound, "[%d, %d) is no range on %.80s: the lower bound is from 0 and below the upper, which has 32 bits", lower, upper, dimension)
	}
	if f.ranges == nil {
		f.ranges = ambassador.Ranges{}
	}
	f.ranges[dimension] = ambassador.Range{Lower: uint32(lower), Upper: uint32(upper)}
	return nil
}

// Region makes or moves a region, with the ranges that have been set.
func (f *Federate) Region(region string) error {
	err := f.in(region, gateway.Request{Op: "region", Ranges: f.ranges})
	if err == nil {
		f.ranges = nil
	}
	return err
}

// DeleteRegion deletes one that is not in use.
func (f *Federate) DeleteRegion(region string) error {
	return f.in(region, gateway.Request{Op: "delete_region"})
}

// DeclareIn carries out a subscribe or an unsubscribe within a region.
func (f *Federate) DeclareIn(op, region, class, attributes string) error {
	return f.in(region, gateway.Request{Op: op, Class: class, Attributes: split(attributes)})
}

// RegisterIn makes an object that is in a region from the start.
func (f *Federate) RegisterIn(region, class, object string) error {
	return f.in(region, gateway.Request{Op: "register", Class: class, Object: object})
}

// Associate carries out an associate or an unassociate.
func (f *Federate) Associate(op, region, object, attributes string) error {
	return f.in(region, gateway.Request{Op: op, Object: object, Attributes: split(attributes)})
}

// SendIn is [Federate.Send] within a region.
func (f *Federate) SendIn(region, class string, t json.Number) error {
	if region == "" {
		return errNoRegion()
	}
	return f.sendDraft(gateway.Request{Op: "send", Region: region, Class: class, Time: t})
}

func (f *Federate) in(region string, request gateway.Request) error {
	if request.Region = region; region == "" {
		return errNoRegion()
	}
	_, err := f.do(request)
	return err
}

// errNoRegion is for an empty name, which the session would take to mean everywhere.
func errNoRegion() error { return fault.New(fault.BadArgument, "the region's name is empty") }
