package mapping_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func road() []*omt.Module { return []*omt.Module{must(omt.ReadFile("testdata/road.xml"))} }

func file(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// federate is one side of an exchange, which returns what it has written.
type federate func(gateway.Options) (string, error)

// tool writes a script through a mapping.
func tool(t *testing.T, yaml, script string) federate {
	m := must(mapping.Load(file(t, "m.yaml", yaml)))
	return func(options gateway.Options) (string, error) {
		var out strings.Builder
		options.Dialect = m.Dialect()
		err := gateway.Converse(t.Context(), strings.NewReader(script), &out, options)
		return out.String(), err
	}
}

func player(t *testing.T, text string) federate {
	csv := mapping.CSV{Path: file(t, "in.csv", text)}
	return func(options gateway.Options) (string, error) {
		summary, err := csv.Play(t.Context(), options)
		return summary.String(), err
	}
}

func recorder(t *testing.T) federate {
	csv := mapping.CSV{Path: file(t, "out.csv", "an earlier recording, which may be longer than the new one\n")}
	return func(options gateway.Options) (string, error) {
		_, err := csv.Record(t.Context(), options)
		return strings.TrimPrefix(string(must(os.ReadFile(csv.Path))), "\uFEFF"), err
	}
}

// exchange runs two federates until time 600, and returns what the second has written, and any errors.
func exchange(t *testing.T, first, second federate) string {
	return exchangeIn(t, rti.FederationOptions{Until: "600"}, first, second)
}

// exchangeIn is exchange in a given kind of federation. Any measures come last.
func exchangeIn(t *testing.T, options rti.FederationOptions, first, second federate) string {
	server := rtitest.Start(t)
	options.Name, options.Modules, options.Federates = "f", road(), []string{"a", "b"}
	federation := must(server.Create(options))
	var results [2]string
	var all sync.WaitGroup
	for i, f := range []federate{first, second} {
		all.Go(func() {
			out, err := f(gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: "f", Name: "ab"[i : i+1], Until: options.Until}})
			if results[i] = strings.Repeat(out, i); err != nil {
				results[i] += err.Error() + "\n"
			}
		})
	}
	all.Wait()
	for _, f := range federation.Status().Departed {
		for name, value := range f.Measures {
			results[1] += fmt.Sprintln(name, "=", value)
		}
	}
	return results[0] + results[1]
}

func same(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func contains(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("got\n%s\nwant it to have\n%s", got, want)
	}
}

const trucks = `
join: {lookahead: 1}
time: {unit: min}
classes:
  TRUCK:
    name: Vehicle
    fields:
      SPD: {name: speed, unit: km/h, federation_unit: m/s, default: 0}
      X: {name: position.x, unit: ft, federation_unit: m}
      ST: {name: state, codes: {1: Idle, 2: Moving}}
      NOTE: {local: true}
    constants: {position.y: 0}
  ROAR: {name: Honk, constants: {angry: true}}
  TOOT: {name: Honk, constants: {angry: false}}
`

func TestJSONToolIsTranslatedBothWays(t *testing.T) {
	same(t, exchange(t, tool(t, trucks, `{"op":"join","publish":["TRUCK","TOOT","LUNCH"]}
{"op":"register","class":"TRUCK","object":"t"}
{"op":"update","object":"t","values":{"ST":1,"NOTE":"mine"},"time":1}
{"op":"update","object":"t","values":{"X":1000},"time":1.5}
{"op":"send","class":"LUNCH","time":2}
{"op":"send","class":"TOOT","values":{"volume":3},"time":2}
{"op":"advance","time":10}`), recorder(t)), `time,class,object,speed,state,position.x,position.y,angry,volume
60,Vehicle,t,0,Idle,,,,
90,Vehicle,t,,,304.8,0,,
120,Honk,,,,,,false,3
`)
	contains(t, exchange(t, player(t, "time,class,object,speed,state,angry\n30,Vehicle,v,10,Moving\n90,Honk,,,,no\n"),
		tool(t, trucks, `{"op":"join","subscribe":["TRUCK","TOOT"]}`+"\n"+`{"op":"advance","time":2.50}`)),
		`{"event":"discover","object":"v","class":"TRUCK","from":"a"}
{"event":"reflect","object":"v","values":{"SPD":36,"ST":2},"time":0.5,"from":"a"}
{"event":"interaction","class":"TOOT","values":{},"time":1.5,"from":"a"}
{"ok":true,"time":2.50}`)
}

const cards = trucks + `
records:
  format: blanks
  from_tool:
    - {op: update, class: TRUCK, columns: [{text: POS}, time, object, SPD, plate]}
    - {op: next, columns: [{text: WAIT}, time]}
  to_tool:
    - {event: reflect, class: TRUCK, columns: [{text: POS}, time, object, {name: SPD, decimals: 1}, plate]}
    - {event: grant, columns: [{text: NOW}, time]}
    - {event: end, columns: [{text: END}]}
`

func TestRecords(t *testing.T) {
	same(t, exchange(t, tool(t, cards, " POS  1.5D+00 t  .36+002 'it''s 1'\n WAIT 10."), recorder(t)),
		"time,class,object,plate,speed\n90,Vehicle,t,it's 1,10\n")
	sheet := "time,class,object,speed,plate\n60,Vehicle,v,10,A 1\n120,Vehicle,v,5\n"
	same(t, exchange(t, player(t, sheet), tool(t, cards, "WAIT 5\nWAIT 5\nWAIT 5\nWAIT 99")),
		"POS 1 v 36.0 \"A 1\"\nNOW 1\nPOS 2 v 18.0 \"A 1\"\nNOW 2\nNOW 5\nEND\n")
	for line, want := range map[string]string{
		"POS 1 t ***** a": "line 1 of the simulator's records: SPD: the field is all asterisks",
		"POS 1 t 1O a":    `SPD: "1O" is not a number`,
		"POS 1 t":         "SPD: the record ends after 3 of its 5 columns",
		"POS .5 t 1 a":    "time 0.5 is before 1, the time 0 plus the lookahead 1",
		"hello":           "stray print",
	} {
		contains(t, exchange(t, player(t, "time,class"), tool(t, cards, line)), want)
	}
	same(t, exchange(t, player(t, "time,class"), tool(t, cards+"    - {event: error, columns: [{text: BAD}, line]}", "WAIT x\nWAIT 1")), "BAD 1\nNOW 1\n")
	narrow := "join: {lookahead: 1}\nrecords: {format: fixed, from_tool: [{op: next, columns: [time]}], to_tool: [{event: grant, columns: [{name: time, width: 2}]}]}"
	got := exchange(t, player(t, "time,class"), tool(t, narrow, "5\n100"))
	contains(t, got, " 5\n")
	contains(t, got, "time: 100 does not fit its width of 2")
}

func TestARecordingPlaysBackAsItIs(t *testing.T) {
	for _, recording := range []string{
		string(must(os.ReadFile("testdata/trip.csv"))),
		"time,class,object,words,sound.base64\n1,Honk,,'007,\n1,Honk,,',\n1,Honk,,\"'\"\" a\\r\\n\"\"\",\n1,Honk,,'TRUE,'/w==\n600,Honk,,'Mar 1,\n",
	} {
		same(t, exchange(t, player(t, recording), recorder(t)), recording)
	}
}

func TestSheetsAsSpreadsheetsSaveThem(t *testing.T) {
	for _, sheet := range []string{
		"sep=;\r\nMy trip;;\r\n\r\nTIME;Event;Object;Speed\r\n1,5;vehicle;v;1,250\r\n;;;\r\n",
		"\uFEFFobject\ttime\tclass\tspeed\t\nv\t1.5\tVehicle\t 1.25D0 \t",
	} {
		same(t, exchange(t, player(t, sheet), recorder(t)), "time,class,object,speed\n1.5,Vehicle,v,1.25\n")
	}
	for rows, want := range map[string]string{
		"2;Vehicle;v;1.250": "in.csv:3: speed: 1.250 is ambiguous",
		"2;Vehicel;v;1":     `in.csv:3: the FOM has no class "Vehicel"; did you mean "Vehicle"?`,
		"1e999;Vehicle;v;1": "in.csv:3: time: 1e999 is too large",
		";Vehicle;v;1":      "in.csv:3: time: the cell is empty",
		"2;(delete);w":      `in.csv:3: there is no object "w"`,
	} {
		got := exchange(t, player(t, "time;class;object;speed\n1;Vehicle;v;1\n"+rows), recorder(t))
		contains(t, got, want)
		contains(t, got, "time,class,object\n") // nothing was sent
	}
}

func TestFaultsHaveTheirLines(t *testing.T) {
	const field = "classes:\n  T:\n    name: Vehicle\n    fields:\n      S: "
	for yaml, want := range map[string]string{
		"version: 2\nnovelty: 1":                                 "m.yaml:1: the file has version 2",
		"tyme: {}\ntime: {unit: ft}":                             "m.yaml:2: ft is a length, not a time",
		field + "{unit: knotts, federation_unit: m/s}":           `m.yaml:5: unknown unit "knotts"; did you mean "knot"?`,
		field + "{unit: kn, federation_unit: kg}":                `cannot convert "kn", a speed, to "kg", a mass`,
		field + "{name: speed, unit: kn, federation_unit: km/h}": "m.yaml:5: S: the FOM has speed in m/s",
		field + "position.z":                                     `m.yaml:5: S: Vehicle.position has no field "z"`,
		field + "{name: state, codes: {1: Parked}}":              "m.yaml:5: S: code 1:",
		strings.Replace(cards, "SPD, plate]", "SPD, plat]", 1):   `m.yaml:19: Vehicle has no field "plat"; did you mean "plate"?`,
	} {
		m, err := mapping.Load(file(t, "m.yaml", yaml))
		if err == nil {
			err = m.Check(must(fom.Merge(road()...)))
		}
		if err == nil {
			t.Errorf("no fault in %s", yaml)
		} else {
			contains(t, err.Error(), want)
		}
	}
}

func TestTheReferenceShowsTheExample(t *testing.T) {
	contains(t, string(must(os.ReadFile("../../docs/mapping.md"))), string(must(os.ReadFile("testdata/truck.yaml"))))
}
