package link_test

import (
	"testing"

	"github.com/tactus-rti/tactus/internal/link"
)

func TestUnwrapFindsTheLink(t *testing.T) {
	for _, c := range []struct{ subject, data, name, frame string }{
		{"user.connection._", "\xa212\x95rest", "12", "\x95rest"},
		{"user.connection.7", "\xa212", "12", ""},
		{"user.connection.7", "\x95rest", "7", "\x95rest"},
		{"7", "", "7", ""},
		{"user.connection._", "\xa912", "_", "\xa912"},
		{"_", "\xdb\xff\xff\xff\xff", "_", "\xdb\xff\xff\xff\xff"},
	} {
		if name, frame := link.Unwrap([]byte(c.subject), []byte(c.data)); string(name) != c.name || string(frame) != c.frame {
			t.Errorf("%q on %s: got %q and %q, want %q and %q", c.data, c.subject, name, frame, c.name, c.frame)
		}
	}
}
