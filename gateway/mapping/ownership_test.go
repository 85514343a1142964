package mapping_test

import (
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// says checks that a request succeeds, and the events that come with it.
func (l *line) says(t *testing.T, request string, want ...string) {
	t.Helper()
	events, reply := l.ask("%s", request)
	contains(t, reply, `{"ok":true`)
	same(t, strings.TrimSpace(events), strings.Join(want, "\n"))
}

func pairOnRoad(t *testing.T) (a, b gateway.Options) {
	server := rtitest.Start(t)
	must(server.Create(rti.FederationOptions{Name: "f", Modules: road()}))
	launch := func(name string) gateway.Options {
		return gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: "f", Name: name}}
	}
	return launch("a"), launch("b")
}

func TestOwnershipAndRetractionInAToolsTerms(t *testing.T) {
	first, second := pairOnRoad(t)
	a, b := dial(t, must(mapping.Load(file(t, "m.yaml", drivers))), first), dial(t, nil, second)
	a.says(t, `{"op":"join","publish":"TRUCK","subscribe":"TRUCK","constrained":false}`)
	b.says(t, `{"op":"join","publish":"Vehicle","subscribe":"Vehicle","constrained":true}`)

	// The defaults go with the first update that stands.
	a.says(t, `{"op":"register","class":"TRUCK","object":"truck"}`)
	a.says(t, `{"op":"update","object":"truck","values":{"SPD":18},"time":102,"id":1}`)
	a.says(t, `{"op":"delete","object":"truck","time":103,"id":2}`)
	a.says(t, `{"op":"retract","id":2}`)
	a.says(t, `{"op":"update","object":"truck","values":{"SPD":36},"time":102}`)
	a.says(t, `{"op":"register","class":"TRUCK","object":"lorry"}`)
	a.says(t, `{"op":"update","object":"lorry","values":{"SPD":18},"time":102,"id":3}`)
	a.says(t, `{"op":"retract","id":3}`)
	a.says(t, `{"op":"update","object":"lorry","values":{"SPD":72},"time":102}`)
	a.says(t, `{"op":"advance","time":104}`)
	b.says(t, `{"op":"advance","time":200}`,
		`{"event":"discover","object":"truck","class":"Vehicle","from":"a"}`,
		`{"event":"discover","object":"lorry","class":"Vehicle","from":"a"}`,
		`{"event":"reflect","object":"truck","values":{"plate":"own","speed":5,"state":"Idle"},"time":120,"from":"a"}`,
		`{"event":"reflect","object":"truck","values":{"plate":"own","speed":10},"time":120,"from":"a"}`,
		`{"event":"reflect","object":"lorry","values":{"plate":"own","speed":20,"state":"Idle"},"time":120,"from":"a"}`)

	b.says(t, `{"op":"acquire","object":"truck","attributes":["speed","plate"]}`)
	a.says(t, `{"op":"poll"}`, `{"event":"wanted","object":"truck","attributes":["SPD","plate"]}`)
	a.says(t, `{"op":"divest","object":"truck","attributes":"SPD"}`)
	a.says(t, `{"op":"deny","object":"truck","attributes":"plate"}`)
	b.says(t, `{"op":"poll"}`, `{"event":"acquired","object":"truck","attributes":["speed"]}`, `{"event":"unavailable","object":"truck","attributes":["plate"]}`)
	b.says(t, `{"op":"update","object":"truck","values":{"speed":5}}`)
	b.says(t, `{"op":"register","class":"Vehicle","object":"van"}`)
	b.says(t, `{"op":"divest","object":"van","attributes":["HLAprivilegeToDeleteObject","speed"]}`)
	a.says(t, `{"op":"poll"}`, `{"event":"reflect","object":"truck","values":{"SPD":18},"from":"b"}`,
		`{"event":"discover","object":"van","class":"TRUCK","from":"b"}`,
		`{"event":"offered","object":"van","attributes":["HLAprivilegeToDeleteObject","SPD"]}`)
	a.says(t, `{"op":"acquire","object":"van","attributes":["HLAprivilegeToDeleteObject","SPD"]}`)
	a.says(t, `{"op":"poll"}`, `{"event":"acquired","object":"van","attributes":["HLAprivilegeToDeleteObject","SPD"]}`)
	a.says(t, `{"op":"update","object":"van","values":{"SPD":36}}`)
	a.says(t, `{"op":"delete","object":"van"}`)
	a.says(t, `{"op":"poll"}`) // by when the RTI has had those
	b.says(t, `{"op":"poll"}`, `{"event":"reflect","object":"van","values":{"speed":10},"from":"a"}`, `{"event":"remove","object":"van","from":"a"}`)
	must(0, a.close())
	must(0, b.close())
}

func TestAToolWithRecordsKeepsItsAttributes(t *testing.T) {
	first, second := pairOnRoad(t)
	b := dial(t, nil, second)
	b.says(t, `{"op":"join","publish":"Vehicle","subscribe":"Vehicle","lookahead":1}`)
	a := dial(t, must(mapping.Load("testdata/truck.yaml")), first)
	must(a.to.Write([]byte("POS 1 t1 0 0 1\nWAIT 2\n")))
	b.says(t, `{"op":"poll","wait":60}`, `{"event":"discover","object":"t1","class":"Vehicle","from":"a"}`)
	b.says(t, `{"op":"acquire","object":"t1","attributes":"speed"}`)
	events, _ := b.ask(`{"op":"advance","time":170}`)
	same(t, must(a.from.ReadString('\n')), "NOW 2\n")
	more, _ := b.ask(`{"op":"poll"}`)
	contains(t, events+more, `{"event":"unavailable","object":"t1","attributes":["speed"]}`)
	must(0, a.close())
	must(0, b.close())
}
