package core_test

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/rti/internal/savefile"
	"github.com/tactus-rti/tactus/timemgmt"
)

var rewrite = flag.Bool("update", false, "rewrite the transcripts in testdata")

// TestScripts plays each script in testdata, and compares it with its own
// transcript. testdata/README.md describes the language.
func TestScripts(t *testing.T) {
	for _, path := range scriptPaths(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want, got := (&script{t: t}).play(path)
			if *rewrite {
				if err := os.WriteFile(path, []byte(strings.Join(got, "\n")), 0o644); err != nil {
					t.Fatal(err)
				}
				return
			}
			want, got = append(want, "(the end)"), append(got, "(the end)")
			for i := range min(len(want), len(got)) {
				if got[i] != want[i] {
					t.Fatalf("%s:%d:\n got: %s\nwant: %s\nRun with -update to see all that differs.", path, i+1, got[i], want[i])
				}
			}
		})
	}
}

func scriptPaths(t *testing.T) []string {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no scripts: %v", err)
	}
	return paths
}

// script is a script being played.
type script struct {
	t     *testing.T
	place string // the file and line being played

	x                *core.Federation
	kind             timemgmt.Kind
	ports, federates handleNames // by the handles that they joined with, and by those they have
	objects, regions handleNames
	numbered         bool // messages show their numbers
	storage
	below []string // the lines that go below the present command

	refusals []serviceRefusal
	seen     map[string]bool // the standard's names of the calls that went through, and the callbacks
}

// serviceRefusal is an exception, and the standard's name for the service that gave it.
type serviceRefusal struct{ service, exception, place string }

func (s *script) fatalf(format string, args ...any) {
	s.t.Fatalf("%s: %s", s.place, fmt.Sprintf(format, args...))
}

// play returns the lines of a script as they are, and as they should be.
func (s *script) play(path string) (written, played []string) {
	data, err := os.ReadFile(path)
	if err != nil {
		s.t.Fatal(err)
	}
	s.seen, s.storage = map[string]bool{}, storage{saves: map[string][]byte{}, restoredAs: handleNames{}}
	written = strings.Split(string(data), "\n")
	for i, line := range written {
		switch {
		case line == "" || line[0] == '#':
			played = append(played, line)
		case line[0] != ' ':
			s.place, s.below = fmt.Sprint(path, ":", i+1), nil
			command, _, _ := strings.Cut(line, " => ")
			played = append(played, command+" => "+s.run(strings.Fields(command)))
			for _, text := range s.below {
				played = append(played, "    "+text)
			}
		}
	}
	return written, played
}

// run runs a command, and returns its result.
func (s *script) run(words []string) string {
	switch words[0] {
	case "federation":
		return s.create(words[1:])
	case "status":
		return s.showStatus()
	case "handles":
		return s.showHandles()
	case "explain":
		return fmt.Sprintf("(%s)", s.x.Explain())
	case "pause", "resume", "step", "stop", "pace":
		return s.control(words)
	case "restart": // a new federation, for which the names of objects and regions still stand
		objects, regions := s.objects, s.regions
		defer func() { s.objects, s.regions = objects, regions }()
		return s.create(words[1:])
	case "clock":
		s.x.SetWallClock(time.Duration(s.number(words[1])) * time.Millisecond)
		s.x.Tick()
		s.showOutputs(s.x.Outputs())
		return "ok"
	case "storage":
		return s.setStorage(words[1:])
	case "exhausted":
		return fmt.Sprint(s.x.Exhausted())
	}
	var results []string
	for who := range strings.SplitSeq(words[0], ",") {
		results = append(results, s.act(who, words[1], words[2:]))
	}
	return strings.Join(slices.Compact(results), "; ")
}

func (s *script) create(options []string) string {
	config, merge := core.Config{Name: "test", Version: "Tactus", Modules: []*omt.Module{roadModule(s.t, "road.fed")}}, omt.Merge
	s.numbered = false
	for _, option := range options {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "name":
			config.Name = value
		case "models":
			config.Modules = nil
			for name := range strings.SplitSeq(value, ",") {
				config.Modules = append(config.Modules, roadModule(s.t, name))
			}
		case "managed":
			merge = fom.Merge
		case "numbered":
			s.numbered = true
		case "checkpoints":
			config.Checkpoints, _ = config.Time.ParseStep(value)
		case "resume":
			config.Resume, _ = savefile.Decode(s.saves[core.CheckpointLabel])
		case "integer":
			config.Time = timemgmt.Integer64
		case "observed":
			config.Observed = true
		case "expect":
			config.Expect = strings.Split(value, ",")
		case "limit":
			config.QueueLimit = int(s.number(value))
		case "phases":
			config.Phases = int(s.number(value))
		case "paced":
			config.Paced = true
		case "until":
			s.kind = config.Time
			config.Until = new(timemgmt.Time(s.parseTime(value)))
		case "turns":
			config.Turns = &core.Turns{LoopLimit: int(s.number(cmp.Or(value, "0")))}
		case "listen": // as b:a, or b:a:Event
			parts := strings.Split(value, ":")
			config.Turns.Listeners = append(config.Turns.Listeners, core.Listener{Federate: parts[0], To: parts[1], Events: parts[2:]})
		default:
			s.fatalf("unknown option %q", option)
		}
	}
	var err error
	if config.Model, err = merge(config.Modules...); err != nil {
		s.fatalf("%v", err)
	}
	s.x, s.kind = core.New(config), config.Time
	s.ports, s.federates = handleNames{core.Observer: "observer", core.Logger: "log"}, handleNames{0: "RTI"}
	s.objects, s.regions = handleNames{}, handleNames{}
	return "ok"
}

// act runs one federate's command, and checks that a refusal changes nothing.
func (s *script) act(who, verb string, args []string) string {
	status, model := s.x.Status(), s.x.Model()
	service, result, err := s.perform(who, verb, args)
	outputs := s.x.Outputs()
	if err != nil {
		reported := len(outputs) > 0 && !slices.ContainsFunc(outputs, func(o core.Output) bool {
			return o.To != core.Logger && (o.Message.Op != wire.Receive || o.Message.Federate != 0)
		})
		if s.showOutputs(outputs); !reported && (len(outputs) > 0 || s.x.Model() != model || !reflect.DeepEqual(s.x.Status(), status)) {
			s.fatalf("the call was refused (%v), and yet changed something", err)
		}
		s.refusals = append(s.refusals, serviceRefusal{service, string(core.Refusal(err).Exception), s.place})
		return err.Error()
	}
	s.seen[service] = true
	s.showOutputs(outputs)
	s.runErrand()
	return result
}

func (s *script) control(words []string) string {
	var err error
	switch words[0] {
	case "pause":
		err = s.x.Pause()
	case "resume":
		err = s.x.Resume()
	case "step":
		err = s.x.Step()
	case "stop":
		s.x.Stop()
	case "pace":
		s.x.Pace(timemgmt.Time(s.parseTime(words[1])))
	}
	if err != nil {
		return err.Error()
	}
	s.showOutputs(s.x.Outputs())
	if t, withheld := s.x.Withheld(); withheld && words[0] == "pace" {
		return "next " + s.showTime(uint64(t))
	}
	return s.x.RunState()
}

func (s *script) showOutputs(outputs []core.Output) {
	// Only the order of each federate's own callbacks means anything.
	slices.SortStableFunc(outputs, func(a, b core.Output) int { return strings.Compare(s.ports[a.To], s.ports[b.To]) })
	if slices.ContainsFunc(outputs, func(o core.Output) bool { return o.Message.Op == wire.Restored && o.Message.Has(wire.Yes) }) {
		maps.Copy(s.federates, s.restoredAs)
	}
	for _, o := range outputs {
		m, text := &o.Message, o.Message.Text
		if m.Op == wire.InitiateRestore {
			s.restoredAs[m.Federate] = m.Text
		}
		if o.To != core.Logger {
			text = s.showCallback(m)
			s.seen[core.ServiceName(m)+onlyIf(m.Has(wire.Timed), "WithTime")+onlyIf(m.Op == wire.Updates && m.Text != "", "WithRate")] = true
		}
		s.below = append(s.below, s.ports[o.To]+": "+text)
	}
}

func roadModule(t *testing.T, name string) *omt.Module {
	module, err := omt.ReadFile("testdata/models/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return module
}

func roadModel(t *testing.T) *omt.Model {
	model, err := omt.Merge(roadModule(t, "road.fed"))
	if err != nil {
		t.Fatal(err)
	}
	return model
}
