package launcher

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/tactus-rti/tactus/internal/study"
)

// StudyOptions are the choices for a study that are not in its file.
type StudyOptions struct {
	// Workers is how many replications may run at once.
	Workers int
	// Folder keeps the studies of the file. The default is beside it, and named after it.
	Folder string
	// Fresh starts a new study even if there is one to resume.
	Fresh bool
	// CSV is the path of a file that gets the results.
	CSV string
	// Trace is the name of a trace that each replication writes in its own folder.
	Trace string
	// Repeat returns the command that makes one replication by itself.
	Repeat func(study.Job) string

	// HTTP, Security and Insecure are as in [Options]. The console shows the study's progress.
	HTTP, Security string
	Insecure       bool

	// Grace, Log and ProgressWidth are as in [Options], but what federates print is only
	// kept in the replications' folders.
	Grace         time.Duration
	Log           io.Writer
	ProgressWidth int
}

// RunStudy makes the file's replications at each point of its sweep, each on a private
// RTI. A measure is named FEDERATE.MEASURE. It returns what [study.Study.Run] does, and
// leaves no process behind.
func RunStudy(ctx context.Context, file *File, options StudyOptions) (*study.Results, error) {
	if options.Log == nil {
		options.Log = io.Discard
	}
	if i := slices.IndexFunc(file.Federates, func(f Federate) bool { return f.External }); i >= 0 {
		return nil, fmt.Errorf("a study starts every federate itself, and %q is external; remove that key, or make one run with --replication 0", file.Federates[i].Name)
	}
	if err := file.checkCSV(options.CSV); err != nil {
		return nil, err
	}
	unlock, err := file.lockExchangeFiles()
	if err != nil {
		return nil, err
	}
	defer unlock()
	options.suit(file)
	built, err := buildPrograms(ctx, file, options.Log)
	if err != nil {
		return nil, err
	}
	defer built.remove()

	s := study.Study{
		Name: file.Federation, Seed: file.Seed, Until: file.Until, Replications: max(file.Replications, 1),
		Settings:  map[string]string{"the federation file or its properties": file.identity(), "--trace": options.Trace},
		Inputs:    findInputs(file, built, options.CSV),
		Replicate: replicator{built.file, options}.replicate, Repeat: options.Repeat,
		Workers: options.Workers, Folder: options.Folder, Fresh: options.Fresh,
		Log: options.Log, ProgressWidth: options.ProgressWidth,
	}
	for _, axis := range file.Sweep {
		s.Axes = append(s.Axes, study.Axis{Name: axis.Property, Values: axis.Values})
	}
	if options.HTTP == "" {
		return options.run(ctx, &s)
	}
	site, err := openSite(file, Options{HTTP: options.HTTP, Security: options.Security, Insecure: options.Insecure, Log: options.Log})
	if err != nil {
		return nil, err
	}
	studying, stop := context.WithCancel(ctx)
	defer stop()
	s.Watch = func(standing func() study.Standing) {
		site.desk.showStudy(standing, stop)
		site.announce()
	}
	results, err := options.run(studying, &s)
	site.stay(ctx, nil, err)
	return results, errors.Join(err, site.close())
}

func (o *StudyOptions) run(ctx context.Context, s *study.Study) (*study.Results, error) {
	results, err := s.Run(ctx)
	if results != nil && o.CSV != "" {
		err = errors.Join(err, writeCSV(o.CSV, results))
	}
	return results, err
}

// suit fits the options to the file, and tells the user what might surprise them.
func (o *StudyOptions) suit(file *File) {
	notef := func(format string, args ...any) { _, _ = fmt.Fprintf(o.Log, format+"\n", args...) }
	for _, warning := range file.Warnings {
		notef("warning: %v", warning)
	}
	o.Folder = cmp.Or(o.Folder, strings.TrimSuffix(file.Path, filepath.Ext(file.Path))+".study")
	if o.Trace != "" {
		o.Trace = filepath.Base(o.Trace)
		notef("each replication writes its trace to %s in its own folder", o.Trace)
	}
	if file.Pace > 0 {
		notef("every replication keeps to the wall clock; for a faster study, remove pace from the file")
	}
	for _, f := range file.Federates {
		if f.Record != "" {
			notef("each replication records %s in its own folder", filepath.Base(f.Record))
		}
		if f.In != "" && o.Workers > 1 {
			o.Workers = 1
			notef("replications run one at a time, since they would share the files of federate %q", f.Name)
		}
	}
}

// identity is what the file says of the model, so that a new comment or a larger number
// of replications does not make it another. The files that it names are inputs.
func (f *File) identity() string {
	model := *f
	model.Path, model.Modules, model.Warnings, model.Sweep = "", nil, nil, nil
	model.Replications, model.JoinTimeout, model.Seed, model.Until = 0, 0, 0, ""
	model.Federates = slices.Clone(f.Federates)
	for i := range model.Federates {
		model.Federates[i].Mapping = nil
	}
	text, _ := json.Marshal([]any{model, f.mappings}) // plain data
	return string(text)
}

// checkCSV finds a fault before the study, and not after it.
func (f *File) checkCSV(path string) error {
	if path == "" {
		return nil
	}
	if err := f.checkOverwrite(resultsProduct, path); err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil // to open and close a pipe would end it
	}
	isNew := err != nil
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return csvError(path, err)
	}
	if err = file.Close(); isNew {
		err = os.Remove(path)
	}
	return csvError(path, err)
}

func writeCSV(path string, results *study.Results) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return csvError(path, err)
	}
	return csvError(path, cmp.Or(results.WriteCSV(file), file.Close()))
}

func csvError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write the results to %s: %w; name a file in a folder that has room and that you can write to", path, withoutPath(err))
}
