package trace_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/trace"
	"github.com/tactus-rti/tactus/timemgmt"
)

const module = `<objectModel>
<objects><objectClass name="HLAobjectRoot"><objectClass name="Vehicle">
  <attribute name="speed" dataType="HLAfloat64BE"/>
  <objectClass name="Car"><attribute name="gear" dataType="Gear"/></objectClass>
</objectClass></objectClass></objects>
<interactions><interactionClass name="HLAinteractionRoot"><interactionClass name="Honk">
  <parameter name="serial" dataType="HLAinteger64BE"/>
  <parameter name="raw"/>
</interactionClass></interactionClass></interactions>
<dataTypes>
  <enumeratedData name="Gear" representation="HLAoctet"><enumerator name="Reverse" values="1"/></enumeratedData>
</dataTypes>
</objectModel>`

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

var (
	model = must(fom.Merge(must(omt.Parse("m.xml", []byte(module)))))
	car   = must(model.ObjectClass("Car"))
	honk  = must(model.InteractionClass("Honk"))

	speed, gear = uint32(must(car.Attribute("speed")).Handle), uint32(must(car.Attribute("gear")).Handle)
	serial, raw = uint32(must(honk.Parameter("serial")).Handle), uint32(must(honk.Parameter("raw")).Handle)
)

// removal is the shortest message; its object's name tells it from the others.
func removal(time uint64, from, object string) *wire.Message {
	return &wire.Message{Op: wire.Remove, Class: uint32(car.Handle), Time: time, Text: from, Name: object}
}

func wantObjects(t *testing.T, text, want string) {
	t.Helper()
	var got []string
	for _, match := range regexp.MustCompile(`"object":"(.*?)"`).FindAllStringSubmatch(text, -1) {
		got = append(got, match[1])
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the trace has %v, want [%s]", got, want)
	}
}

func closeTrace(t *testing.T, w *trace.Writer) {
	t.Helper()
	if err := w.Close(model, timemgmt.Integer64.Final()); err != nil {
		t.Fatal(err)
	}
}

// Users keep traces and compare them byte for byte. A change here needs a new version.
func TestVersion1(t *testing.T) {
	var out strings.Builder
	w := trace.New(&out, timemgmt.Float64, timemgmt.Float64.Final())
	add := func(time float64, m wire.Message) {
		m.Time, m.Class = uint64(timemgmt.FromFloat(time)), uint32(car.Handle)
		if m.Op == wire.Receive {
			m.Class = uint32(honk.Handle)
		}
		w.Add(&m)
	}
	var none wire.Values
	add(0, wire.Message{Op: wire.Receive, Text: "a"})
	add(1e-7, wire.Message{Op: wire.Receive, Text: "a", Tag: []byte("tag"),
		Values: none.Append(serial, []byte{0, 0x20, 0, 0, 0, 0, 0, 1}).Append(raw, []byte{0xff})})
	add(0.1, wire.Message{Op: wire.Reflect, Text: "a", Name: "car1",
		Values: none.Append(speed, []byte{0x40, 0x0c, 0, 0, 0, 0, 0, 0}).Append(gear, []byte{1})})
	add(3600, wire.Message{Op: wire.Reflect, Text: "Zoë \"Z\"", Name: "<car>\n",
		Values: none.Append(speed, []byte{1, 2, 3})}) // too short for its datatype
	add(1e21, wire.Message{Op: wire.Remove, Text: "a", Name: "car1", Tag: []byte{0}})
	closeTrace(t, w)

	const want = `{"v":1,"time":0,"from":"a","event":"interaction","class":"Honk","values":{}}
{"v":1,"time":1e-07,"from":"a","event":"interaction","class":"Honk","values":{"raw":{"base64":"/w=="},"serial":9007199254740993},"tag":{"base64":"dGFn"}}
{"v":1,"time":0.1,"from":"a","event":"reflect","class":"Vehicle.Car","object":"car1","values":{"gear":"Reverse","speed":3.5}}
{"v":1,"time":3600,"from":"Zoë \"Z\"","event":"reflect","class":"Vehicle.Car","object":"\u003ccar\u003e\n","values":{"speed":{"base64":"AQID"}}}
{"v":1,"time":1e+21,"from":"a","event":"remove","class":"Vehicle.Car","object":"car1","tag":{"base64":"AA=="}}
`
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestTheLastIntegerTimeIsExact(t *testing.T) {
	var out strings.Builder
	final := timemgmt.Integer64.Final()
	w := trace.New(&out, timemgmt.Integer64, final)
	w.Add(removal(uint64(final), "a", "x"))
	closeTrace(t, w)
	const want = `{"v":1,"time":9223372036854775807,"from":"a","event":"remove","class":"Vehicle.Car","object":"x"}` + "\n"
	if out.String() != want {
		t.Errorf("got %s, want %s", &out, want)
	}
}

func TestOrderIsTimeThenSenderThenSending(t *testing.T) {
	var out strings.Builder
	w := trace.New(&out, timemgmt.Integer64, 10)
	w.Add(removal(11, "a", "beyond"))
	w.Add(removal(10, "a", "last"))
	for _, object := range []string{"z", "y", "x", "w"} {
		w.Add(removal(2, "b", "b"+object))
		w.Add(removal(2, "a", "a"+object))
	}
	w.Add(removal(1, "c", "first"))
	closeTrace(t, w)
	wantObjects(t, out.String(), "first az ay ax aw bz by bx bw last")
}

func TestReleaseWritesOnlyWhatIsBeforeTheFrontier(t *testing.T) {
	var out strings.Builder
	w := trace.New(&out, timemgmt.Integer64, 10)
	early := removal(1, "b", "early")
	early.Tag = make([]byte, 1<<20) // more than the writer buffers
	w.Add(early)
	w.Add(removal(2, "b", "held"))
	w.Release(model, 2)
	wantObjects(t, out.String(), "early")

	w.Add(removal(2, "a", "late"))
	closeTrace(t, w)
	wantObjects(t, out.String(), "early late held")
}

func TestAddKeepsNoneOfTheCallersBytes(t *testing.T) {
	var out strings.Builder
	w := trace.New(&out, timemgmt.Integer64, 10)
	m := &wire.Message{Op: wire.Reflect, Class: uint32(car.Handle), Tag: []byte("tag"), Values: wire.Values{}.Append(gear, []byte{1})}
	w.Add(m)
	clear(m.Tag)
	m.Values[len(m.Values)-1] = 0
	closeTrace(t, w)
	if want := `"values":{"gear":"Reverse"},"tag":{"base64":"dGFn"}}`; !strings.Contains(out.String(), want) {
		t.Errorf("got %s, want %s in it", &out, want)
	}
}

func TestCloseReportsAFailedWrite(t *testing.T) {
	file := must(os.Create(filepath.Join(t.TempDir(), "trace")))
	if err := file.Close(); err != nil {
		t.Fatal(err)
	}
	w := trace.New(file, timemgmt.Integer64, 10)
	w.Add(removal(1, "a", "x"))
	if err := w.Close(model, timemgmt.Integer64.Final()); !errors.Is(err, os.ErrClosed) {
		t.Errorf("got %v, want %v", err, os.ErrClosed)
	}
}
