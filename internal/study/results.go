package study

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/tactus-rti/tactus/internal/atomicfile"
)

// Results are what a study has found. What they write has no wall-clock data and no path
// of the study's folder.
type Results struct {
	study   *Study
	points  []Point
	dir     string
	columns map[string]int // of each measure in a row
	// By point and replication. A row is nil until it has finished, and has NaN or no
	// column for a measure that it did not report.
	rows     [][][]float64
	failures map[place]string
	last     map[int]int // the replication at which a point was abandoned
}

// place is a job, by the indexes of its point and replication.
type place struct{ point, replication int }

func newResults(s *Study, points []Point) *Results {
	return &Results{
		study: s, points: points, columns: map[string]int{}, rows: make([][][]float64, len(points)),
		failures: map[place]string{}, last: map[int]int{},
	}
}

// Partial reports whether any replication has failed or is still to be made.
func (r *Results) Partial() bool { return r.finished() < r.planned() }

// Measured reports whether any replication has reported a measure.
func (r *Results) Measured() bool { return len(r.columns) > 0 }

func (r *Results) planned() int { return len(r.points) * r.study.Replications }

func (r *Results) finished() (n int) {
	for _, rows := range r.rows {
		for _, row := range rows {
			if row != nil {
				n++
			}
		}
	}
	return n
}

func (r *Results) job(at place) Job {
	job := Job{Point: r.points[at.point], Place: at.point, Replication: at.replication}
	if r.dir == "" {
		return job
	}
	dir := filepath.Join(r.dir, fmt.Sprint("replication-", at.replication))
	if len(r.study.Axes) > 0 {
		dir = filepath.Join(r.dir, fmt.Sprint("point-", at.point), filepath.Base(dir))
	}
	job.Dir = dir
	return job
}

func (r *Results) has(at place) bool {
	rows := r.rows[at.point]
	return at.replication < len(rows) && rows[at.replication] != nil
}

// add leaves out a replication that the study does not ask for, as a journal may have.
func (r *Results) add(at place, measures map[string]float64) {
	if at.point < 0 || at.point >= len(r.points) || at.replication < 0 || at.replication >= r.study.Replications {
		return
	}
	for name := range measures {
		if _, known := r.columns[name]; !known {
			r.columns[name] = len(r.columns)
		}
	}
	row := slices.Repeat([]float64{math.NaN()}, len(r.columns))
	for name, value := range measures {
		row[r.columns[name]] = value
	}
	for len(r.rows[at.point]) <= at.replication {
		r.rows[at.point] = append(r.rows[at.point], nil)
	}
	r.rows[at.point][at.replication] = row
}

func (r *Results) value(row []float64, measure string) (float64, bool) {
	if i, known := r.columns[measure]; known && i < len(row) && !math.IsNaN(row[i]) {
		return row[i], true
	}
	return 0, false
}

// measures returns the names that the rows have, in order.
func (r *Results) measures() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.columns)), func(name string) bool {
		return !slices.ContainsFunc(r.rows, func(rows [][]float64) bool {
			return slices.ContainsFunc(rows, func(row []float64) bool { _, ok := r.value(row, name); return ok })
		})
	})
}

// Summary describes a measure at a point, which is given by its place among the [Points].
func (r *Results) Summary(point int, measure string) Summary {
	var values []float64
	for _, row := range r.rows[point] {
		if value, ok := r.value(row, measure); ok {
			values = append(values, value)
		}
	}
	return summarize(values)
}

// save puts the results in the study's folder, in every form.
func (r *Results) save() error {
	files := map[string]func(io.Writer) error{
		"results.txt": r.WriteTable, "results.csv": r.WriteCSV, "results.json": r.WriteJSON, "replications.csv": r.writeReplications,
	}
	if len(r.failures) > 0 {
		files[failuresName] = r.writeFailures
	} else {
		_ = os.Remove(filepath.Join(r.dir, failuresName)) // of an earlier try, if there was one
	}
	var first error
	for name, write := range files {
		first = cmp.Or(first, replaceFile(filepath.Join(r.dir, name), write))
	}
	return folderError(r.dir, first)
}

// replaceFile leaves either the old file or the whole of the new one.
func replaceFile(path string, write func(io.Writer) error) error {
	var text bytes.Buffer
	if err := write(&text); err != nil {
		return err
	}
	return atomicfile.Write(path, text.Bytes(), 0o666)
}
