package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// Try takes a lock that lasts until the file is closed or the process ends. It
// reports false if another has it. A file system with no locks refuses nobody.
func Try(file *os.File) bool {
	beyond := &windows.Overlapped{OffsetHigh: 1 << 30} // locked bytes cannot be read
	err := windows.LockFileEx(windows.Handle(file.Fd()), windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, beyond)
	return !errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
