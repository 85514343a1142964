package oracle

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// FOM defines the topics, as the interaction classes T0 and T1. A message
// carries its number in its tag.
const FOM = `<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010"><interactions>
<interactionClass><name>HLAinteractionRoot</name>
  <interactionClass><name>T0</name><order>TimeStamp</order></interactionClass>
  <interactionClass><name>T1</name><order>TimeStamp</order></interactionClass>
</interactionClass></interactions></objectModel>`

// Real returns a schedule's time in the type of the federation under test.
func Real[T float64 | int64](t Time) T {
	var v T
	switch p := any(&v).(type) {
	case *int64:
		if *p = int64(t); t == Final {
			*p = math.MaxInt64
		}
	case *float64:
		if *p = float64(t/FloatUnit) / 4; t == Final {
			*p = math.MaxFloat64
		}
	}
	return v
}

// Ticks undoes [Real], rounding down.
func Ticks[T float64 | int64](v T) Time {
	if v >= Real[T](Final) {
		return Final
	}
	if f, ok := any(v).(float64); ok {
		return Time(f*4) * FloatUnit
	}
	return Time(v)
}

// Unit returns the [Options.Unit] for a time type.
func Unit[T float64 | int64]() Time {
	if _, ok := any(T(0)).(float64); ok {
		return FloatUnit
	}
	return 1
}

// Compare returns the first step at which a run departs from its schedule,
// with all that led to it.
func Compare(want, got []Step) error {
	for i := range want {
		if want[i].Answer != got[i].Answer || !slices.Equal(want[i].Events, got[i].Events) {
			var before strings.Builder
			for j, s := range want[:i] {
				fmt.Fprintf(&before, "%4d %v\n", j, s)
			}
			return fmt.Errorf("step %d differs:\n%swant %v\n got %v", i, &before, want[i], got[i])
		}
	}
	return nil
}
