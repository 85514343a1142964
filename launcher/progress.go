package launcher

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"

	"github.com/tactus-rti/tactus/rti/status"
)

// progress returns one line on how far the run has got. It stays short of the
// terminal's width, since a line that wraps cannot be redrawn.
func progress(state status.Federation, until json.Number, width int) string {
	line := []rune(state.Name + ": " + position(state, until))
	return string(line[:min(len(line), width-1)])
}

func position(state status.Federation, until json.Number) string {
	if len(state.Missing) > 0 {
		return "waiting for " + strings.Join(state.Missing, ", ") + " to join"
	}
	if state.State == status.Paused {
		return "paused at time " + state.PausedAt.String()
	}
	// The federation is as far as the slowest of those that keep time.
	slowest := math.Inf(1)
	for _, f := range state.Federates {
		if t, err := f.Time.Float64(); err == nil && (f.Regulating || f.Constrained) {
			slowest = min(slowest, t)
		}
	}
	messages := count(state.Messages, "message")
	if math.IsInf(slowest, 1) {
		return messages
	}
	if end, err := until.Float64(); err == nil && end > 0 {
		return fmt.Sprintf("time %.8g of %s (%.0f%%), %s", slowest, until, math.Floor(100*min(slowest/end, 1)), messages)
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
