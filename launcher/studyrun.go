package launcher

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/filelock"
	"github.com/tactus-rti/tactus/internal/study"
)

// replicator makes a study's replications.
type replicator struct {
	file    *File
	options StudyOptions
}

func (r replicator) replicate(ctx context.Context, job study.Job) (map[string]float64, error) {
	dir, err := filepath.Abs(job.Dir)
	if err != nil {
		return nil, err
	}
	file := r.file.recordingIn(dir, r.options.Trace)
	file.Warnings = nil // the study has shown them
	for _, setting := range job.Point {
		if file, err = file.With(setting.Name, setting.Value); err != nil {
			return nil, err
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	options := Options{Replication: job.Replication, Logs: dir, Grace: r.options.Grace, Log: job.Log, quiet: true}
	if r.options.Trace != "" {
		options.Trace = filepath.Join(dir, r.options.Trace)
	}
	report, err := Run(ctx, file, options)
	if report != nil {
		defer report.Close()
	}
	if err != nil {
		return nil, err
	}
	removeEmptyLogs(dir)
	return report.measures()
}

// recordingIn returns a copy of the file whose recorders write in dir, each under a name
// of its own.
func (f *File) recordingIn(dir, trace string) *File {
	changed := *f
	changed.Federates, changed.outputs = slices.Clone(f.Federates), slices.Clone(f.outputs)
	taken := map[string]bool{strings.ToLower(trace): true}
	for i, federate := range f.Federates {
		if federate.Record == "" {
			continue
		}
		name := filepath.Base(federate.Record)
		for taken[strings.ToLower(name)] {
			name = "_" + name
		}
		if taken[strings.ToLower(name)] = true; strings.EqualFold(filepath.Ext(name), ".log") {
			name += ".csv" // or it might be a federate's log
		}
		changed.Federates[i].Record = filepath.Join(dir, name)
		changed.outputs = append(changed.outputs, changed.Federates[i].Record)
	}
	return &changed
}

// removeEmptyLogs keeps a quiet model from leaving thousands of empty files and folders.
func removeEmptyLogs(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Size() == 0 && filepath.Ext(entry.Name()) == ".log" {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
	_ = os.Remove(dir) // fails unless it is empty
}

func (r *Report) measures() (map[string]float64, error) {
	if r.Stopped {
		return nil, errors.New("the run was stopped before its end")
	}
	all := map[string]float64{}
	for _, f := range r.Federates {
		for name, value := range f.Measures {
			name = f.Name + "." + name
			if _, taken := all[name]; taken {
				return nil, fmt.Errorf("two federates report a measure that is called %q in full; rename one", name)
			}
			all[name] = value
		}
	}
	return all, nil
}

// lockExchangeFiles keeps two studies from talking through the same files at once. The
// locks are files of their own, since a program may replace those that it is given.
func (f *File) lockExchangeFiles() (unlock func(), err error) {
	var locks []*os.File
	unlock = func() {
		for _, lock := range locks {
			_ = lock.Close()
		}
	}
	for _, federate := range f.Federates {
		if federate.In == "" {
			continue
		}
		for _, name := range []string{federate.In, federate.Out} {
			path, _ := filepath.Abs(f.resolve(name))
			if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
				path = filepath.Join(dir, filepath.Base(path))
			}
			lock, err := os.OpenFile(filepath.Join(os.TempDir(), fmt.Sprintf("tactus-%d-%.8x.lock", os.Getuid(), sha256.Sum256([]byte(path)))), os.O_RDONLY|os.O_CREATE, 0o666)
			if err == nil {
				if locks = append(locks, lock); !filelock.Try(lock) {
					err = fmt.Errorf("another study is using %s; wait for it to end, or work in a copy of the folder", f.resolve(name))
				}
			}
			if err != nil {
				unlock()
				return nil, err
			}
		}
	}
	return unlock, nil
}
