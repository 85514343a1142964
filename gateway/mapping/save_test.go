package mapping_test

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

// line is the tool's end of a conversation through a mapping.
type line struct {
	to    io.WriteCloser
	from  *bufio.Reader
	ended chan error
}

func dial(t *testing.T, m *mapping.Mapping, options gateway.Options) *line {
	in, to := io.Pipe()
	from, out := io.Pipe()
	l := &line{to, bufio.NewReader(from), make(chan error, 1)}
	options.Dialect = m.Dialect()
	go func() { l.ended <- errors.Join(gateway.Converse(t.Context(), in, out, options), out.Close()) }()
	return l
}

func (l *line) close() error { return errors.Join(l.to.Close(), <-l.ended) }

// ask returns the events and the reply, as they were written.
func (l *line) ask(format string, args ...any) (events, reply string) {
	_, err := fmt.Fprintf(l.to, format+"\n", args...)
	for err == nil && !strings.HasPrefix(reply, `{"ok"`) {
		events += reply
		reply, err = l.from.ReadString('\n')
	}
	return events, reply
}

const drivers = `
join: {lookahead: 1}
time: {unit: min, decimals: 0, origin: 100}
classes:
  TRUCK: {name: Vehicle, fields: {SPD: {name: speed, unit: km/h, federation_unit: m/s}, state: {default: Idle}}, constants: {plate: own}}
  HORN: {name: Honk, fields: {DB: volume}}
events:
  WAKE: {name: Alarm, args: {KM: {name: range, unit: km, federation_unit: nmi}}}
`

// driver is a tool whose every message depends on all that it has had.
type driver struct {
	Sum, Next int
	Log       string
}

type answer struct {
	OK, Done, Restored, Turns bool
	Time                      int
	Save                      *string
	State                     *driver
}

// drive fails when it would pass a minute.
func (d *driver) drive(l *line, failsAt int) (err error) {
	ask := func(format string, args ...any) (events string, a answer) {
		events, reply := l.ask(format, args...)
		if json.Unmarshal([]byte(reply), &a) != nil || !a.OK {
			err = cmp.Or(err, fmt.Errorf("%s: %s", format, reply))
		}
		return events, a
	}
	_, joined := ask(`{"op":"join","saves":true,"publish":["TRUCK","HORN"],"subscribe":["TRUCK","HORN"]}`)
	if *d = (driver{Next: 101}); joined.Restored {
		*d = *joined.State
	} else {
		ask(`{"op":"register","class":"TRUCK","object":"mine"}`)
	}
	for err == nil {
		events, a := ask(`{"op":"next","time":%d}`, d.Next)
		if a.Save != nil {
			ask(`{"op":"state","state":%s}`, must(json.Marshal(d)))
			continue
		} else if a.Time > failsAt {
			ask(`{"op":"resign","failure":"as planned"}`)
			break
		}
		for event := range strings.Lines(events) {
			if strings.Contains(event, `"time"`) { // the others come when they do
				d.Log, d.Sum = d.Log+event, (31*d.Sum+len(event))%1009
			}
		}
		if d.Log += fmt.Sprintln(a.Time); a.Done {
			break
		} else if a.Time < d.Next {
			continue
		}
		if d.Sum%2 == 0 && a.Time > 101 {
			ask(`{"op":"retract","id":"horn"}`)
		}
		d.Next += 1 + d.Sum%3
		ask(`{"op":"update","object":"mine","values":{"SPD":%d},"time":%d}`, d.Sum, a.Time+1)
		ask(`{"op":"send","class":"HORN","values":{"DB":%d},"time":%d,"id":"horn"}`, d.Sum, a.Time+6)
		if joined.Turns {
			ask(`{"op":"schedule","name":"WAKE","args":{"KM":%d.1},"time":%d}`, d.Sum, a.Time+7)
		}
	}
	return errors.Join(err, l.close())
}

// roadRun runs a player, a driver and a recorder for an hour.
type roadRun struct {
	data, trip, yaml string
	options          rti.FederationOptions
}

func newRoadRun(t *testing.T, turns *rti.Turns) *roadRun {
	trip := "time,class,object,speed,volume\n"
	for i := range 70 {
		trip += fmt.Sprintf("%d,Vehicle,van,%d,\n%d,Honk,,,%d\n", 53*i, i, 53*i+7, i)
	}
	return &roadRun{t.TempDir(), file(t, "trip.csv", trip), drivers, rti.FederationOptions{
		Name: "f", Modules: road(), Federates: []string{"player", "driver", "recorder"}, Until: "3600", NeedsAll: true, Turns: turns,
	}}
}

// run returns all that the three have to show.
func (r *roadRun) run(t *testing.T, failsAt int) (string, error) {
	server := rtitest.StartWith(t, rti.Options{Data: r.data})
	federation := must(server.Create(r.options))
	launch := func(name string) gateway.Options {
		return gateway.Options{RTI: server.URL(), Launch: &gateway.Launch{Federation: "f", Name: name, Until: r.options.Until}}
	}
	player, recorder := mapping.CSV{Path: r.trip}, mapping.CSV{Path: filepath.Join(r.data, "log.csv"), Model: must(omt.Merge(road()...))}
	var played, recorded mapping.Summary
	var errs [3]error
	var all sync.WaitGroup
	all.Go(func() { played, errs[0] = player.Play(t.Context(), launch("player")) })
	all.Go(func() { recorded, errs[1] = recorder.Record(t.Context(), launch("recorder")) })
	var d driver
	errs[2] = d.drive(dial(t, must(mapping.Load(file(t, "m.yaml", r.yaml))), launch("driver")), failsAt)
	all.Wait()
	if err := errors.Join(federation.Close(), server.Close()); err != nil {
		t.Fatal(err)
	}
	log, _ := os.ReadFile(recorder.Path)
	return fmt.Sprintln(played, recorded, d.Log, string(log)), errors.Join(errs[:]...)
}

func TestAMappedToolAPlayerAndARecorderResumeExactly(t *testing.T) {
	for name, turns := range map[string]*rti.Turns{"lookahead": nil, "turns": {}} {
		t.Run(name, func(t *testing.T) {
			want := must(newRoadRun(t, turns).run(t, 999))
			r := newRoadRun(t, turns)
			r.options.Checkpoints = &rti.Checkpoints{Every: "170"}
			for _, minute := range []int{115, 131, 147} {
				if got, _ := r.run(t, minute); strings.Contains(got, "\n160\n") || !strings.Contains(got, "\n110\n") {
					t.Fatalf("the run to minute %d gave %s", minute, got)
				}
				r.options.Resume = true
			}
			same(t, must(r.run(t, 999)), want)
			contains(t, want, "played 136 rows")
		})
	}
}

// The last checkpoint finds the player past its last row. Turns keep any from finishing before it.
func TestAResumeWithALaterEnd(t *testing.T) {
	want := must(newRoadRun(t, &rti.Turns{}).run(t, 999))
	r := newRoadRun(t, &rti.Turns{})
	r.options.Until, r.options.Checkpoints = "1705", &rti.Checkpoints{Every: "170"}
	contains(t, must(r.run(t, 999)), "left out 74 after the end")
	r.options.Until, r.options.Resume = "3600", true
	same(t, must(r.run(t, 999)), want)
}

func TestAResumeRefusesWhatHasChanged(t *testing.T) {
	for want, change := range map[string]func(*roadRun){
		"trip.csv is not the file that was being played": func(r *roadRun) { r.trip = file(t, "trip.csv", "time,class\n1,Honk\n") },
		"and the origin 100, with 0 decimals, and now":   func(r *roadRun) { r.yaml = strings.Replace(r.yaml, "100", "0", 1) },
		"of the class TRUCK, which":                      func(r *roadRun) { r.yaml = strings.Replace(r.yaml, "TRUCK", "truck", 1) },
	} {
		r := newRoadRun(t, nil)
		r.options.Checkpoints = &rti.Checkpoints{Every: "170"}
		_, _ = r.run(t, 115) // it fails as planned
		r.options.Resume = true
		change(r)
		_, err := r.run(t, 999)
		contains(t, fmt.Sprint(err), want)
	}
}
