package mapping_test

import (
	"os"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// eachWay runs a test with lookahead and under turns, both with phases.
func eachWay(t *testing.T, test func(*testing.T, rti.FederationOptions)) {
	t.Run("by lookahead", func(t *testing.T) { test(t, rti.FederationOptions{Until: "600", Phases: 2}) })
	t.Run("by turns", func(t *testing.T) { test(t, rti.FederationOptions{Until: "600", Phases: 2, Turns: &rti.Turns{}}) })
}

const honks = "time,class,object,volume\n1,Honk,,1\n5,Honk,,2\n"

func TestPlayingAndRecordingWithPhases(t *testing.T) {
	eachWay(t, func(t *testing.T, options rti.FederationOptions) {
		const rows = "time,class,object,volume,speed\nuntimed,Honk,,9,\n0,Vehicle,v,,1\n2,Honk,,1,\n600,Vehicle,v,,2\n"
		same(t, exchangeIn(t, options, player(t, rows), recorder(t)), rows)
		contains(t, exchangeIn(t, options, player(t, rows), tool(t, plain, `{"op":"join","lookahead":1,"subscribe":"Honk"}`+"\n"+`{"op":"phase"}`)),
			`"values":{"volume":9},"from":"a"}`+"\n"+`{"ok":true}`)
		options.Until = ""
		same(t, exchangeIn(t, options, player(t, rows), recorder(t)), rows)
	})
}

func TestPlayingAndRecordingEndAtAStop(t *testing.T) {
	eachWay(t, func(t *testing.T, options rti.FederationOptions) {
		const start = `{"op":"join","lookahead":1,"publish":"Honk"}` + "\n" + `{"op":"stop","time":5}` + "\n"
		same(t, exchangeIn(t, options, tool(t, plain, start), player(t, honks+"6,Honk,,3\n7,Honk,,4\n")),
			"played 2 rows of in.csv, up to time 5; left out 2 after the end")
		same(t, exchangeIn(t, options, tool(t, plain, start+`{"op":"send","class":"Honk","values":{"volume":1},"time":1}
{"op":"send","class":"Honk","values":{"volume":2},"time":5}
{"op":"send","class":"Honk","values":{"volume":3},"time":6}`), recorder(t)), honks)
	})
}

func TestRecorderKeepsWhatItHasWhenAnOperatorStops(t *testing.T) {
	eachWay(t, func(t *testing.T, options rti.FederationOptions) {
		server := rtitest.Start(t)
		options.Name, options.Modules, options.Federates = "f", road(), []string{"a", "b"}
		federation := must(server.Create(options))
		launch := func(name string) gateway.Options {
			return gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: "f", Name: name, Until: "600"}}
		}
		record, recorded := recorder(t), make(chan string, 1)
		go func() { recorded <- must(record(launch("b"))) }()
		s := gateway.NewSession(launch("a"))
		for _, r := range []gateway.Request{
			{Op: "join", Lookahead: "1", Publish: []string{"Honk"}},
			{Op: "send", Class: "Honk", Values: []byte(`{"volume":1}`), Time: "1"},
			{Op: "send", Class: "Honk", Values: []byte(`{"volume":2}`), Time: "5"},
			{Op: "send", Class: "Honk", Values: []byte(`{"volume":3}`), Time: "500"},
			{Op: "advance", Time: "10"},
		} {
			same(t, s.Do(t.Context(), r).Message, "")
		}
		federation.Abort()
		for federation.Status().Until == "600" && !t.Failed() { // until the sender has told its time
			same(t, s.Do(t.Context(), gateway.Request{Op: "poll"}).Message, "")
		}
		if reply := s.Do(t.Context(), gateway.Request{Op: "next"}); !reply.Done || reply.Time != "10" {
			t.Errorf("after the stop, next gave %+v", reply)
		}
		if err := s.Close(); err != nil {
			t.Error(err)
		}
		same(t, <-recorded, honks)
	})
}

func TestRecorderWithItsOwnEndHasAllOfThatInstant(t *testing.T) {
	csv := mapping.CSV{Path: file(t, "out.csv", ""), Until: "5"}
	// Events of low priority come after the recorder's own turn at their time.
	const late = `{"op":"schedule","name":"Late","time":5,"priority":-1}` + "\n" + next
	same(t, exchangeIn(t, queue(), tool(t, plain, `{"op":"join","publish":"Honk"}
{"op":"send","class":"Honk","values":{"volume":1},"time":1}
`+strings.Repeat(late, 2)+`{"op":"send","class":"Honk","values":{"volume":2},"time":5}
{"op":"send","class":"Honk","values":{"volume":3},"time":5.5}`), func(options gateway.Options) (string, error) {
		_, err := csv.Record(t.Context(), options)
		return string(must(os.ReadFile(csv.Path))), err
	}), honks)
}
