package savefile

import (
	"bytes"
	"crypto/sha256"
	"reflect"
	"strings"
	"testing"
)

func smallFile(t *testing.T) []byte {
	want := &Save{
		Federation: "f", Label: "l", TimeType: "HLAinteger64Time", StopTime: 1<<53 + 1, Note: []byte("note"),
		Federates: []Federate{{Handle: 1, Name: "a", State: []byte("state")}}, Trace: &Trace{Written: 7, Sum: 8},
	}
	file, err := Encode(want)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(file); err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v (%v), want %+v", got, err, want)
	}
	return file
}

func refused(file []byte) bool {
	s, err := Decode(file)
	return s == nil && err != nil && strings.Contains(err.Error(), "damaged")
}

func TestEveryTruncationIsRefused(t *testing.T) {
	file := smallFile(t)
	for size := range file {
		if !refused(file[:size]) {
			t.Errorf("the first %d of %d bytes are not refused", size, len(file))
		}
	}
	if !refused(append(file, 0)) {
		t.Error("a further byte is not refused")
	}
}

func TestEveryBitFlipIsRefused(t *testing.T) {
	file := smallFile(t)
	for bit := range 8 * len(file) {
		damaged := bytes.Clone(file)
		if damaged[bit/8] ^= 1 << (bit % 8); !refused(damaged) {
			t.Errorf("a flip of bit %d of byte %d is not refused", bit%8, bit/8)
		}
	}
}

func TestAChecksumDoesNotMakeASave(t *testing.T) {
	file := smallFile(t)
	for _, body := range [][]byte{nil, []byte("not compressed"), file[header : header+30]} {
		sum := sha256.Sum256(body)
		if !refused(bytes.Join([][]byte{file[:header-len(sum)], sum[:], body}, nil)) {
			t.Errorf("%q is not refused", body)
		}
	}
}

func TestALaterVersionIsNamed(t *testing.T) {
	file := smallFile(t)
	file[len(magic)+3] = 200
	if _, err := Decode(file); err == nil || !strings.Contains(err.Error(), "format version 200") {
		t.Errorf("got %v", err)
	}
}
