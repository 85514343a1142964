package launcher

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-rti/tactus/internal/filelock"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
)

// Saves says where a run keeps its saves, and whether it makes checkpoints or resumes from one.
type Saves struct {
	Data string // a folder; all the rest need it
	// Every is the logical time between checkpoints, as in [rti.Checkpoints]; empty for none.
	Every string
	// Resume goes on from the folder's checkpoint. Without that, or Fresh, a run that would
	// replace a checkpoint is refused.
	Resume, Fresh bool
}

// maxKeptOutput bounds what a checkpoint holds of the federates' output, as it is made in memory.
const maxKeptOutput = 64 << 20

// note is the run's own part of a checkpoint.
type note struct {
	Seed        int64
	Replication int
	Until       json.Number       `json:",omitempty"`
	Output      map[string][]byte // of the federates that have finished
}

// openData checks the folder's checkpoint against what the run is to do, and keeps other runs
// out of the folder.
func (r *run) openData(server *rti.Server) (err error) {
	o := r.options.Saves
	if o.Data == "" {
		return nil
	}
	if _, err := os.Stat(o.Data); o.Resume && err != nil {
		return fmt.Errorf("cannot resume from %s: %w; name the --data folder of the earlier run", o.Data, withoutPath(err))
	}
	if err = os.MkdirAll(o.Data, 0o700); err == nil {
		r.dataLock, err = os.OpenFile(filepath.Join(o.Data, "run.lock"), os.O_RDWR|os.O_CREATE, 0o600)
	}
	if err != nil {
		return fmt.Errorf("cannot keep saves in %s: %w; name a folder that you can write to", o.Data, withoutPath(err))
	}
	if !filelock.Try(r.dataLock) {
		return fmt.Errorf("another run uses the folder %s; wait for it to end, or name another", o.Data)
	}
	if !o.Resume && (o.Every == "" || o.Fresh) {
		return nil
	}
	last, err := server.Checkpoint(r.file.Federation)
	switch missing := errors.Is(err, rti.ErrNoSave); {
	case !o.Resume && missing:
		return nil
	case !o.Resume:
		return fmt.Errorf("%s has a checkpoint of %s already; add --resume to go on from it, or --fresh to replace it", o.Data, r.file.Federation)
	case missing:
		return fmt.Errorf("cannot resume from %w; a run makes one with --checkpoint-every, and starts afresh without --resume", err)
	case err != nil:
		return fmt.Errorf("cannot resume from %w", err)
	}
	r.resumedAt = last.Time
	if err := json.Unmarshal(last.Note, &r.earlier); err != nil {
		return fmt.Errorf("cannot resume from %s: its checkpoint was not made by rtid run", o.Data)
	}
	if was := r.earlier; was.Seed != r.file.Seed || was.Replication != r.options.Replication {
		flags := fmt.Sprint("--seed ", was.Seed)
		if was.Replication != 0 || r.options.Replication != 0 {
			flags += fmt.Sprint(" --replication ", was.Replication)
		}
		return fmt.Errorf("cannot resume from %s: its checkpoint was made with other seeds; give %s", o.Data, flags)
	}
	return nil
}

func (r *run) closeData() {
	if r.dataLock != nil {
		_ = r.dataLock.Close() // nothing was written
	}
}

// recallFinished gives the federates that had finished by the checkpoint their output back.
func (r *run) recallFinished() error {
	for _, left := range r.federation.Status().Departed {
		if r.cutShort(left) {
			return fmt.Errorf("cannot resume from %s with a later end: federate %q had already finished, at the end of that run; give --until %s, or start afresh",
				r.options.Saves.Data, left.Name, r.earlier.Until)
		}
		m := r.named(left.Name)
		_, _ = m.stdout.Write(r.earlier.Output[m.Name]) // lostOutput reports a fault
		m.finished.Store(true)
	}
	r.earlier.Output = nil
	return nil
}

// cutShort reports whether a federate left at the earlier run's end, which this run goes past.
func (r *run) cutShort(left status.Federate) bool {
	kind := r.file.Time
	at, atErr := kind.Parse(left.Time.String())
	end, endErr := kind.Parse(r.earlier.Until.String())
	until, untilErr := kind.Parse(r.file.Until.String())
	return cmp.Or(atErr, endErr) == nil && at >= end && (untilErr != nil || until > end)
}

func (r *run) checkpoints() *rti.Checkpoints {
	if r.options.Saves.Every == "" {
		return nil
	}
	return &rti.Checkpoints{Every: r.options.Saves.Every, Finished: r.noteFinished}
}

// noteFinished runs beside the supervisor, and so reads only members that have finished.
func (r *run) noteFinished(resigned []string) ([]byte, bool) {
	if slices.ContainsFunc(resigned, func(name string) bool { return !r.named(name).finished.Load() }) {
		return nil, false
	}
	n, room := note{r.file.Seed, r.options.Replication, r.file.Until, map[string][]byte{}}, maxKeptOutput
	for _, name := range resigned {
		m := r.named(name)
		output, err := io.ReadAll(io.LimitReader(m.stdout.Reader(), int64(room)+1))
		if room -= len(output); room < 0 {
			err = fmt.Errorf("those that have finished have printed over %d MiB; have them write to files", maxKeptOutput>>20)
		}
		if err = cmp.Or(err, m.stdout.Err()); err != nil {
			r.outputUnkept.Do(func() {
				r.logf("warning: no more checkpoints are made, as they cannot hold the output of federate %q: %v", name, err)
			})
			return nil, false
		}
		n.Output[name] = output
	}
	data, err := json.Marshal(n)
	return data, err == nil
}
