package launcher

import (
	"errors"
	"io/fs"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// reader gives the keys of a federation file their meaning. federation.schema.json
// in docs must list the same keys.
type reader struct {
	*yamltree.Reader
	file       *File
	outputs    []outputPath // the files that a run empties
	step       string       // for the federates that give none
	listeners  []listener
	assemblies []assemblyEntry
	checkLater []Federate // once the object model is whole
	others     []error    // the faults in other files
}

func (r *reader) readFile(root *yamltree.Node) {
	if root.Kind == yamltree.Null {
		r.Faultf(root.Line, "the file is empty; a federation file needs at least the keys federation and federates")
		return
	}
	r.file.model, _ = fom.Merge() // the standard modules alone have no fault
	// fom may choose the kind of time, time overrides it, and until depends on it.
	r.Map(root, "a federation file", []yamltree.Key{
		yamltree.Required("federation", "traffic", func(v yamltree.Value) { r.file.Federation = r.Name(v) }),
		yamltree.Optional("fom", "[traffic.xml]", r.readFOM),
		yamltree.Optional("time", "integer", r.readTime),
		yamltree.Optional("until", "3600", r.readUntil),
		yamltree.Optional("seed", "1", r.readSeed),
		yamltree.Optional("phases", "2", func(v yamltree.Value) { r.file.Phases = r.readCount(v, 0) }),
		yamltree.Optional("pace", "1", r.readPace),
		yamltree.Optional("turns", "true", r.readTurns),
		yamltree.Optional("loop_limit", "10000", r.readLoopLimit),
		yamltree.Optional("step", "0.05", func(v yamltree.Value) { r.step = r.readStep(v) }),
		yamltree.Optional("join_timeout", "2m", r.readJoinTimeout),
		yamltree.Required("federates", "[{name: cars, run: [./cars]}]", r.readFederates),
		yamltree.Optional("replications", "30", func(v yamltree.Value) { r.file.Replications = r.readCount(v, 1) }),
		yamltree.Optional("sweep", "{port.berths: [2, 3, 4]}", r.readSweep),
		yamltree.Optional("plan", "{objects: ["+markerExample+"]}", r.readPlan),
	})
	r.checkOutputs()
}

func (r *reader) readFOM(v yamltree.Value) {
	r.file.model = nil
	paths, _ := r.Scalars(v, "a list of files")
	for _, item := range paths {
		path := r.file.resolve(item.Text)
		module, err := omt.ReadFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			r.Faultf(item.Line, "the FOM file %s does not exist; paths start from this file's folder", path)
		case err != nil:
			r.Faultf(item.Line, "%v", err)
		default:
			r.file.Modules = append(r.file.Modules, module)
			r.file.sources = append(r.file.sources, path)
		}
	}
	if len(r.file.Modules) < len(paths) {
		return // the rest would fail to merge for want of the missing one
	}
	model, err := fom.Merge(r.file.Modules...)
	if r.file.model = model; err != nil {
		r.Faultf(v.Line, "%v", err)
	} else if kind, ok := timemgmt.KindNamed(model.TimeType()); ok {
		r.file.Time = kind
	}
}

func (r *reader) readTime(v yamltree.Value) {
	switch strings.ToLower(v.Text) {
	case "float", "hlafloat64time":
		r.file.Time = timemgmt.Float64
	case "integer", "hlainteger64time":
		r.file.Time = timemgmt.Integer64
	default:
		r.Wrong(v, "float or integer")
	}
}

func (r *reader) readUntil(v yamltree.Value) {
	if !r.Scalar(v, "a time") {
		return
	}
	if err := r.file.SetUntil(v.Text); err != nil {
		r.Faultf(v.Line, "until: %v", err)
	}
}

func (r *reader) readSeed(v yamltree.Value) {
	var err error
	if r.file.Seed, err = strconv.ParseInt(v.Text, 10, 64); err != nil {
		r.Wrong(v, "a whole number that fits in 64 bits")
	}
}

func (r *reader) readFederates(v yamltree.Value) {
	if v.Kind != yamltree.List {
		r.Wrong(v, "a list")
		return
	}
	if len(v.Items) == 0 {
		r.Faultf(v.Line, "the list of federates is empty; add one, as in `federates: %s`", v.Key.Example)
	}
	lines := map[string]int{}
	for _, item := range v.Items {
		r.file.Federates = append(r.file.Federates, r.readFederate(item, lines))
	}
	r.checkListeners()
	r.checkAssemblies()
	for _, federate := range r.checkLater {
		r.checkServed(federate)
	}
}

// readFederate also notes the line of the federate's name.
func (r *reader) readFederate(item *yamltree.Node, lines map[string]int) Federate {
	federate := Federate{Step: r.step}
	var ways []string // in which it is run; it needs just one
	sound := true     // its mapping, if it has one, has no fault
	program := func(v yamltree.Value) {
		ways = append(ways, v.Key.Name)
		federate.Command, federate.Pipe, federate.HTTP = r.readCommand(v, !federate.External), v.Key.Name == "pipe", v.Key.Name == "http"
	}
	whole := r.Map(item, "a federate", []yamltree.Key{
		yamltree.Required("name", "cars", func(v yamltree.Value) {
			federate.Name = r.Name(v)
			if first, taken := lines[federate.Name]; taken {
				r.Faultf(v.Line, "the federate on line %d is named %q too; give each its own name", first, federate.Name)
			} else if federate.Name != "" {
				lines[federate.Name] = v.Line
			}
		}),
		yamltree.Optional("external", "true", func(v yamltree.Value) { federate.External = r.Bool(v) }),
		yamltree.Optional("run", "[go, run, ./cars]", program),
		yamltree.Optional("pipe", "[python3, cars.py]", program),
		yamltree.Optional("http", "[python3, cars.py]", program),
		yamltree.Optional("play", "orders.csv", func(v yamltree.Value) { ways, federate.Play = append(ways, "play"), r.readInputPath(v) }),
		yamltree.Optional("record", "log.csv", func(v yamltree.Value) { ways, federate.Record = append(ways, "record"), r.readOutputPath(v) }),
		yamltree.Optional("assembly", "Line.xml", func(v yamltree.Value) { ways = append(ways, "assembly"); r.readAssembly(v, &federate) }),
		yamltree.Optional("lookahead", "0.5", r.assemblyKey(&federate, r.readLookahead)),
		yamltree.Optional("sends", "{server.EndService: Handoff}", r.assemblyKey(&federate, r.readLinks)),
		yamltree.Optional("hears", "{Handoff: server.Arrival}", r.assemblyKey(&federate, r.readLinks)),
		yamltree.Optional("publishes", "[server.numberInQueue]", r.assemblyKey(&federate, r.readPublishes)),
		yamltree.Optional("files", "{in: requests.txt, out: replies.txt}", func(v yamltree.Value) { r.readFiles(v, &federate) }),
		yamltree.Optional("mapping", "cars.mapping.yaml", func(v yamltree.Value) { sound = r.readMapping(v, &federate) }),
		yamltree.Optional("step", "0.05", func(v yamltree.Value) { federate.Step = r.readStep(v) }),
		yamltree.Optional("properties", "{lanes: 2}", func(v yamltree.Value) { federate.Properties = r.readProperties(v) }),
		yamltree.Optional("listens", "[{to: sea, events: [Strike]}]", func(v yamltree.Value) { r.readListens(v, &federate) }),
	})
	if sound {
		r.checkLater = append(r.checkLater, federate)
	}
	switch {
	case len(ways) > 1:
		r.Faultf(item.Line, "a federate has the keys %s; keep one", strings.Join(ways, " and "))
	case federate.External && federate.playsOrRecords():
		r.Faultf(item.Line, "external goes with a program, not with play or record")
	case federate.Assembly != nil && (federate.External || federate.Mapping != nil || federate.In != ""):
		r.Faultf(item.Line, "external, files and mapping go with a program, not with an assembly")
	case len(ways) == 0 && whole && !federate.External:
		r.Faultf(item.Line, "a federate lacks the key \"run\", \"pipe\", \"http\", \"play\", \"record\" or \"assembly\"; add one, as in `run: [go, run, ./cars]`")
	}
	return federate
}

func (r *reader) readCommand(v yamltree.Value, mustExist bool) []string {
	words, ok := r.Scalars(v, "a list of words")
	if !ok {
		return nil
	}
	if len(words) == 0 && !mustExist {
		return nil
	}
	if len(words) == 0 || words[0].Text == "" {
		r.Faultf(v.Line, "%s names no program; give one, as in `%[1]s: %s`", v.Key.Name, v.Key.Example)
		return nil
	}
	command := make([]string, len(words))
	for i, word := range words {
		command[i] = word.Text
	}
	if mustExist {
		r.checkProgram(command[0], words[0].Line)
		r.checkScripts(command, v.Line)
	}
	return command
}
