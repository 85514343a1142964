package link_test

import (
	"testing"

	"github.com/tactus-rti/tactus/internal/alloctest"
	"github.com/tactus-rti/tactus/internal/link"
)

// FuzzGreetings checks that no length in a hello or a welcome is taken on trust. The library
// keeps the room that it has made, and would add to it with each such request.
func FuzzGreetings(f *testing.F) {
	for _, data := range []string{
		"\x82\xa7version\x01\xa4link\xa11", "\x82\xa7version\x01\xa4link\xdb\x7f\xff\xff\xff", "\x81\xa6daemon\xdb\x7f\xff\xff\xff",
		"\x81\xdb\x7f\xff\xff\xff", "\x81\xa1x\xc6\x7f\xff\xff\xff", "\x81\xa1x\xc9\x7f\xff\xff\xff\x01", "\xdf\x7f\xff\xff\xff",
	} {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		alloctest.AtMost(t, 20*len(data)+256<<10, func() {
			_, _ = link.ParseHello(data)
			_, _ = link.ParseWelcome(data)
		})
	})
}
