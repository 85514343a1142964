package experiment

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/internal/study"
	"github.com/tactus-rti/tactus/internal/textfile"
)

// maxStateWidth keeps a long list from burying the report.
const maxStateWidth = 100

// rows yields a statistic's points together, since it is they that a reader compares.
func (r *Report) rows() iter.Seq2[*Point, Result] {
	return func(yield func(*Point, Result) bool) {
		for i, more := 0, true; more; i++ {
			more = false
			for p := range r.Points {
				if point := &r.Points[p]; i < len(point.Statistics) {
					if more = true; !yield(point, point.Statistics[i]) {
						return
					}
				}
			}
		}
	}
}

// withAxes appends the names of the axes, or for a point their values.
func (r *Report) withAxes(p *Point, cells ...string) []string {
	for _, axis := range r.experiment.Sweep {
		if p == nil {
			cells = append(cells, axis.Name)
		} else {
			cells = append(cells, p.Settings[axis.Name])
		}
	}
	return cells
}

// WriteText writes a table of the statistics, the final state unless there is a sweep, and a line that sums up.
func (r *Report) WriteText(w io.Writer) error {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(cells ...string) { _, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) } // to memory
	if len(r.Points[0].Statistics) > 0 {
		row(append(r.withAxes(nil, "STATISTIC", "PROPERTY"), "COUNT", "MIN", "MAX", "MEAN", "+/-", "95% INTERVAL")...)
		for p, s := range r.rows() {
			row(slices.Concat(r.withAxes(p, s.Name, s.Property), []string{shown(s.Count), shown(s.Min), shown(s.Max)}, s.means.Cells()[1:])...)
		}
		row()
	}
	if state := r.Points[0].State; len(r.Points) == 1 && len(state) > 0 {
		row("STATE", "AT THE END")
		for _, name := range slices.Sorted(maps.Keys(state)) {
			value := []rune(string(state[name]))
			if len(value) > maxStateWidth {
				value = append(value[:maxStateWidth], []rune("...")...)
			}
			row(name, string(value))
		}
		row()
	}
	_ = table.Flush()
	_, err := fmt.Fprintln(w, text.String()+r.conclusion())
	return err
}

func shown(figure float64) string {
	if math.IsNaN(figure) {
		return "-"
	}
	return study.Plain(figure)
}

func (r *Report) conclusion() string {
	e, finished := &r.experiment, 0
	for _, p := range r.Points {
		finished += p.Replications
	}
	text := fmt.Sprintf("%s finished: %d replications", e.Name, e.Replications)
	if e.Replications == 1 {
		text = strings.TrimSuffix(text, "s")
	}
	if r.Partial {
		text = fmt.Sprintf("%s has partial results: %d of %d replications finished", e.Name, finished, e.Replications*len(r.Points))
	} else if len(r.Points) > 1 {
		text += fmt.Sprintf(" at each of %d points", len(r.Points))
	}
	text += fmt.Sprintf(", %d events", r.Events)
	if e.Seed != nil {
		text += fmt.Sprint(", seed ", *e.Seed)
	}
	if e.WarmUp > 0 {
		text += ", warm-up " + exact(e.WarmUp)
	}
	return text + ", until " + exact(e.Until)
}

func exact(figure float64) string {
	if math.IsInf(figure, 1) {
		return "the end"
	}
	text, _ := json.Marshal(figure) // nothing, for NaN
	return string(text)
}

// WriteCSV writes a row for each statistic at each point, in full precision.
func (r *Report) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w) // it keeps its first error
	row := func(names []string, figures ...string) {
		for i, name := range names {
			if _, err := strconv.ParseFloat(name, 64); err != nil && name != "" {
				names[i] = textfile.Protect(name)
			}
		}
		_ = out.Write(append(names, figures...))
	}
	row(r.withAxes(nil, "statistic", "property"), "replications", "count", "mean", "half_width", "low", "high", "min", "max")
	for p, s := range r.rows() {
		row(r.withAxes(p, s.Name, s.Property), strconv.Itoa(p.Replications), exact(s.Count), exact(s.Mean), exact(s.HalfWidth),
			exact(s.Mean-s.HalfWidth), exact(s.Mean+s.HalfWidth), exact(s.Min), exact(s.Max))
	}
	out.Flush()
	return out.Error()
}

// WriteJSON writes one document. A figure that is missing is null. In a sweep each statistic has
// a row for each point, with its settings, and the state is that of the last point.
func (r *Report) WriteJSON(w io.Writer) error {
	type row struct {
		Name      string                     `json:"name"`
		Property  string                     `json:"property"`
		Settings  map[string]json.RawMessage `json:"settings,omitempty"`
		Count     eventgraph.Value           `json:"count"`
		Mean      eventgraph.Value           `json:"mean"`
		HalfWidth eventgraph.Value           `json:"half_width"`
		Min       eventgraph.Value           `json:"min"`
		Max       eventgraph.Value           `json:"max"`
	}
	e, figure := &r.experiment, eventgraph.ValueOf[float64]
	doc := struct {
		Name         string                     `json:"name"`
		Seed         *int64                     `json:"seed"`
		Until        eventgraph.Value           `json:"until"`
		Replications int                        `json:"replications"`
		Partial      bool                       `json:"partial"`
		Events       uint64                     `json:"events"`
		Statistics   []row                      `json:"statistics"`
		State        map[string]json.RawMessage `json:"state"`
	}{e.Name, e.Seed, figure(e.Until), e.Replications, r.Partial, r.Events, []row{}, r.Points[len(r.Points)-1].State}
	for p, s := range r.rows() {
		settings := map[string]json.RawMessage{}
		for name, value := range p.Settings {
			if settings[name] = json.RawMessage(value); !json.Valid(settings[name]) {
				settings[name], _ = json.Marshal(value) // text always encodes
			}
		}
		doc.Statistics = append(doc.Statistics,
			row{s.Name, s.Property, settings, figure(s.Count), figure(s.Mean), figure(s.HalfWidth), figure(s.Min), figure(s.Max)})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc)
}
