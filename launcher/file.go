package launcher

import (
	"encoding/json"
	"errors"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
	"github.com/tactus-rti/tactus/timemgmt"
)

const defaultSeed = 1

// File is a federation file that has been checked.
type File struct {
	Path         string
	Federation   string
	Modules      []*omt.Module
	Time         timemgmt.Kind
	Until        json.Number // exact for either kind of time; empty when the run has no set end
	Seed         int64
	Phases       int
	Pace         float64    // logical time in a second of the wall clock; zero for none
	Turns        *rti.Turns // nil unless it is one shared event queue
	Federates    []Federate
	JoinTimeout  time.Duration // zero for the default
	Replications int           // of a study; zero if the file does not say
	Sweep        []Axis
	Plan         *status.Plan `json:"-"` // for the console; nil for none, and no part of a study's identity
	Warnings     []*FileError // doubts that do not stop a run; [Run] logs them

	sources  []string          // the paths of the files that a run reads
	outputs  []string          // and of those that it empties
	mappings map[string]string // their paths as written, by federate
	model    *omt.Model        // nil after a fault in the modules
}

// Federate is a program that a run starts, a CSV file that it plays or records, or an assembly.
type Federate struct {
	Name    string
	Command []string // the program and its arguments, run in the file's folder with no shell

	// A program that does not link the ambassador is served by a gateway: on its
	// standard input and output if Pipe, as a web service if HTTP, or on the files that
	// it writes (In) and reads (Out).
	Pipe, HTTP bool
	In, Out    string

	// A federate with no Command plays a CSV file, or records one.
	Play, Record string

	Mapping *mapping.Mapping // for any of those that a gateway serves; may be nil

	// A federate with no Command may instead be an event-graph model.
	Assembly *Assembly

	// An External federate is started by someone else. Its Command, if any, is only shown.
	External bool

	Step       string // see [ambassador.Config.Step]
	Properties map[string]json.RawMessage
}

// served reports whether a gateway stands between the federate's program and the RTI.
func (f *Federate) served() bool { return f.Pipe || f.HTTP || f.In != "" }

// FileError is a fault at a place in a federation file: its File, Line and Message.
type FileError = yamltree.Error

// Load reads a federation file and its object models, and finds its programs.
// The error joins a [*FileError] for each fault, in the order of their lines,
// and then those in the mappings and CSV files that it names.
func Load(path string) (*File, error) {
	shapes, root, err := yamltree.Open(path, "federation")
	if err != nil {
		return nil, err
	}
	r := reader{Reader: shapes, file: &File{Path: path, Seed: defaultSeed, sources: []string{path}, mappings: map[string]string{}}}
	r.readFile(root)
	if err := errors.Join(append([]error{r.Err()}, r.others...)...); err != nil {
		return nil, err
	}
	r.file.Warnings = r.Warnings
	return r.file, nil
}

// SetUntil sets the end of the run from a decimal number, which must be a time of the file's kind.
func (f *File) SetUntil(text string) error {
	until, err := f.Time.Parse(text)
	if err != nil {
		return err
	}
	f.Until = json.Number(f.Time.Format(until))
	return nil
}

// SetPace sets the pace from a decimal number or a fraction.
func (f *File) SetPace(text string) error {
	pace, err := timemgmt.Float64.ParseStep(text)
	if err == nil {
		f.Pace = pace.Times(1).Float()
	}
	return err
}

func (f *File) dir() string { return filepath.Dir(f.Path) }

// resolve returns a path written in the file as seen from the working directory.
func (f *File) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.dir(), path)
}

// withoutPath returns the cause of a system error, for a message that names the path itself.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func (f *Federate) playsOrRecords() bool { return f.Play != "" || f.Record != "" }

func (f *File) names() []string {
	names := make([]string, len(f.Federates))
	for i, federate := range f.Federates {
		names[i] = federate.Name
	}
	return names
}
