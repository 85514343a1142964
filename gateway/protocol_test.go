package gateway_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/sharedtest"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

func TestScriptsOverEveryTransport(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	for _, path := range paths {
		for name, connect := range transports {
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) {
				s := newStage(t)
				script, err := os.ReadFile(path)
				s.ok(err)
				simulators := map[byte]*simulator{}
				for line := range strings.Lines(string(script)) {
					if line[0] == '#' {
						continue
					}
					if simulators[line[0]] == nil {
						simulators[line[0]] = connect(s)
					}
					if m := simulators[line[0]]; line[1] == '>' {
						m.write(line[3:])
					} else {
						m.expect(strings.TrimSpace(line[3:]))
					}
				}
				if left := s.server.Status().Federations; len(left) > 0 {
					t.Errorf("the last one out left %+v", left)
				}
			})
		}
	}
}

func TestLinesHoweverTheyAreSaved(t *testing.T) {
	const clean = `{"op":"join","federation":"é","name":"a"}` + "\n" + `{"op":"advance","time":2}` + "\n"
	wide := func(order unicode.Endianness) string {
		text, _ := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		return text
	}
	for _, text := range []string{
		clean, strings.TrimSpace(clean), strings.ReplaceAll(clean, "\n", "\r\n"), "\uFEFF" + clean, "\uFEFF\r\n" + clean + "\x1a",
		"\n \t\n" + strings.ReplaceAll(clean, "\n", "\n\n\uFEFF"), wide(unicode.LittleEndian), wide(unicode.BigEndian),
	} {
		s := newStage(t)
		var out strings.Builder
		s.ok(gateway.Converse(s.ctx, strings.NewReader(text), &out, s.options))
		if want := `{"ok":true,"time":0}` + "\n" + `{"ok":true,"time":2}` + "\n"; out.String() != want || s.state("a") != "" {
			t.Errorf("%q gives %q, and leaves the federate %q", text, &out, s.state("a"))
		}
	}
	newStage(t).pipes().ask("{\"op\":\"sync\",\"label\":\"caf\xe9\"}", `...is not UTF-8...`)
}

func TestALargeValuePassesWhole(t *testing.T) {
	sound := base64.StdEncoding.EncodeToString([]byte(strings.Repeat("0123456789", 300_000)))
	for name, connect := range transports {
		t.Run(name, func(t *testing.T) {
			s := newStage(t)
			a, b := connect(s).join("a"), connect(s).join("b")
			a.ask(`{"op":"send","class":"Honk","values":{"sound":{"base64":"`+sound+`"}}}`, `{"ok":true}`)
			b.ask(`{"op":"poll","wait":60}`, `{"event":"interaction","class":"Honk","values":{"sound":{"base64":"`+sound+`"}},"from":"a"}`)
		})
	}
}

func TestALongLineIsRefusedBeforeItEnds(t *testing.T) {
	a := newStage(t).pipes().join("a")
	a.write(strings.Repeat("x", gateway.MaxLine+1))
	a.expect(`{"ok":false,"error":"BadRequest","message":"...limit of 32 MiB..."}`)
	a.write(strings.Repeat("x", 1<<20) + "\n")
	a.ask(`{"op":"advance","time":1}`, `{"ok":true,"time":1}`)
}

func TestRequestsMayRunFarAheadOfTheReading(t *testing.T) {
	const steps = 20_000 // whose replies are more than a pipe holds
	a := newStage(t).pipes().join("a")
	var script strings.Builder
	for i := range steps {
		fmt.Fprintf(&script, `{"op":"advance","time":%d}`+"\n", i)
	}
	a.write(script.String())
	for i := range steps {
		a.expect(fmt.Sprintf(`{"ok":true,"time":%d}`, i))
	}
}

func TestRepliesAreNotHeldBehindARequestThatWaits(t *testing.T) {
	s := newStage(t)
	a, b := s.pipes().join("a"), s.pipes().join("b")
	a.ask(`{"op":"send","class":"Honk","time":9}`+"\n"+`{"op":"advance","time":5}`, `{"ok":true}`)
	b.ask(`{"op":"advance","time":5}`, `{"ok":true,"time":5}`)
	a.expect(`{"ok":true,"time":5}`)
}

func TestALaunchDecidesTheJoin(t *testing.T) {
	s := newStage(t)
	road, err := omt.ReadFile("testdata/road.xml")
	s.ok(err)
	_, err = s.server.Create(rti.FederationOptions{Name: "run", Modules: []*omt.Module{road}, Federates: []string{"a", "b"}})
	s.ok(err)
	launched := func(name string) *simulator {
		s.options.Launch = &gateway.Launch{Federation: "run", Name: name, Until: "10", Seed: "42"}
		return s.pipes()
	}
	a, b := launched("a"), launched("b")
	a.write(`{"op":"join","federation":"other","name":"x","fom":["nowhere.xml"],"federates":9,"lookahead":1}` + "\n")
	s.until("a waits", func() bool { return s.state("a") == "starting" })

	// A join that fails does not start the run without the federate.
	b.ask(`{"op":"join","publish":["Hnok"]}`, `{"ok":false,"error":"NameNotFound"...`)
	if state := s.state("a"); state != "starting" {
		t.Errorf("a is %s", state)
	}
	b.ask(`{"op":"join","name":"b"}`, `{"ok":true,"time":0,"until":10,"seed":42}`)
	a.expect(`{"ok":true,"time":0,"until":10,"seed":42,"name":"a"}`)
	a.ask(`{"op":"advance","time":9}`, `{"ok":true,"time":9}`)
	a.ask(`{"op":"advance","time":11}`, `{"ok":true,"time":10,"done":true}`)
}

func TestALostFederateIsAnEvent(t *testing.T) {
	s := newStage(t)
	a := s.pipes().join("a")
	conn, err := ambassador.Connect(s.ctx, s.server.URL())
	s.ok(err)
	_, err = ambassador.JoinFederationExecution(s.ctx, conn, ambassador.Membership{Federation: "f", Name: "go"}, ambassador.Callbacks[float64]{})
	s.ok(err)
	s.ok(conn.Close())
	a.ask(`{"op":"poll","wait":60}`, `{"event":"lost","federate":"go","from":"go"}`)
}

func TestAVariantRecordOfRPR(t *testing.T) {
	modules, err := filepath.Glob(sharedtest.Path(t, "foms/rpr2-modules") + "/*.xml")
	s := newStage(t)
	s.ok(err)
	paths, err := json.Marshal(modules)
	s.ok(err)
	a, b := s.pipes(), s.pipes()
	a.ask(`{"op":"join","federation":"f","name":"a","lookahead":1,"publish":["Aircraft"],"fom":`+string(paths)+`}`, `{"ok":true,"time":0}`)
	b.ask(`{"op":"join","federation":"f","name":"b","constrained":true,"subscribe":["Platform"]}`, `{"ok":true,"time":0}`)
	const values = `{"Spatial":{"DeadReckoningAlgorithm":"Static","SpatialStatic":{"WorldLocation":{"X":1,"Y":2,"Z":3.5},` +
		`"IsFrozen":false,"Orientation":{"Psi":0.1,"Theta":0,"Phi":0}}}}`
	a.ask(`{"op":"register","class":"Aircraft","object":"jet"}`, `{"ok":true}`)
	a.ask(`{"op":"update","object":"jet","values":`+values+`,"time":2}`, `{"ok":true}`)
	a.ask(`{"op":"resign"}`, `{"ok":true}`)
	b.ask(`{"op":"next"}`, `{"event":"discover","object":"jet","class":"BaseEntity.PhysicalEntity.Platform","from":"a"}`)
	b.expect(`{"event":"reflect","object":"jet","values":` + values + `,"time":2,"from":"a"}`)
}
