// Package study runs a model many times, and gives the means of its measures with 95%
// intervals. It knows nothing of what a model is: the caller runs each replication.
//
// Replications are combined in their own order, never in that of their ends, so results
// are the same bytes for any number of workers and after any resume. Each is written to
// a journal as it finishes.
package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
)

// ErrInterrupted is the error of a study whose context ended before it did.
var ErrInterrupted = errors.New("the study was interrupted; run the same command again to resume it")

// Study is a model, the replications to make of it, and how to make them.
type Study struct {
	Name         string
	Seed         int64       // shown, and a part of the model's identity; Replicate applies it
	Until        json.Number // likewise; may be empty
	Axes         []Axis
	Replications int // at each point

	// Settings and Inputs identify the model. Kept results are used only if both are as
	// they were. A key of Settings names its value for the user, as in "the parameters".
	Settings map[string]string
	Inputs   []Input

	// Replicate makes one replication, and returns its measures. It is called by several
	// workers at once. Its seeds must come from the replication's number and not from
	// the point, so that points are compared on common random numbers.
	Replicate func(context.Context, Job) (map[string]float64, error)
	// Repeat returns the command that makes one replication by itself.
	Repeat func(Job) string

	Workers int
	// Folder gets a numbered folder for each study. With none, nothing is kept. No failure
	// could then be retried, so the first in the order of the jobs ends the study.
	Folder string
	Fresh  bool // resume nothing

	Log           io.Writer // for notes and progress
	ProgressWidth int       // the width of Log if that is a terminal
	// Watch, if set, is called as the replications begin, with a function that anyone may call from then on.
	Watch func(standing func() Standing)
}

// Job is one replication at one point.
type Job struct {
	Point       Point
	Place       int       // of the point among the [Points]
	Replication int       // from 0
	Dir         string    // for its own files; Replicate makes it if it has any
	Log         io.Writer // for warnings, of which the first few different ones are shown
	// Progress may be told what share of the replication is done, from 0 to 1.
	Progress func(share float64)
}

// Run makes the replications that no earlier try has finished, and saves the results in
// the study's folder.
//
// The results are nil if the study could not start. Beside any other error they are
// partial, and the error tells the user what failed and what to do.
func (s *Study) Run(ctx context.Context) (*Results, error) {
	points, err := Points(s.Axes, s.Replications)
	if err != nil {
		return nil, err
	}
	watch, err := watchInputs(s.Inputs)
	if err != nil {
		return nil, err
	}
	console := &console{w: s.Log, width: s.ProgressWidth}
	results := newResults(s, points)
	var journal *journal
	if s.Folder != "" {
		if journal, err = s.openJournal(s.header(watch), results, console); err != nil {
			return nil, err
		}
		defer journal.close()
	}

	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := &runner{Study: s, results: results, journal: journal, watch: watch, console: console, stop: stop, running: map[place]context.CancelFunc{}}
	r.progress = newProgress(s.Name, results.planned(), results.finished())
	if s.Watch != nil {
		s.Watch(r.standing)
	}
	console.setProgress(r.progress.line())
	var workers sync.WaitGroup
	for range min(max(s.Workers, 1), results.planned()) {
		workers.Go(func() { r.work(ctx) })
	}
	workers.Wait()
	console.setProgress("")
	if journal == nil {
		if r.fault == nil && results.Partial() {
			return results, fmt.Errorf("interrupted after %d of %s", results.finished(), count(results.planned(), "replication"))
		}
		return results, r.fault
	}
	return results, r.finish(ctx)
}

// finish saves the results, and says why they are partial if they are.
func (r *runner) finish(ctx context.Context) error {
	if r.fault == nil {
		r.fault = r.checkInputs() // a replication that was cut short may have written one
	}
	r.mu.Lock() // a watcher may be reading
	r.results.dropAbandoned()
	r.mu.Unlock()
	errs := []error{r.results.failureError(), r.fault}
	if r.fault == nil && ctx.Err() != nil && r.results.Partial() {
		errs = append(errs, ErrInterrupted)
	}
	if err := r.results.save(); err != nil {
		return errors.Join(append(errs, err)...)
	}
	r.console.notef("the results, and each replication's own, are in %s", r.results.dir)
	if !r.results.Partial() {
		errs = append(errs, r.journal.append(entry{Finished: r.Replications}))
	}
	return errors.Join(errs...)
}

func folderError(dir string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot keep the study in %s: %w; make room there, or name another folder with --study", dir, err)
}

// count returns "1 point" or "2 points".
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
