package pack_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/pack"
)

func TestAgreesWithAMsgpackLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	// near returns a number at or beside a power of two, where the forms change.
	near := func(bits int) uint64 { return 1<<random.IntN(bits+1) - uint64(random.IntN(2)) }
	for range 2000 {
		n, text, data, list := near(64), string(make([]byte, near(17))), make([]byte, near(17)), make([]uint, near(10))
		var w pack.Writer
		w.Array(4)
		w.Uint(n)
		w.String(text)
		w.Bin(data)
		w.Array(len(list))
		w.Raw(make([]byte, len(list)))

		var want bytes.Buffer
		encoder := msgpack.NewEncoder(&want)
		encoder.UseCompactInts(true)
		if err := encoder.Encode([]any{n, text, data, list}); err != nil || !bytes.Equal(w.Bytes(), want.Bytes()) {
			t.Fatalf("%d and lengths %d, %d and %d are written otherwise (%v)", n, len(text), len(data), len(list), err)
		}
		r := reader(want.Bytes())
		if r.Array() != 4 || r.Uint(64) != n || r.String() != text || len(r.Bin()) != len(data) || r.Array() != len(list) || r.Err() != nil {
			t.Fatalf("%d and lengths %d, %d and %d are read otherwise (%v)", n, len(text), len(data), len(list), r.Err())
		}
	}
}
