package ambassador

import (
	"math"

	"github.com/tactus-rti/tactus/timemgmt"
)

// Time is the Go type of a federation's logical times and lookaheads. Time
// starts at zero.
type Time interface{ float64 | int64 }

// TimeType names a logical time implementation.
type TimeType string

// The standard's time implementations.
const (
	HLAfloat64Time   TimeType = "HLAfloat64Time"   // its federates use float64
	HLAinteger64Time TimeType = "HLAinteger64Time" // its federates use int64
)

// Final returns the last logical time. A next message request for it waits for
// the next message, whenever that is, and is granted Final itself only when no
// message can ever come.
func Final[T Time]() T { return timemgmt.ValueOf[T](timemgmt.KindOf[T]().Final()) }

func toBits[T Time](t T) timemgmt.Time {
	if timemgmt.KindOf[T]() == timemgmt.Integer64 {
		return timemgmt.Time(int64(t))
	}
	return timemgmt.FromFloat(float64(t))
}

// requested is toBits for a time to advance to, where infinity means the end.
func requested[T Time](t T) timemgmt.Time {
	if math.IsInf(float64(t), 1) {
		return timemgmt.Float64.Final()
	}
	return toBits(t)
}
