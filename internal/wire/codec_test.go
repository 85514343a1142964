package wire_test

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/alloctest"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
)

// full has every field set, each to a value of its own.
var full = wire.Message{
	Op: 255, Flags: math.MaxUint16,
	Federate: math.MaxUint32, Class: 2, Object: 300, Code: 70000,
	Time: math.MaxUint64, Limit: 1<<53 + 1,
	Name: "näme", Text: "text", Tag: []byte{0, 1},
	Handles: []uint32{0, 5, math.MaxUint32},
	Values:  wire.Values{}.Append(1, []byte("one")).Append(200, nil),
	Items:   []wire.Item{{Name: "a.xml", Data: []byte("<a/>")}, {Name: "b", Data: []byte{0}}},
}

func packed(m *wire.Message) []byte {
	var w pack.Writer
	m.Pack(&w)
	return w.Bytes()
}

func unpacked(data []byte) (m wire.Message, err error) {
	var r pack.Reader
	r.Reset(data)
	err = m.Unpack(&r)
	return m, err
}

// All go into one stream and out through one Message, as on a link.
func TestEveryChoiceOfFieldsRoundTrips(t *testing.T) {
	fields := reflect.ValueOf(full)
	for field, value := range fields.Fields() {
		if value.IsZero() {
			t.Fatalf("the sample does not set %s", field.Name)
		}
	}
	var w pack.Writer
	sent := make([]wire.Message, 1<<fields.NumField())
	for choice := range sent {
		for i := range fields.NumField() {
			if choice>>i&1 == 1 {
				reflect.ValueOf(&sent[choice]).Elem().Field(i).Set(fields.Field(i))
			}
		}
		sent[choice].Pack(&w)
	}
	var r pack.Reader
	var got wire.Message
	r.Reset(w.Bytes())
	for _, want := range sent {
		if err := got.Unpack(&r); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v\nwant %+v", got, err, want)
		}
	}
	if r.Len() != 0 {
		t.Errorf("%d bytes are left over", r.Len())
	}
}

// If this must change, so must link.Version.
func TestTheEncodingOfAnUpdate(t *testing.T) {
	m := wire.Message{Op: wire.Update, Flags: wire.Quiet | wire.Timed, Object: 7, Time: 9, Values: wire.Values{}.Append(2, []byte("x"))}
	if got, want := packed(&m), "\x96\x30\x39\x03\x07\x09\xc4\x03\x02\x01x"; string(got) != want {
		t.Errorf("got % x, want % x", got, want)
	}
}

func TestTruncatedMessagesAreRefused(t *testing.T) {
	data := packed(&full)
	for n := range len(data) {
		if m, err := unpacked(data[:n]); err == nil {
			t.Errorf("the first %d of %d bytes read as %+v", n, len(data), m)
		}
	}
}

var malformed = map[string]string{
	"not an array":            "\x01\x01\x00",
	"no mask":                 "\x91\x01\x00",
	"op too large":            "\x92\xcd\x01\x00\x00",
	"unknown field":           "\x93\x01\xce\x40\x00\x00\x00\x01",
	"more fields than mask":   "\x93\x01\x00\x01",
	"fewer fields than mask":  "\x92\x01\x01\x01",
	"flags too large":         "\x93\x01\x01\xce\x00\x01\x00\x00",
	"handle too large":        "\x93\x01\x02\xcf\x00\x00\x00\x01\x00\x00\x00\x00",
	"text for a handle":       "\x93\x01\x02\xa1x",
	"value cut short":         "\x93\x01\x20\xc4\x03\x01\x02x",
	"value with no length":    "\x93\x01\x20\xc4\x01\x01",
	"value's handle too big":  "\x93\x01\x20\xc4\x06\x80\x80\x80\x80\x10\x00",
	"value's length overflow": "\x93\x01\x20\xc4\x0b\x01\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01",
	"four billion handles":    "\x93\x01\xcd\x08\x00\xdd\xff\xff\xff\xff",
	"a million handles":       "\x93\x01\xcd\x08\x00\xdd\x00\x10\x00\x00",
	"a million items":         "\x93\x01\xcd\x10\x00\xdd\x00\x10\x00\x00",
	"item is not a pair":      "\x93\x01\xcd\x10\x00\x91\x93\xa1a\xc4\x00\x01",
}

func TestMalformedMessagesAreRefused(t *testing.T) {
	for name, data := range malformed {
		if m, err := unpacked([]byte(data)); err == nil || !strings.HasPrefix(err.Error(), "malformed message: ") {
			t.Errorf("%s: got %+v, %v", name, m, err)
		}
	}
}

func TestSkimEndsWhereUnpackDoes(t *testing.T) {
	for op, whole := range map[wire.Op]bool{wire.Reflect: false, wire.Receive: false, wire.Grant: true, wire.Reply: true} {
		sent := full
		sent.Op = op
		data := packed(&sent)
		var r pack.Reader
		var got wire.Message
		r.Reset(append(data, "next"...))
		if err := got.Skim(&r); err != nil || got.Op != op || r.Len() != len("next") || reflect.DeepEqual(got, sent) != whole {
			t.Errorf("%d: got %+v, %v, with %d bytes left", op, got, err, r.Len())
		}
		for n := range len(data) {
			if r.Reset(data[:n]); got.Skim(&r) == nil {
				t.Errorf("%d: the first %d of %d bytes are taken", op, n, len(data))
			}
		}
	}
}

func TestSizeCountsAllThatVaries(t *testing.T) {
	// Name, text, tag, handles, values and the two items.
	if got, want := full.Size(), 5+4+2+12+8+9+2; got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

// FuzzUnpack checks that no count is taken on trust, and that whatever is accepted survives another trip.
func FuzzUnpack(f *testing.F) {
	f.Add(packed(&full))
	for _, data := range malformed {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		alloctest.AtMost(t, 100*len(data)+256<<10, func() { _, _ = unpacked(data) })
		first, err := unpacked(bytes.Clone(data))
		if err != nil {
			return
		}
		// Compared as text, in which nil and empty are alike.
		second, err := unpacked(packed(&first))
		if err != nil || fmt.Sprintf("%+v", first) != fmt.Sprintf("%+v", second) {
			t.Fatalf("%+v came back as %+v, %v", first, second, err)
		}
	})
}
