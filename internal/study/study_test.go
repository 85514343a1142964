package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// fake is a study whose measure x is 10 times the axis a, plus the replication.
type fake struct {
	Study
	t      *testing.T
	log    strings.Builder
	calls  atomic.Int64
	before func(context.Context, Job) error // may fail a replication
}

func newFake(t *testing.T, replications int, a ...string) *fake {
	f := &fake{t: t}
	f.Study = Study{
		Name: "m", Seed: 1, Replications: replications, Workers: 1, Folder: t.TempDir(), Log: &f.log,
		Repeat: func(job Job) string { return "again " + job.Title() },
		Replicate: func(ctx context.Context, job Job) (map[string]float64, error) {
			f.calls.Add(1)
			if f.before != nil {
				if err := f.before(ctx, job); err != nil {
					return nil, err
				}
			}
			var a float64
			if len(job.Point) > 0 {
				_ = json.Unmarshal(job.Point[0].Value, &a) // text counts as 0
			}
			return map[string]float64{"x": 10*a + float64(job.Replication)}, nil
		},
	}
	if len(a) > 0 {
		f.Axes = []Axis{axis("a", a...)}
	}
	return f
}

func axis(name string, values ...string) Axis {
	a := Axis{Name: name}
	for _, v := range values {
		a.Values = append(a.Values, json.RawMessage(v))
	}
	return a
}

// try runs the study, with the log and the count of calls cleared.
func (f *fake) try(ctx context.Context) (*Results, error) {
	f.log.Reset()
	f.calls.Store(0)
	return f.Run(ctx)
}

func (f *fake) finish() *Results {
	f.t.Helper()
	f.before = nil
	results, err := f.try(f.t.Context())
	must(f.t, err)
	return results
}

// interruptAt runs the study until the replication begins.
func (f *fake) interruptAt(replication int) *Results {
	f.t.Helper()
	ctx, cancel := context.WithCancel(f.t.Context())
	defer cancel()
	f.before = func(ctx context.Context, job Job) error {
		if job.Replication == replication {
			cancel()
		}
		return ctx.Err()
	}
	results, err := f.try(ctx)
	if !errors.Is(err, ErrInterrupted) {
		f.t.Fatalf("got %v, want an interruption", err)
	}
	return results
}

func text(t *testing.T, writers ...func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	for _, write := range writers {
		must(t, write(&out))
	}
	return out.String()
}

func allForms(t *testing.T, r *Results) string {
	t.Helper()
	return text(t, r.WriteTable, r.WriteCSV, r.WriteJSON, r.writeReplications)
}

func TestTableOfASweep(t *testing.T) {
	f := newFake(t, 5, "1", "2")
	f.Axes, f.Until = append(f.Axes, axis("b", `"on"`, "true")), "60"
	wantEqual(t, text(t, f.finish().WriteTable), `MEASURE  a  b     N  MEAN  +/-  95% INTERVAL
x        1  on    5  12.0  2.0  10.0 to 14.0
x        1  true  5  12.0  2.0  10.0 to 14.0
x        2  on    5  22.0  2.0  20.0 to 24.0
x        2  true  5  22.0  2.0  20.0 to 24.0
m finished: 5 replications at each of 4 points, seed 1, until 60
`)
}

func TestTheOrderOfEndsDoesNotMatter(t *testing.T) {
	results := func(workers int) string {
		f := newFake(t, 4)
		ended := []chan struct{}{make(chan struct{}), make(chan struct{}), make(chan struct{}), make(chan struct{}), make(chan struct{})}
		close(ended[4])
		f.Workers, f.Replicate = workers, func(_ context.Context, job Job) (map[string]float64, error) {
			defer close(ended[job.Replication])
			if workers > 1 {
				<-ended[job.Replication+1]
			}
			// Their sum depends on their order.
			return map[string]float64{"x": []float64{1e16, 1, -1e16, 3}[job.Replication], fmt.Sprint("own", job.Replication): 1}, nil
		}
		return allForms(t, f.finish())
	}
	wantEqual(t, results(4), results(1))
}

func TestMeasuresThatSomeReport(t *testing.T) {
	f := newFake(t, 3, `"=1+1"`)
	f.Replicate = func(_ context.Context, job Job) (map[string]float64, error) {
		return []map[string]float64{{"all": 0.1}, {"all": 0.1, "@once": 1.0 / 3}, {"all": 0.1}}[job.Replication], nil
	}
	results := f.finish()
	wantEqual(t, text(t, results.WriteCSV, results.writeReplications), `measure,a,n,mean,half_width,low,high,sd,min,max,partial
'@once,'=1+1,1,0.3333333333333333,,,,,0.3333333333333333,0.3333333333333333,false
all,'=1+1,3,0.1,0,0.1,0.1,0,0.1,0.1,false
point,a,replication,'@once,all
0,'=1+1,0,,0.1
0,'=1+1,1,0.3333333333333333,0.1
0,'=1+1,2,,0.1
`)
	wantIn(t, strings.Join(strings.Fields(text(t, results.WriteJSON)), ""), `"half_width":null`, `"values":[null,0.3333333333333333,null]`)
}

func TestFailuresAreReportedAndRetried(t *testing.T) {
	f := newFake(t, 12)
	f.before = func(_ context.Context, job Job) error {
		if job.Replication%2 == 1 {
			return fmt.Errorf("broke at %d", job.Replication)
		}
		return nil
	}
	results, err := f.try(t.Context())
	wantIn(t, fmt.Sprint(err), "6 of 12 replications failed", "replication 1: broke at 1\n  repeat it: again replication 1\n", "and 3 more likewise")
	wantIn(t, allForms(t, results), "m has partial results: 6 of 12 replications finished, 6 failed", ",true\n", `"command": "again replication 11"`)
	failures := filepath.Join(f.Folder, "1", failuresName)
	wantIn(t, read(t, failures), "again replication 11")

	wantEqual(t, allForms(t, f.finish()), allForms(t, newFake(t, 12).finish()))
	wantEqual(t, f.calls.Load(), 6)
	if _, err := os.Stat(failures); err == nil {
		t.Error("the list of failures has outlasted them")
	}
}

func TestAPointThatAlwaysFailsIsAbandoned(t *testing.T) {
	var forms []string
	for _, workers := range []int{1, 4} {
		f := newFake(t, 100, "0", "1")
		f.Workers, f.before = workers, func(_ context.Context, job Job) error {
			if string(job.Point[0].Value) == "0" {
				return errors.New("no berths")
			}
			return nil
		}
		results, err := f.try(t.Context())
		wantIn(t, fmt.Sprint(err), "10 of 200 replications failed", "90 more were left out")
		if workers == 1 {
			wantEqual(t, f.calls.Load(), 110)
		}
		forms = append(forms, allForms(t, results))
	}
	wantEqual(t, forms[1], forms[0])
	wantIn(t, forms[0], "100 of 200 replications finished, 10 failed")
}

func TestBadDesigns(t *testing.T) {
	for want, f := range map[string]*fake{
		"the value 2 twice":        newFake(t, 1, "2", "2"),
		"at least one replication": newFake(t, 0),
		"the limit is":             newFake(t, maxJobs, "1", "2"),
	} {
		_, err := f.try(t.Context())
		wantIn(t, fmt.Sprint(err), want)
	}
}

func TestProgressShowsOnlyOnATerminal(t *testing.T) {
	f := newFake(t, 2)
	f.finish()
	wantEqual(t, strings.Contains(f.log.String(), "\r"), false)
	f.ProgressWidth = 29
	f.finish()
	wantIn(t, f.log.String(), eraseLine+"m: 1 of 2 replications (50%)"+eraseLine, eraseLine+"the results")
}

func TestAWarningIsShownOnce(t *testing.T) {
	f := newFake(t, 5)
	f.before = func(_ context.Context, job Job) error {
		_, err := fmt.Fprintln(job.Log, "careful")
		return err
	}
	_, err := f.try(t.Context())
	must(t, err)
	wantEqual(t, strings.Count(f.log.String(), "careful"), 1)
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o600))
}

func wantIn(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
