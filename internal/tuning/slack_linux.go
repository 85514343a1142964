package tuning

import (
	"os"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// RelaxTimers lets the kernel wake the process's threads up to a millisecond late.
//
// While a process keeps going idle, Go's monitor thread sleeps 20 µs at a time, and
// those timer interrupts take a fifth of a lockstep's time. That thread exists before
// main runs and has its slack from its parent, so the program must start afresh. If it
// cannot, it just goes on. Children inherit the slack, so this is not for a command
// that starts users' programs.
func RelaxTimers() {
	const slack = time.Millisecond
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	relaxed := func() bool {
		now, err := unix.PrctlRetInt(unix.PR_GET_TIMERSLACK, 0, 0, 0, 0)
		return err == nil && time.Duration(now) >= slack
	}
	// Checked again, since a real-time thread is given none, and would start afresh for ever.
	if !relaxed() && unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(slack), 0, 0, 0) == nil && relaxed() {
		if self, err := os.Executable(); err == nil {
			_ = unix.Exec(self, os.Args, os.Environ())
		}
	}
}
