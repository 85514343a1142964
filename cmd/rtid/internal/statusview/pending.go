package statusview

import (
	"fmt"

	"github.com/tactus-rti/tactus/rti/status"
)

// maxPending is how many synchronization points, and transfers, get a line; --json has more.
const maxPending = 10

// pending returns a line for each thing that has been asked and not yet answered.
func pending(federation status.Federation) []string {
	lines := listed(federation.SyncPoints, "synchronization points", func(p status.SyncPoint) string {
		return fmt.Sprintf("Synchronization point %q%s", p.Label, waits(p.WaitingFor))
	})
	if federation.Save != nil {
		lines = append(lines, save(federation.Save))
	}
	return append(lines, listed(federation.Transfers, "transfers", transfer)...)
}

func listed[T any](items []T, what string, line func(T) string) (lines []string) {
	for _, item := range items[:min(len(items), maxPending)] {
		lines = append(lines, line(item))
	}
	if len(items) > maxPending {
		lines = append(lines, fmt.Sprintf("There are more %s, which --json lists", what))
	}
	return lines
}

func waits(late []string) string {
	if len(late) == 0 {
		return ""
	}
	return ": waiting for " + names(late)
}

func save(s *status.Save) string {
	text := fmt.Sprintf("Save %q", s.Label)
	if s.Time != "" {
		text += " at time " + s.Time.String()
	}
	return fmt.Sprintf("%s (%s)%s", text, s.State, waits(s.WaitingFor))
}

func transfer(t status.Transfer) string {
	text := fmt.Sprintf("Transfer of %s.%s", t.Object, t.Attribute)
	if len(t.WantedBy) == 0 {
		return fmt.Sprintf("%s: offered by %s, and nobody has asked for it", text, t.Owner)
	}
	return fmt.Sprintf("%s to %s: waiting for %s", text, names(t.WantedBy), t.Owner)
}
