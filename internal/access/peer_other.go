//go:build !linux

package access

import "net"

// SameUser cannot tell who has the other end of a connection, on this system.
func SameUser(net.Conn) (same, known bool) { return false, false }
