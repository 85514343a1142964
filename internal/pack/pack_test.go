package pack_test

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/pack"
)

func reader(data []byte) *pack.Reader {
	r := new(pack.Reader)
	r.Reset(data)
	return r
}

// The bytes are worked out by hand from the msgpack specification.
func TestWritesShortestMsgpack(t *testing.T) {
	var w pack.Writer
	w.Array(8)
	w.Uint(127)
	w.Uint(128)
	w.Uint(256)
	w.Uint(1 << 16)
	w.Uint(1 << 32)
	w.String("hi")
	w.Bin([]byte{7})
	w.Bin(nil)
	want := "\x98" + "\x7f" + "\xcc\x80" + "\xcd\x01\x00" + "\xce\x00\x01\x00\x00" + "\xcf\x00\x00\x00\x01\x00\x00\x00\x00" +
		"\xa2hi" + "\xc4\x01\x07" + "\xc4\x00"
	if got := w.Bytes(); string(got) != want {
		t.Errorf("got % x, want % x", got, want)
	}
}

func TestNumbersRoundTripAndMustFit(t *testing.T) {
	for _, bits := range []int{7, 8, 16, 32, 63, 64} {
		var w pack.Writer
		largest := uint64(math.MaxUint64) >> (64 - bits)
		w.Uint(largest)
		w.Uint(largest + 1)
		r := reader(w.Bytes())
		if got := r.Uint(bits); got != largest || r.Err() != nil {
			t.Errorf("%d bits: got %d, %v; want %d", bits, got, r.Err(), largest)
		}
		if got := r.Uint(bits); bits < 64 && (got != 0 || r.Err() == nil) {
			t.Errorf("%d bits: one too many gave %d, %v", bits, got, r.Err())
		}
	}
}

func TestLengthsRoundTrip(t *testing.T) {
	var w pack.Writer
	var r pack.Reader
	// Both sides of each change of format, and room that Reset gives up.
	for _, n := range []int{2 << 20, 0, 15, 16, 31, 32, 255, 256, 65535, 65536} {
		text := strings.Repeat("x", n)
		w.Reset()
		w.Array(n)
		w.String(text)
		w.Bin([]byte(text))
		r.Reset(w.Bytes())
		if r.Array() != n || r.String() != text || string(r.Bin()) != text || r.Len() != 0 || r.Err() != nil {
			t.Errorf("length %d did not come back: %v", n, r.Err())
		}
	}
}

func TestBinSharesTheInputButCannotGrowIntoIt(t *testing.T) {
	data := []byte("\xc4\x02ab\x05")
	r := reader(data)
	b := r.Bin()
	if &b[0] != &data[2] {
		t.Error("the bytes were copied")
	}
	if grown := append(b, 9); r.Uint(8) != 5 {
		t.Errorf("making % x overwrote the next field", grown)
	}
}

func TestTruncatedInputIsAFault(t *testing.T) {
	var w pack.Writer
	w.Array(20)
	w.Uint(math.MaxUint64)
	w.String("text")
	w.Bin(bytes.Repeat([]byte{1}, 300))
	for n := range len(w.Bytes()) {
		r := reader(w.Bytes()[:n])
		_, _, _, _ = r.Array(), r.Uint(64), r.String(), r.Bin()
		if r.Err() == nil {
			t.Errorf("the first %d bytes read as whole", n)
		}
	}
}

func TestMalformedInputIsAFault(t *testing.T) {
	array := func(r *pack.Reader) int { return r.Array() }
	bin := func(r *pack.Reader) int { return len(r.Bin()) }
	number := func(r *pack.Reader) int { return int(r.Uint(32)) }
	for _, c := range []struct {
		name, data string
		read       func(*pack.Reader) int
	}{
		{"array longer than the input", "\xdd\xff\xff\xff\xff\x01", array},
		{"nil for an array", "\xc0\x01", array},
		{"map for an array", "\x81\x01\x01", array},
		{"bytes longer than the input", "\xc6\xff\xff\xff\xff\x01", bin},
		{"nil for bytes", "\xc0\x01", bin},
		{"number for bytes", "\x01\x01", bin},
		{"text for a number", "\xa1x\x01", number},
		{"negative number", "\xff\x01", number},
		{"unused code", "\xc1\x01", number},
	} {
		r := reader([]byte(c.data))
		if got := c.read(r); got != 0 || r.Err() == nil || r.Len() != 0 {
			t.Errorf("%s: got %d, %v, with %d bytes left", c.name, got, r.Err(), r.Len())
		}
	}
}

func TestTheFirstFaultSticksUntilReset(t *testing.T) {
	r, first := reader([]byte{1, 2, 3}), errors.New("first")
	r.Fail(first)
	r.Fail(errors.New("second"))
	if r.Uint(8) != 0 || r.Array() != 0 || r.String() != "" || len(r.Bin()) != 0 || !errors.Is(r.Err(), first) {
		t.Errorf("reads went on after a fault, or replaced it: %v", r.Err())
	}
	r.Reset([]byte{4})
	if got := r.Uint(8); got != 4 || r.Err() != nil {
		t.Errorf("after Reset got %d, %v", got, r.Err())
	}
}
