package mapping_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/rti/rtitest"
	"github.com/tactus-rti/tactus/timemgmt"
)

// rewriter returns what replaces a file of that name, and returns its path.
func rewriter(f *testing.F, name string) func(text string) string {
	path := filepath.Join(f.TempDir(), name)
	return func(text string) string {
		return must(path, os.WriteFile(path, []byte(text), 0o600))
	}
}

// FuzzLoad checks that every fault of a mapping, or of a sheet, names its file.
func FuzzLoad(f *testing.F) {
	f.Add(string(must(os.ReadFile("testdata/truck.yaml"))), "time;class;object;KNOTS\n1,5;TRUCK;t;2\n")
	f.Add(cards, "sep=,\ntime,class,object,SPD,ST\n1,TRUCK,t,1e3,2\n2,(delete),t\n")
	f.Add("time: {unit: h, decimals: 2}\nclasses: {A: &a {name: Honk}, B: {<<: *a}}", "time,class\n1,A")
	f.Add("version: 1", string(must(os.ReadFile("testdata/trip.csv"))))
	model, yamlFile, csvFile := must(fom.Merge(road()...)), rewriter(f, "m.yaml"), rewriter(f, "in.csv")
	f.Fuzz(func(t *testing.T, yaml, sheet string) {
		m, err := mapping.Load(yamlFile(yaml))
		if err == nil {
			err = m.Check(model)
		}
		if err == nil {
			err = (&mapping.CSV{Path: csvFile(sheet), Mapping: m, Model: model}).Check(timemgmt.Float64)
		}
		if err != nil && !strings.Contains(err.Error(), "m.yaml") && !strings.Contains(err.Error(), "in.csv") {
			t.Errorf("the error %v has no place", err)
		}
	})
}

// FuzzTool checks that whatever a tool writes through a mapping, its federate ends resigned.
func FuzzTool(f *testing.F) {
	const join = "join: {federation: f, fom: [road.xml], lookahead: 1}"
	truck := string(must(os.ReadFile("testdata/truck.yaml")))
	f.Add(truck, "POS 1 t 1.5D+02 .36+002 2\nWAIT 10.\nPOS 11 'it''s' 1 2 1\nWAIT x")
	f.Add(strings.Replace(truck, "blanks", "csv", 1), "POS,1,\"t\",1,2,2\nWAIT,10")
	f.Add(join+"\nrecords: {format: fixed, from_tool: [{op: next, columns: [{name: time, width: 4, decimals: 1}]}], "+
		"to_tool: [{event: grant, columns: [{name: time, width: 6}]}]}", "  5\n1000")
	f.Add(strings.Replace(trucks, "join: {lookahead: 1}", join, 1), `{"op":"join","publish":["TRUCK","TOOT"]}
{"op":"register","class":"TRUCK","object":"t"}
{"op":"update","object":"t","values":{"ST":1,"X":1e3,"SPD":NaN,"NOTE":"mine"},"time":1.5}
{"op":"send","class":"TOOT","values":{"volume":3},"time":2}
{"op":"next","time":10}`)
	server, yamlFile := rtitest.Start(f), rewriter(f, "m.yaml")
	f.Fuzz(func(t *testing.T, yaml, script string) {
		m, err := mapping.Load(yamlFile(yaml))
		if err != nil || strings.Contains(yaml+script, "federates") || strings.Contains(script, "wait") {
			t.Skip("it is at fault, or could wait for another federate")
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		err = gateway.Converse(ctx, strings.NewReader(script), new(strings.Builder),
			gateway.Options{RTI: server.URL(), Dir: "testdata", Confined: true, Dialect: m.Dialect()})
		if left := server.Status().Federations; len(left) > 0 || ctx.Err() != nil {
			t.Errorf("ended with %v, and left %+v", err, left)
		}
	})
}
