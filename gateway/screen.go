package gateway

import (
	"errors"
	"io"
	"regexp"
	"time"
)

// A web page can have a browser write to any port, with requests in what follows. Its
// first bytes are those of HTTP, of TLS, or of WebRTC's STUN.
var browser = regexp.MustCompile(`^([\x00\x16]|(GET|HEAD|POST|PUT|DELETE|OPTIONS) /)`)

// browserTime is how long a browser may take to write, once it has connected.
var browserTime = 200 * time.Millisecond

var errNotLines = errors.New("this socket takes plain lines; for HTTP, start gatewayd serve with --listen http://ADDR, and for TLS with --security")

// screen ends an input that begins as a browser's does, before any line of it is whole.
type screen struct {
	in      io.Reader
	start   []byte
	refused bool
}

func (s *screen) Read(p []byte) (n int, err error) {
	const enough = len("OPTIONS /")
	if !s.refused {
		n, err = s.in.Read(p)
	}
	if len(s.start) < enough {
		s.start = append(s.start, p[:min(n, enough)]...)
		s.refused = browser.Match(s.start)
	}
	if s.refused {
		return 0, errNotLines
	}
	return n, err
}
