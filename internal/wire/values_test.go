package wire_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/wire"
)

func listed(v wire.Values) (pairs []string) {
	for handle, data := range v.All {
		pairs = append(pairs, fmt.Sprintf("%d=%s", handle, data))
	}
	return pairs
}

var (
	long       = strings.Repeat("x", 200) // its length takes two bytes
	values     = wire.Values{}.Append(9, []byte("a")).Append(math.MaxUint32, []byte(long)).Append(0, nil)
	valuePairs = []string{"9=a", "4294967295=" + long, "0="}
)

func TestValuesKeepTheirOrder(t *testing.T) {
	if got := listed(values); !slices.Equal(got, valuePairs) {
		t.Errorf("got %q", got)
	}
}

func TestAValueCannotGrowIntoTheNext(t *testing.T) {
	v := slices.Clone(values)
	for _, data := range v.All {
		if grown := append(data, 0); !slices.Equal(v, values) {
			t.Errorf("making %q overwrote the next value", grown)
		}
		break
	}
}

func TestTruncatedValuesYieldOnlyWholeOnes(t *testing.T) {
	for n := range len(values) {
		whole := 0
		if n >= len(values)-2 {
			whole = 2
		} else if n >= 3 {
			whole = 1
		}
		if got := listed(values[:n]); !slices.Equal(got, valuePairs[:whole]) {
			t.Errorf("the first %d bytes gave %q", n, got)
		}
	}
}

func TestFilter(t *testing.T) {
	if got := listed(values.Filter(func(h uint32) bool { return h < 10 })); !slices.Equal(got, []string{"9=a", "0="}) {
		t.Errorf("keeping some gave %q", got)
	}
	if got := values.Filter(func(uint32) bool { return false }); len(got) != 0 {
		t.Errorf("keeping none gave % x", got)
	}
	if got := values.Filter(func(uint32) bool { return true }); len(got) != len(values) || &got[0] != &values[0] {
		t.Error("keeping all did not give the same bytes")
	}
	if got := listed(values); !slices.Equal(got, valuePairs) {
		t.Errorf("the original became %q", got)
	}
}
