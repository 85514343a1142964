package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestResumeAndExtend(t *testing.T) {
	f := newFake(t, 5, "1", "2")
	wantIn(t, text(t, f.interruptAt(3).WriteTable), "partial results: 6 of 10 replications finished, 0 failed")
	wantEqual(t, allForms(t, f.finish()), allForms(t, newFake(t, 5, "1", "2").finish()))
	wantIn(t, f.log.String(), "resuming", "6 of 10")
	wantEqual(t, f.calls.Load(), 4)

	f.Replications = 8
	wantEqual(t, allForms(t, f.finish()), allForms(t, newFake(t, 8, "1", "2").finish()))
	wantEqual(t, f.calls.Load(), 6)
}

func TestAFinishedStudyIsMadeAgainAndKept(t *testing.T) {
	f := newFake(t, 3)
	f.finish()
	first := read(t, filepath.Join(f.Folder, "1", "results.csv"))
	f.Replications = 2
	f.finish()
	wantEqual(t, f.calls.Load(), 2)
	wantIn(t, f.log.String(), "has finished, and is kept", filepath.Join(f.Folder, "2"))
	wantEqual(t, read(t, filepath.Join(f.Folder, "1", "results.csv")), first)
}

func TestAnotherModelIsNotResumed(t *testing.T) {
	for want, change := range map[string]func(*fake){
		"differs in the seed":       func(f *fake) { f.Seed++ },
		"differs in the end time":   func(f *fake) { f.Until = "9" },
		"differs in the sweep":      func(f *fake) { f.Axes[0] = axis("a", "2") },
		"differs in the parameters": func(f *fake) { f.Settings = map[string]string{"the parameters": "x"} },
		"differs in code":           func(f *fake) { write(t, f.Inputs[0].Path, "new") },
		"differs in data":           func(f *fake) { write(t, f.Inputs[1].Path, "new") },
		"starting a study":          func(f *fake) { f.Fresh = true },
	} {
		f := withInputs(newFake(t, 4, "1"))
		f.interruptAt(2)
		change(f)
		f.finish()
		wantEqual(t, f.calls.Load(), 4)
		wantIn(t, f.log.String(), want)
	}
}

func withInputs(f *fake) *fake {
	for _, name := range []string{"code", "data"} {
		f.Inputs = append(f.Inputs, Input{name, filepath.Join(f.Folder, name), name == "code"})
		write(f.t, filepath.Join(f.Folder, name), "old")
	}
	return f
}

func TestAnEditDuringAStudyStopsItUntilUndone(t *testing.T) {
	f := withInputs(newFake(t, 4))
	f.before = func(_ context.Context, job Job) error {
		if job.Replication == 2 {
			write(t, f.Inputs[0].Path, "edited")
		}
		return nil
	}
	results, err := f.try(t.Context())
	wantIn(t, fmt.Sprint(err), "code changed while the study ran")
	wantEqual(t, results.finished(), 2)

	write(t, f.Inputs[0].Path, "old")
	f.finish()
	wantEqual(t, f.calls.Load(), 2)
}

func TestAFileThatTheModelWritesIsNoInput(t *testing.T) {
	f := withInputs(newFake(t, 2))
	f.before = func(context.Context, Job) error { return os.WriteFile(f.Inputs[1].Path, []byte("output"), 0o600) }
	_, err := f.try(t.Context())
	must(t, err)
	wantIn(t, f.log.String(), "warning: data changed while the study ran")
	f.Replications = 3
	f.finish()
	wantEqual(t, f.calls.Load(), 1)
}

func TestAJournalCutAnywhereResumes(t *testing.T) {
	f := newFake(t, 3)
	want := allForms(t, f.finish())
	whole := read(t, filepath.Join(f.Folder, "1", journalName))
	for end := 0; end < len(whole); end += 7 {
		f := withJournal(newFake(t, 3), whole[:end])
		wantEqual(t, allForms(t, f.finish()), want)
		kept := max(strings.Count(whole[:end], "\n")-1, 0)
		wantEqual(t, f.calls.Load(), int64(3-kept))
		if kept > 0 {
			wantEqual(t, read(t, filepath.Join(f.Folder, "1", journalName)), whole)
		}
	}
}

func withJournal(f *fake, text string) *fake {
	must(f.t, os.Mkdir(filepath.Join(f.Folder, "1"), 0o700))
	write(f.t, filepath.Join(f.Folder, "1", journalName), text)
	return f
}

// The file has values that the fake does not give, a damaged line and a torn one.
func TestVersion1Journal(t *testing.T) {
	stored := read(t, "testdata/journal-v1.jsonl")
	f := withJournal(newFake(t, 2, "1", "2"), stored)
	wantEqual(t, text(t, f.finish().writeReplications), "point,a,replication,x\n0,1,0,0.1\n0,1,1,11\n1,2,0,-7\n1,2,1,21\n")

	later := strings.Replace(stored, `"version":1`, `"version":2`, 1)
	f = withJournal(newFake(t, 2, "1", "2"), later)
	f.finish()
	wantEqual(t, f.calls.Load(), 4)
	wantEqual(t, read(t, filepath.Join(f.Folder, "1", journalName)), later)
}

func TestTwoStudiesInOneFolder(t *testing.T) {
	f, same, other := newFake(t, 1), newFake(t, 1), newFake(t, 1)
	same.Folder, other.Folder, other.Seed = f.Folder, f.Folder, 2
	f.before = func(ctx context.Context, _ Job) error {
		_, err := same.try(ctx)
		wantIn(t, fmt.Sprint(err), "already running")
		_, err = other.try(ctx)
		return err
	}
	_, err := f.try(t.Context())
	must(t, err)
	wantIn(t, read(t, filepath.Join(f.Folder, "1", "results.txt")), "seed 1")
	wantIn(t, read(t, filepath.Join(f.Folder, "2", "results.txt")), "seed 2")
}
