package eventgraph_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
)

func TestListMatchesASlice(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var list eventgraph.List[int]
	var want []int
	for step := range 20000 {
		i, v := r.IntN(len(want)+1), r.IntN(50)
		switch choice := r.IntN(500); {
		case choice == 0:
			list.Clear()
			want = nil
		case choice < 100:
			list.Add(v)
			want = append(want, v)
		case choice < 250 || i == len(want):
			list.Insert(i, v)
			want = slices.Insert(want, i, v)
		case choice < 400:
			if got := list.RemoveAt(i); got != want[i] {
				t.Fatalf("step %d: removed %d, want %d", step, got, want[i])
			}
			want = slices.Delete(want, i, i+1)
		case choice < 450:
			if got := list.Replace(i, v); got != want[i] {
				t.Fatalf("step %d: replaced %d, want %d", step, got, want[i])
			}
			want[i] = v
		default:
			if j := slices.Index(want, v); list.Remove(v) != (j >= 0) {
				t.Fatalf("step %d: %d is at %d", step, v, j)
			} else if j >= 0 {
				want = slices.Delete(want, j, j+1)
			}
		}
		if list.Len() != len(want) || !slices.Equal(list.Slice(), want) {
			t.Fatalf("step %d: got %v, want %v", step, &list, want)
		}
	}
}

func TestValuesAreEqualByTypeAndValue(t *testing.T) {
	type uncomparable struct{ numbers []int }
	array, token := []int{1}, new(eventgraph.Token)
	groups := [][]any{
		{1, int32(1)}, {int64(1)}, {1.0}, {float32(1)}, {true}, {"1"}, {-1, int32(-1)}, {0}, {false}, {0.0}, {math.Copysign(0, -1)},
		{math.NaN(), -math.NaN()}, // as by Java's Double.equals
		{nil, (*eventgraph.Token)(nil), []int(nil)}, {token, token}, {new(eventgraph.Token)}, {array, array}, {[]int{1}},
		{uncomparable{[]int{1}}, uncomparable{[]int{1}}}, {uncomparable{[]int{2}}},
	}
	for i, group := range groups {
		for j, others := range groups {
			for _, a := range group {
				for _, b := range others {
					if got := eventgraph.ValueOf(a).Equal(eventgraph.ValueOf(b)); got != (i == j) {
						t.Errorf("%T %[1]v equals %T %[2]v: %v", a, b, got)
					}
				}
			}
		}
	}
}

func TestValuesAsNumbersTextAndJSON(t *testing.T) {
	itself := new(eventgraph.List[any])
	itself.Add(itself)
	const none = -99
	for _, c := range []struct {
		value      any
		number     float64
		text, json string
	}{
		{int32(-3), -3, "-3", "-3"}, {uint8(3), 3, "3", "3"}, {float32(0.5), 0.5, "0.5", "0.5"}, {true, 1, "true", "true"},
		{math.Inf(1), math.Inf(1), "+Inf", "null"}, {"a", none, "a", `"a"`}, {nil, none, "null", "null"},
		{[]float64{1.5, math.NaN()}, none, "[1.5, NaN]", "[1.5,null]"}, {(*eventgraph.List[int])(nil), none, "null", "null"},
		{&eventgraph.Token{Created: 1, Stamp: 2}, none, "token of 1.0000", `{"created":1,"stamp":2}`},
		{itself, none, "[[[...]]]", "[[[null]]]"},
	} {
		v := eventgraph.ValueOf(c.value)
		number, ok := v.Number()
		text, err := json.Marshal(v)
		if ok != (c.number != none) || ok && number != c.number || v.String() != c.text || string(text) != c.json || err != nil {
			t.Errorf("%s: got %v %v, %s, %s, %v", c.text, number, ok, v, text, err)
		}
	}
	if v := eventgraph.ValueOf(int32(-3)); eventgraph.As[int](v) != -3 || eventgraph.As[float64](v) != 0 || eventgraph.As[any](v) != int32(-3) {
		t.Error("an int32 must pass for an int, and for no float")
	}
}

func TestTextStaysReadableInJSON(t *testing.T) {
	if text, err := eventgraph.ValueOf([]string{"A & E", "<\n>"}).MarshalJSON(); string(text) != `["A & E","<\n>"]` || err != nil {
		t.Errorf("got %s and %v", text, err)
	}
}
