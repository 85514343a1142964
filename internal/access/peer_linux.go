package access

import (
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"os"
	"slices"
	"strconv"
	"strings"
)

// SameUser reports whether the other end of a loopback connection belongs to the user that this
// process runs as, and whether the system can say so at all.
func SameUser(c net.Conn) (same, known bool) {
	peer, _ := netip.ParseAddrPort(c.RemoteAddr().String()) // one that is not TCP matches no row
	own, _ := netip.ParseAddrPort(c.LocalAddr().String())
	for table, sixteen := range map[string]bool{"/proc/net/tcp": false, "/proc/net/tcp6": true} { // Java uses the second for either
		rows, err := os.ReadFile(table)
		known = known || err == nil
		ends := []string{procAddress(peer, sixteen), procAddress(own, sixteen)}
		for row := range strings.Lines(string(rows)) {
			// A socket that its process has closed has no inode, and shows as root's.
			const uid, inode = 7, 9
			if columns := strings.Fields(row); len(columns) > inode && slices.Equal(columns[1:3], ends) && columns[inode] != "0" {
				return columns[uid] == strconv.Itoa(os.Geteuid()), true
			}
		}
	}
	return false, known
}

// procAddress writes an address as those tables do: in words of the machine's byte order.
func procAddress(a netip.AddrPort, sixteen bool) (text string) {
	bytes := a.Addr().AsSlice()
	if wide := a.Addr().As16(); sixteen {
		bytes = wide[:]
	}
	for word := range slices.Chunk(bytes, 4) {
		text += fmt.Sprintf("%08X", binary.NativeEndian.Uint32(word))
	}
	return fmt.Sprintf("%s:%04X", text, a.Port())
}
