package study

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/textfile"
)

// WriteCSV writes the rows of the table, in full precision. A missing figure is an empty cell.
func (r *Results) WriteCSV(w io.Writer) error {
	out, partial := csv.NewWriter(w), strconv.FormatBool(r.Partial()) // out keeps its first error
	_ = out.Write(append(r.axisNames([]string{"measure"}, textfile.Protect), "n", "mean", "half_width", "low", "high", "sd", "min", "max", "partial"))
	for _, measure := range r.measures() {
		for p, point := range r.points {
			s := r.Summary(p, measure)
			cells := append(point.cells([]string{textfile.Protect(measure)}), strconv.Itoa(s.N))
			for _, figure := range []*float64{s.Mean, s.HalfWidth, s.Low, s.High, s.SD, s.Min, s.Max} {
				cells = append(cells, numberCell(figure))
			}
			_ = out.Write(append(cells, partial))
		}
	}
	out.Flush()
	return out.Error()
}

// writeReplications writes a row for each finished replication, with a column for each measure.
func (r *Results) writeReplications(w io.Writer) error {
	out, measures := csv.NewWriter(w), r.measures()
	heading := append(r.axisNames([]string{"point"}, textfile.Protect), "replication")
	for _, measure := range measures {
		heading = append(heading, textfile.Protect(measure))
	}
	_ = out.Write(heading)
	for p, point := range r.points {
		for k, row := range r.rows[p] {
			if row == nil {
				continue
			}
			cells := append(point.cells([]string{strconv.Itoa(p)}), strconv.Itoa(k))
			for _, measure := range measures {
				cell := ""
				if value, ok := r.value(row, measure); ok {
					cell = numberCell(&value)
				}
				cells = append(cells, cell)
			}
			_ = out.Write(cells)
		}
	}
	out.Flush()
	return out.Error()
}

func (p Point) cells(cells []string) []string {
	for _, s := range p {
		if strings.ContainsRune(`"[{`, rune(s.Value[0])) {
			cells = append(cells, textfile.Protect(s.text()))
		} else {
			cells = append(cells, string(s.Value))
		}
	}
	return cells
}

func numberCell(v *float64) string {
	switch {
	case v == nil:
		return ""
	case *v != 0 && math.Abs(*v) < 1e-6 || math.Abs(*v) >= 1e15:
		return strconv.FormatFloat(*v, 'e', -1, 64)
	}
	return strconv.FormatFloat(*v, 'f', -1, 64)
}
