//go:build !linux

package tuning

// RelaxTimers does nothing: the gain is on Linux.
func RelaxTimers() {}
