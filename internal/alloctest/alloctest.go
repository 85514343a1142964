// Package alloctest holds a decoder to memory in proportion to its input.
package alloctest

import (
	"runtime"
	"testing"
)

// AtMost fails the test if work allocates more than so many bytes in all. No other test
// may run in parallel.
func AtMost(t testing.TB, bytes int, work func()) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	if got := after.TotalAlloc - before.TotalAlloc; got > uint64(bytes) {
		t.Errorf("%d bytes were allocated, want at most %d", got, bytes)
	}
}
