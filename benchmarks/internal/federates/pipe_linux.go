package federates

import (
	"io"
	"os"
	"syscall"
	"unsafe"
)

// blocking reads a pipe as a C, Fortran or Python simulator does: in one system call
// that waits. Go's own reads take four, or wake its monitor thread.
func blocking(pipe *os.File) io.Reader {
	fd := pipe.Fd()
	if syscall.SetNonblock(int(fd), false) != nil {
		return pipe
	}
	return descriptor(fd)
}

type descriptor uintptr

func (fd descriptor) Read(p []byte) (int, error) {
	for {
		switch n, _, errno := syscall.RawSyscall(syscall.SYS_READ, uintptr(fd), uintptr(unsafe.Pointer(&p[0])), uintptr(len(p))); {
		case errno == syscall.EINTR:
		case errno != 0:
			return 0, errno
		case n == 0:
			return 0, io.EOF
		default:
			return int(n), nil
		}
	}
}
