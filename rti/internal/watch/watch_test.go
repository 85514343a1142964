package watch

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var (
	model    = must(fom.Merge(fom.Traffic()))
	car      = must(model.ObjectClass("Car"))
	position = must(car.Attribute("place"))
	detector = must(model.InteractionClass("Detector"))
)

func start() (*Recorder, View) {
	r := NewRecorder()
	return r, r.View(model, timemgmt.Integer64)
}

func send(r *Recorder, op wire.Op, class, object uint32, at int, values wire.Values) {
	r.Sent(core.Sighting{Kind: core.Kind{From: core.Party{Handle: 1, Name: "a"}, Op: op, Class: class}, Time: timemgmt.Time(at), Timed: true, Object: object, Values: values})
	clear(values) // they are the caller's
}

func move(r *Recorder, object uint32, at int, data []byte) {
	send(r, wire.Reflect, uint32(car.Handle), object, at, wire.Values{}.Append(uint32(position.Handle), data))
}

func place(x int) []byte { return must(position.Datatype.Encode(map[string]any{"x": x, "y": 0})) }

func wantJSON(t *testing.T, got any, part string) {
	t.Helper()
	if text := string(must(json.Marshal(got))); !strings.Contains(text, part) {
		t.Errorf("want %s in %.2000s", part, text)
	}
}

func TestObjectsArePagedAndFiltered(t *testing.T) {
	r, v := start()
	for i := range uint32(200_000) {
		r.Registered(i+1, uint32(car.Handle), fmt.Sprint("Car", i), "b")
	}
	move(r, 200_000, 7, place(3))
	wantJSON(t, must(v.Objects("Car", "car19999", 10, 5)),
		`{"total":11,"objects":[{"name":"Car199999","class":"Car","from":"a","time":7,"values":{"place":{"x":3,"y":0}}}]}`)
	wantJSON(t, must(v.Objects("Signal", "", 0, 5)), `{"total":0,"objects":[]}`)
	for i := range uint32(200_000) {
		send(r, wire.Remove, uint32(car.Handle), i+1, 8, nil)
	}
	if len(r.objects) > 64 || r.valueBytes != 0 || must(v.Objects("", "", 0, 5)).Total != 0 {
		t.Errorf("%d objects and %d bytes are left", len(r.objects), r.valueBytes)
	}
}

func TestValuesThatDoNotFit(t *testing.T) {
	r, v := start()
	r.Registered(1, uint32(car.Handle), "c", "a")
	move(r, 1, 1, []byte{1})
	wantJSON(t, must(v.Objects("", "", 0, 1)), `"place":{"base64":"AQ=="}`)
	move(r, 1, 2, make([]byte, maxValue+1))
	wantJSON(t, must(v.Objects("", "", 0, 1)), `"place":{"omitted_bytes":4097}`)
	send(r, wire.Receive, uint32(detector.Handle), 0, 3, make([]byte, maxValue+1))
	wantJSON(t, must(v.Interactions("", "", 0, 1)), `"values":{"omitted_bytes":4097}`)
}

func TestASeriesSpansALongRun(t *testing.T) {
	r, v := start()
	r.Registered(1, uint32(car.Handle), "c", "a")
	move(r, 1, 0, place(0))
	wantJSON(t, must(v.Series("c", "place.x")), `{"stride":1,"points":[[0,0]]}`)
	for i := range 20_000 {
		move(r, 1, i+1, place(-i-1))
	}
	series := must(v.Series("c", "place.x"))
	wantJSON(t, series, `{"stride":32,"points":[[0,0],[32,-32],[64,-64],`)
	wantJSON(t, series, `[19968,-19968],[20000,-20000]]}`)
	for _, value := range []string{"place", "place.z", "place.x.0", "other"} {
		if _, err := v.Series("c", value); err == nil {
			t.Errorf("%s can be plotted", value)
		}
	}
}

func TestTheTailKeepsTheNewest(t *testing.T) {
	r, v := start()
	road := must(detector.Parameter("road"))
	for i := range 3 * maxInteractions {
		data := must(road.Datatype.Encode(omt.Raw{0, 0, 0, byte(min(i%1000, 1))}))
		send(r, wire.Receive, uint32(detector.Handle), 0, i, wire.Values{}.Append(uint32(road.Handle), data))
	}
	for after, want := range map[uint64]int{0: 4, 11_001: 1, 1 << 60: 0} {
		if tail := must(v.Interactions("Detector", "MAIN", after, 100)); len(tail.Interactions) != want {
			t.Errorf("after %d there are %+v, want %d", after, tail, want)
		}
	}
	wantJSON(t, must(v.Interactions("", "", 0, 1)), `{"last":12288,"interactions":[{"number":12288,"time":12287,"from":"a","class":"Detector","values":{"road":"Side"}}]}`)
	wantJSON(t, must(v.Interactions("PushButton", "", 0, 1)), `"interactions":[]`)
}

func TestTheEndShowsWhatWentWithAFederate(t *testing.T) {
	r, v := start()
	for i, name := range []string{"deleted", "left"} {
		r.Registered(uint32(i+1), uint32(car.Handle), name, "a")
		move(r, uint32(i+1), 1, place(3))
		r.Leaving(name == "left")
		send(r, wire.Remove, uint32(car.Handle), uint32(i+1), 2, nil)
	}
	wantJSON(t, must(v.Objects("", "", 0, 5)), `{"total":0,`)
	v.Ended = true
	wantJSON(t, must(v.Objects("", "", 0, 5)), `{"total":1,"objects":[{"name":"left","class":"Car","from":"a","time":1,"values":{"place":{"x":3,"y":0}}}]}`)
	wantJSON(t, must(v.Series("left", "place.x")), `"points":[[1,3]]`)
}

func TestTheBusiestFlowsKeepTheirPlacesAndIncludeDeliveries(t *testing.T) {
	r, v := start()
	kind := func(i uint32) core.Kind {
		return core.Kind{From: core.Party{Handle: i, Name: fmt.Sprint("f", i)}, Op: wire.Receive, Class: uint32(detector.Handle)}
	}
	for i := range uint32(100) {
		r.Sent(core.Sighting{Kind: kind(100 - i)})
	}
	for i := range uint32(100) {
		r.Delivered(kind(i+1), core.Party{Handle: 101, Name: "sink"})
	}
	wantJSON(t, v.Flows("", 2), `"flows":[{"from":"f1","kind":"interaction","class":"Detector","messages":1},{"from":"f1","to":"sink",`)
	for i := range uint32(100) {
		r.Sent(core.Sighting{Kind: kind(i + 1)})
	}
	wantJSON(t, v.Flows("", 2), `"flows":[{"from":"f1","kind":"interaction","class":"Detector","messages":2},{"from":"f1","to":"sink",`)
}
