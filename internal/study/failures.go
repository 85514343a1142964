package study

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	failuresName = "failures.txt"
	// patience is how many replications in a row may fail at a point before it is abandoned.
	patience = 10
	// How many kinds of failure are shown, and how many replications of each kind.
	shownKinds, shownAlike = 5, 3
)

// addFailure abandons the point after too many in a row. The row is one of numbers and
// not of time, so where a point ends does not depend on the workers.
func (r *Results) addFailure(at place, cause string) {
	r.failures[at] = cause
	inRow := 0
	for k := at.replication - patience + 1; k < at.replication+patience; k++ {
		if _, failed := r.failures[place{at.point, k}]; !failed {
			inRow = 0
		} else if inRow++; inRow == patience && !r.abandoned(place{at.point, k}) {
			r.last[at.point] = k
		}
	}
}

func (r *Results) abandoned(at place) bool {
	last, ok := r.last[at.point]
	return ok && at.replication > last
}

// dropAbandoned leaves out what other workers had begun when a point was abandoned. The
// journal keeps what they finished.
func (r *Results) dropAbandoned() {
	maps.DeleteFunc(r.failures, func(at place, _ string) bool { return r.abandoned(at) })
	for point, last := range r.last {
		r.rows[point] = r.rows[point][:min(len(r.rows[point]), last)]
	}
}

func (r *Results) failed() []place {
	return slices.SortedFunc(maps.Keys(r.failures), func(a, b place) int {
		return cmp.Or(a.point-b.point, a.replication-b.replication)
	})
}

var digits = regexp.MustCompile(`\d+(\.\d+)?`)

// kinds groups the failures that differ only in their numbers.
func (r *Results) kinds() (kinds [][]place) {
	index := map[string]int{}
	for _, at := range r.failed() {
		key := digits.ReplaceAllString(r.failures[at], "#")
		if _, known := index[key]; !known {
			index[key], kinds = len(kinds), append(kinds, nil)
		}
		kinds[index[key]] = append(kinds[index[key]], at)
	}
	return kinds
}

// failureError is a report that fits on a screen, however many have failed.
func (r *Results) failureError() error {
	if len(r.failures) == 0 {
		return nil
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%d of %s failed\n", len(r.failures), count(r.planned(), "replication"))
	kinds := r.kinds()
	for _, alike := range kinds[:min(len(kinds), shownKinds)] {
		text.WriteString("\n" + r.describe(alike[0], r.failures[alike[0]]))
		for _, at := range alike[1:min(len(alike), shownAlike)] {
			text.WriteString(r.describe(at, "likewise"))
		}
		if more := len(alike) - shownAlike; more > 0 {
			fmt.Fprintf(&text, "and %d more likewise\n", more)
		}
	}
	if more := len(kinds) - shownKinds; more > 0 {
		fmt.Fprintf(&text, "\nand %s of failure\n", count(more, "other kind"))
	}
	text.WriteString("\n")
	if skipped := r.skipped(); skipped > 0 {
		fmt.Fprintf(&text, "%d more were left out, since %d in a row had failed before them\n", skipped, patience)
	}
	fmt.Fprintf(&text, "%s lists every failure; run the same command again to retry them", filepath.Join(r.dir, failuresName))
	return errors.New(text.String())
}

func (r *Results) skipped() (n int) {
	for _, last := range r.last {
		n += r.study.Replications - 1 - last
	}
	return n
}

func (r *Results) describe(at place, cause string) string {
	job := r.job(at)
	text := fmt.Sprintf("%s: %s\n  repeat it: %s\n", job.Title(), cause, r.study.Repeat(job))
	if _, err := os.Stat(job.Dir); err == nil {
		text += "  its logs:  " + job.Dir + "\n"
	}
	return text
}

func (r *Results) writeFailures(w io.Writer) error {
	for _, at := range r.failed() {
		if _, err := fmt.Fprintln(w, r.describe(at, r.failures[at])); err != nil {
			return err
		}
	}
	return nil
}

// firstLine also drops a last clause that only leads to the next line.
func firstLine(text string) string {
	line, _, more := strings.Cut(text, "\n")
	if i := strings.LastIndex(line, "; "); more && i > 0 && strings.HasSuffix(line, ":") {
		return line[:i]
	}
	return line
}
