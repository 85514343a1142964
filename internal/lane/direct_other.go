//go:build !linux

package lane

import "net"

// Direct returns conn: the short cut is for Linux.
func Direct(conn net.Conn) net.Conn { return conn }
