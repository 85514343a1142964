//go:build unix

package gateway

import (
	"crypto/tls"
	"io"
	"net"
	"syscall"

	"golang.org/x/sys/unix"
)

// hungUp reports whether out is a pipe or socket whose other end has been closed.
//
// Over TCP, a peer that has closed looks like one that has only finished writing,
// until it is sent something. The probe is a byte out of band, which a live peer
// never reads. There must be only one, as a second turns the first into data.
func hungUp(out io.Writer, probe bool) (gone bool) {
	if secure, ok := out.(*tls.Conn); ok {
		out = secure.NetConn()
	}
	conn, ok := out.(syscall.Conn)
	if !ok {
		return false
	}
	raw, err := conn.SyscallConn()
	if err != nil {
		return true
	}
	_, tcp := out.(*net.TCPConn)
	err = raw.Control(func(fd uintptr) {
		if tcp && probe {
			_ = unix.Send(int(fd), []byte(" "), unix.MSG_OOB) // its failure shows below
		}
		state := []unix.PollFd{{Fd: int32(fd), Events: unix.POLLOUT}}
		n, _ := unix.Poll(state, 0)
		gone = n > 0 && state[0].Revents&(unix.POLLERR|unix.POLLHUP) != 0
	})
	return gone || err != nil
}
