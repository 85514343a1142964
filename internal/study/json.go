package study

import (
	"encoding/json"
	"io"
)

type studyJSON struct {
	Name         string      `json:"name"`
	Seed         int64       `json:"seed"`
	Until        json.Number `json:"until,omitempty"`
	Replications int         `json:"replications"`
	Partial      bool        `json:"partial"`
	Points       []pointJSON `json:"points"`
}

type pointJSON struct {
	Settings map[string]json.RawMessage `json:"settings"`
	Measures map[string]measureJSON     `json:"measures"`
	Finished []int                      `json:"finished"`
	Failures []failureJSON              `json:"failures,omitempty"`
}

type measureJSON struct {
	Summary
	Values []*float64 `json:"values"` // one for each in Finished; null if that did not report it
}

type failureJSON struct {
	Replication int    `json:"replication"`
	Error       string `json:"error"`
	Command     string `json:"command"`
}

// WriteJSON writes the results, each replication's values and the failures as one document.
func (r *Results) WriteJSON(w io.Writer) error {
	s, measures := r.study, r.measures()
	doc := studyJSON{Name: s.Name, Seed: s.Seed, Until: s.Until, Replications: s.Replications, Partial: r.Partial()}
	for p := range r.points {
		doc.Points = append(doc.Points, r.pointJSON(p, measures))
	}
	for _, at := range r.failed() {
		point := &doc.Points[at.point]
		point.Failures = append(point.Failures, failureJSON{at.replication, firstLine(r.failures[at]), s.Repeat(r.job(at))})
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(doc)
}

func (r *Results) pointJSON(p int, measures []string) pointJSON {
	point := pointJSON{Settings: map[string]json.RawMessage{}, Measures: map[string]measureJSON{}, Finished: []int{}}
	for _, setting := range r.points[p] {
		point.Settings[setting.Name] = setting.Value
	}
	for k, row := range r.rows[p] {
		if row != nil {
			point.Finished = append(point.Finished, k)
		}
	}
	for _, name := range measures {
		values := make([]*float64, len(point.Finished))
		for i, k := range point.Finished {
			if value, ok := r.value(r.rows[p][k], name); ok {
				values[i] = &value
			}
		}
		point.Measures[name] = measureJSON{r.Summary(p, name), values}
	}
	return point
}
