package study

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
)

// WriteTable writes a row for each measure at each point, and a line that sums up. A
// measure's rows are together, since it is points that a reader compares.
func (r *Results) WriteTable(w io.Writer) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { _, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) } // to memory
	for i, measure := range r.measures() {
		if i == 0 {
			row(append(r.axisNames([]string{"MEASURE"}, printable), "N", "MEAN", "+/-", "95% INTERVAL")...)
		}
		for p, point := range r.points {
			cells := []string{printable(measure)}
			for _, setting := range point {
				cells = append(cells, printable(setting.text()))
			}
			row(append(cells, r.Summary(p, measure).Cells()...)...)
		}
	}
	_ = table.Flush()
	_, err := fmt.Fprintln(w, text.String()+r.conclusion())
	return err
}

func (r *Results) axisNames(cells []string, show func(string) string) []string {
	for _, axis := range r.study.Axes {
		cells = append(cells, show(axis.Name))
	}
	return cells
}

func (r *Results) conclusion() string {
	s := r.study
	text := fmt.Sprintf("%s finished: %s", s.Name, count(s.Replications, "replication"))
	switch {
	case r.Partial():
		text = fmt.Sprintf("%s has partial results: %d of %s finished, %d failed", s.Name, r.finished(), count(r.planned(), "replication"), len(r.failures))
	case len(r.points) > 1:
		text += fmt.Sprintf(" at each of %d points", len(r.points))
	}
	if text += fmt.Sprint(", seed ", s.Seed); s.Until != "" {
		text += ", until " + s.Until.String()
	}
	return text
}

// Cells gives the number, the mean, the half-width and the interval, for a table. It rounds
// to the second digit of the half-width, beyond which the mean is noise.
func (s Summary) Cells() []string {
	n := strconv.Itoa(s.N)
	switch {
	case s.N == 0:
		return []string{n, "-", "-", "-"}
	case s.Low == nil || s.High == nil:
		return []string{n, Plain(*s.Mean), "-", "-"}
	case *s.HalfWidth == 0:
		return []string{n, Plain(*s.Mean), "0", Plain(*s.Mean) + " to " + Plain(*s.Mean)}
	}
	last := max(magnitude(*s.HalfWidth)-1, magnitude(*s.Mean)-11) // a float's own noise is no digit either
	half := rounded(*s.HalfWidth, magnitude(*s.HalfWidth)-1)
	return []string{n, rounded(*s.Mean, last), half, rounded(*s.Low, last) + " to " + rounded(*s.High, last)}
}

// Plain gives six digits, or all those of a count.
func Plain(v float64) string {
	if math.Abs(v) >= 1e5 && math.Abs(v) < 1e15 {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// rounded writes v down to its digit for 10^last, and never drops a whole number's digits.
func rounded(v float64, last int) string {
	if v != 0 && (last < -9 || math.Abs(v) >= 1e15) {
		return strconv.FormatFloat(v, 'g', max(magnitude(v)-last+1, 1), 64)
	}
	text := strconv.FormatFloat(v, 'f', min(max(-last, 0), 9), 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// magnitude returns the power of ten of the first digit.
func magnitude(v float64) int { return int(math.Floor(max(math.Log10(math.Abs(v)), -400))) }
