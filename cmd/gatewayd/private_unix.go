//go:build unix

package main

import (
	"net"
	"syscall"
)

// listenPrivately makes a socket for its owner alone. To change its mode afterwards
// would leave a moment in which others could connect.
func listenPrivately(path string) (net.Listener, error) {
	defer syscall.Umask(syscall.Umask(0o177))
	return net.Listen("unix", path)
}
