package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"sync"
)

// runner is what a study's workers share.
type runner struct {
	*Study
	journal *journal // nil if the study keeps nothing
	console *console
	stop    context.CancelCauseFunc

	mu       sync.Mutex
	results  *Results
	watch    watch
	progress *progress
	next     int   // counts jobs
	fault    error // that ended the study
	running  map[place]context.CancelFunc
}

func (r *runner) work(ctx context.Context) {
	for more := true; more && ctx.Err() == nil; {
		more = r.makeOne(ctx)
	}
}

// makeOne reports whether there was a job to do.
func (r *runner) makeOne(ctx context.Context) bool {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	at, ok := r.take(cancel)
	if !ok {
		return false
	}
	defer r.release(at)
	job := r.results.job(at)
	job.Log = jobLog{r.console, job.Title()}
	job.Progress = func(share float64) { r.show(at, share) }
	if err := os.RemoveAll(job.Dir); err != nil { // what an earlier try left unfinished
		r.halt(folderError(r.results.dir, err))
		return false
	}
	measures, err := r.Replicate(ctx, job)
	if err == nil {
		measures, err = storable(measures)
	}
	switch job.Progress(0); {
	case err == nil:
		r.halt(r.keep(at, measures))
	case ctx.Err() != nil: // the failure is our own doing
	case r.journal == nil:
		r.endAt(ctx, at, err)
	default:
		r.halt(r.fail(at, err))
	}
	return true
}

func (r *runner) release(at place) {
	r.mu.Lock()
	defer r.mu.Unlock()
	delete(r.running, at)
}

// endAt ends the study at a job that has failed. Earlier jobs go on, and a failure of theirs
// takes its place, so that the one reported does not depend on the number of workers.
func (r *runner) endAt(ctx context.Context, at place, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if ctx.Err() != nil { // an earlier job has just failed
		return
	}
	r.fault, r.next = err, r.results.planned()
	for other, cancel := range r.running {
		if cmp.Or(other.replication-at.replication, other.point-at.point) > 0 {
			cancel()
		}
	}
}

func (r *runner) show(at place, share float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if share == 0 {
		delete(r.progress.begun, at)
	} else if r.ProgressWidth > 0 {
		r.progress.begun[at] = share
		r.console.setProgress(r.progress.line())
	}
}

// take returns the next job that is still to do. Each replication is made at every point
// before the next, so that an interrupted study can compare its points.
func (r *runner) take(cancel context.CancelFunc) (place, bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for points := len(r.results.points); r.next < r.results.planned(); {
		at := place{r.next % points, r.next / points}
		r.next++
		if r.results.has(at) {
			continue
		}
		if !r.results.abandoned(at) {
			r.running[at] = cancel
			return at, true
		}
		r.progress.total--
	}
	return place{}, false
}

func (r *runner) keep(at place, measures map[string]float64) error {
	if err := r.checkInputs(); err != nil {
		return err
	}
	// Outside the lock, so that workers wait for the disk together.
	if err := r.journal.append(entry{Run: &run{at.point, at.replication, measures}}); err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.results.add(at, measures)
	r.progress.done++
	r.console.setProgress(r.progress.line())
	return nil
}

func (r *runner) fail(at place, cause error) error {
	if err := r.checkInputs(); err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if len(r.results.failures) == 0 && r.next < r.results.planned() {
		r.console.notef("%s failed, and the study goes on: %s", r.results.job(at).Title(), firstLine(cause.Error()))
	}
	r.results.addFailure(at, cause.Error())
	r.progress.failed++
	r.console.setProgress(r.progress.line())
	return nil
}

// checkInputs fails if the replication that has just ended may be of another model.
func (r *runner) checkInputs() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, input := range r.watch.changed() {
		if input.Fixed {
			return fmt.Errorf("%s changed while the study ran, so it has stopped; run it again to study the new model, or undo the change to resume", input.Name)
		}
		r.console.warn("warning: ", input.Name+" changed while the study ran. If the model writes it, replications share it, so give each its own; "+
			"if you edited it, these results mix two models, so run the study again with --fresh")
		if err := r.journal.append(entry{Written: input.Name}); err != nil {
			return err
		}
	}
	return nil
}

// halt ends the study if err is not nil.
func (r *runner) halt(err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil && r.fault == nil {
		r.fault = err
		r.stop(err)
	}
}

// storable returns measures as the journal will give them back.
func storable(measures map[string]float64) (map[string]float64, error) {
	stored := make(map[string]float64, len(measures))
	for name, value := range measures {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return nil, fmt.Errorf("the measure %q is %v; give a finite number, or leave it out of this run", name, value)
		}
		stored[strings.ToValidUTF8(name, "\uFFFD")] = value
	}
	return stored, nil
}
