package gateway

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"
	"unicode/utf8"
)

// FuzzRequests holds our walk of JSON to encoding/json's, and the parser to not panicking.
func FuzzRequests(f *testing.F) {
	for _, line := range []string{
		`{}`, ` { "op" : "send" , "class":"a\"}\\" , "values":{"x":[1,{"y":"]"}],"":{},"\u00e9":-1e5,"n":null,"t":true} } `,
		`{"op":"join","fom":["a",null],"lookahead":NaN,"federates":1e999,"constrained":0}`, `{"op":"\ud800"}`, `{"a":{"a":1,"a":2}}`,
	} {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		if r := new(Request); r.parse(line) == nil && ops[r.Op] == nil {
			t.Errorf("took the op %q", r.Op)
		}
		if !json.Valid(line) || !utf8.Valid(line) {
			return
		}
		var want any
		decoder := json.NewDecoder(bytes.NewReader(line))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		if got := decodeValue(bytes.TrimSpace(line)); !reflect.DeepEqual(got, want) {
			t.Errorf("got %#v, want %#v", got, want)
		}
	})
}
