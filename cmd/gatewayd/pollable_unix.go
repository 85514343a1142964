//go:build unix

package main

import (
	"os"

	"golang.org/x/sys/unix"
)

// pollable returns an inherited pipe or socket as one that Go waits on without
// holding a thread, which halves the cost of a request. Others may share its mode,
// so that is restored, and left alone if standard error shares it.
func pollable(file *os.File) (_ *os.File, restore func()) {
	info, err := file.Stat()
	logInfo, logErr := os.Stderr.Stat()
	if err != nil || info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0 || logErr == nil && os.SameFile(info, logInfo) {
		return file, func() {}
	}
	fd := int(file.Fd())
	twin, err := unix.Dup(fd)
	if err != nil || unix.SetNonblock(twin, true) != nil {
		return file, func() {}
	}
	return os.NewFile(uintptr(twin), file.Name()), func() { _ = unix.SetNonblock(fd, false) }
}
