package main

import (
	"fmt"
	"net"
	"strconv"
)

// checkAddress refuses an address to listen on that is not HOST:PORT, with a
// message that names the flag.
func checkAddress(flag, address string) error {
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("%s: cannot listen on %q; give HOST:PORT with a port up to 65535, or 127.0.0.1:0 for any free port", flag, address)
	}
	return nil
}
