package pack_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/pack"
)

func TestCheckTakesWholeValuesOnly(t *testing.T) {
	wide := map[int]bool{}
	for i := range 20 {
		wide[i] = i%2 == 0
	}
	values := []any{
		nil, 1, -1, int8(-100), int16(-200), int32(-1 << 20), int64(-1 << 40), uint8(200), uint16(300), uint32(1 << 20), uint64(1 << 40),
		float32(1.5), 2.5, "a", strings.Repeat("a", 40), strings.Repeat("a", 300), []byte{1}, make([]byte, 300),
		time.Unix(1, 0), time.Unix(1, 1), time.Unix(-1, 1), []int{}, map[string]int{"a": 1}, wide,
	}
	for _, value := range append(values, values) {
		data, err := msgpack.Marshal(value)
		if err != nil || pack.Check(data) != nil {
			t.Errorf("%v: %v, %v", value, err, pack.Check(data))
		}
		for end := range data {
			if pack.Check(data[:end]) == nil {
				t.Errorf("%X passes for a whole value", data[:end])
			}
		}
	}
}

// FuzzCheck holds Check to the library: that can skip whatever passes.
func FuzzCheck(f *testing.F) {
	f.Add([]byte("\x82\xa1a\xdc\x00\x01\xc0\xd4\x01\x02\xcb12345678"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if pack.Check(data) != nil {
			return
		}
		if err := msgpack.NewDecoder(bytes.NewReader(data)).Skip(); err != nil {
			t.Errorf("%X: %v", data, err)
		}
	})
}
