package lane

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"
)

// Direct returns conn with reads and writes that do not tell Go's scheduler of
// their system calls. That is for calls that may block, which these cannot, and
// it wakes the runtime's monitor thread each time that the process has been idle.
// At most one Read and one Write may be under way.
func Direct(conn net.Conn) net.Conn {
	tcp, ok := conn.(*net.TCPConn)
	if !ok {
		return conn
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return conn
	}
	d := &directConn{Conn: conn, raw: raw, read: transfer{trap: syscall.SYS_READ}, write: transfer{trap: syscall.SYS_WRITE}}
	d.read.try, d.write.try = d.read.attempt, d.write.attempt
	return d
}

type directConn struct {
	net.Conn
	raw         syscall.RawConn
	read, write transfer
}

type transfer struct {
	trap  uintptr
	try   func(fd uintptr) bool // attempt, bound once so that no call allocates
	data  []byte
	n     uintptr
	errno syscall.Errno
}

func (t *transfer) attempt(fd uintptr) (done bool) {
	for t.errno = syscall.EINTR; t.errno == syscall.EINTR; {
		t.n, _, t.errno = syscall.RawSyscall(t.trap, fd, uintptr(unsafe.Pointer(unsafe.SliceData(t.data))), uintptr(len(t.data)))
	}
	return t.errno != syscall.EAGAIN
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

func (d *directConn) Read(p []byte) (int, error) {
	d.read.data = p
	n, err := d.read.result("read", d.raw.Read(d.read.try))
	if n == 0 && err == nil && len(p) > 0 {
		err = io.EOF
	}
	return n, err
}

func (d *directConn) Write(p []byte) (written int, err error) {
	for n := 0; written < len(p) && err == nil; written += n {
		d.write.data = p[written:]
		n, err = d.write.result("write", d.raw.Write(d.write.try))
	}
	return written, err
}
