package direct

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// newStream returns nil unless of is a descriptor as it is, and does not block.
func newStream(of any) io.ReadWriter {
	var raw syscall.RawConn
	switch of.(type) {
	case *net.TCPConn, *net.UnixConn, *os.File:
		raw, _ = of.(syscall.Conn).SyscallConn() // nil on failure
	}
	flags := 0
	if raw == nil || raw.Control(func(fd uintptr) { flags, _ = unix.FcntlInt(fd, unix.F_GETFL, 0) }) != nil || flags&unix.O_NONBLOCK == 0 {
		return nil
	}
	s := &stream{raw: raw, read: transfer{trap: syscall.SYS_READ}, write: transfer{trap: syscall.SYS_WRITE}}
	s.read.try, s.write.try = s.read.attempt, s.write.attempt
	return s
}

type stream struct {
	raw         syscall.RawConn
	read, write transfer
}

type transfer struct {
	trap  uintptr
	try   func(fd uintptr) bool // attempt, bound once so that no call allocates
	data  []byte
	once  bool // it does not wait for the descriptor
	n     uintptr
	errno syscall.Errno
}

func (t *transfer) attempt(fd uintptr) (done bool) {
	for t.errno = syscall.EINTR; t.errno == syscall.EINTR; {
		t.n, _, t.errno = syscall.RawSyscall(t.trap, fd, uintptr(unsafe.Pointer(unsafe.SliceData(t.data))), uintptr(len(t.data)))
	}
	return t.once || t.errno != syscall.EAGAIN
}

// result ends a transfer, given the error of the wait for it.
func (t *transfer) result(name string, err error) (int, error) {
	if t.data = nil; err != nil {
		return 0, err
	}
	if t.errno != 0 {
		return 0, os.NewSyscallError(name, t.errno)
	}
	return int(t.n), nil
}

func (s *stream) Read(p []byte) (int, error) {
	s.read.data = p
	n, err := s.read.result("read", s.raw.Read(s.read.try))
	if n == 0 && err == nil && len(p) > 0 {
		err = io.EOF
	}
	return n, err
}

func (s *stream) Write(p []byte) (written int, err error) {
	for n := 0; written < len(p) && err == nil; written += n {
		s.write.data = p[written:]
		n, err = s.write.result("write", s.raw.Write(s.write.try))
	}
	return written, err
}

func (s *stream) tryWrite(p []byte) int {
	s.write.data, s.write.once = p, true
	n, _ := s.write.result("write", s.raw.Write(s.write.try))
	s.write.once = false
	return n
}
