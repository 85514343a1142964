package launcher

import (
	"fmt"
	"math"
	"strings"

	"github.com/tactus-rti/tactus/rti/status"
)

// progress returns one line on how far the run has got. It stays short of the
// terminal's width, since a line that wraps cannot be redrawn.
func progress(state status.Federation, width int) string {
	line := []rune(state.Name + ": " + position(state))
	return string(line[:min(len(line), width-1)])
}

func position(state status.Federation) string {
	if len(state.Missing) > 0 {
		return "waiting for " + strings.Join(state.Missing, ", ") + " to join"
	}
	if state.State == status.Paused {
		return "paused at time " + state.PausedAt.String()
	}
	if state.State == status.Stopping {
		return "stopping"
	}
	// The federation is as far as the slowest of those that keep time.
	slowest := math.Inf(1)
	for _, f := range state.Federates {
		if t, err := f.Time.Float64(); err == nil && (f.Regulating || f.Constrained) {
			slowest = min(slowest, t)
		}
	}
	messages := count(state.Messages, "message")
	if state.BehindSeconds >= 0.1 {
		messages += fmt.Sprintf(", %.1f s behind the clock", state.BehindSeconds)
	}
	if math.IsInf(slowest, 1) {
		return messages
	}
	if end, err := state.Until.Float64(); err == nil && end > 0 {
		return fmt.Sprintf("time %.8g of %s (%.0f%%), %s", slowest, state.Until, math.Floor(100*min(slowest/end, 1)), messages)
	}
	return fmt.Sprintf("time %.8g, %s", slowest, messages)
}

// count returns "1 message" or "2 messages".
func count[N int | uint64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
