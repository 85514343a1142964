package study

import "strings"

// maxRows keeps a look at a large sweep cheap.
const maxRows = 1000

// Standing is how far a study has got, and what it has found so far.
type Standing struct {
	Planned  int    `json:"planned"`
	Finished int    `json:"finished"`
	Failed   int    `json:"failed"`
	Progress string `json:"progress"` // in words, with the time left
	Rows     []Row  `json:"rows"`     // by measure, then point
	RowsLeft int    `json:"rows_left_out,omitempty"`
}

// Row is one measure at one point.
type Row struct {
	Measure string `json:"measure"`
	Point   string `json:"point"`
	Summary
}

func (r *runner) standing() Standing {
	r.mu.Lock()
	defer r.mu.Unlock()
	p := r.progress
	s := Standing{Planned: p.total, Finished: p.kept + p.done, Failed: p.failed, Progress: p.line(), Rows: []Row{}}
	for _, measure := range r.results.measures() {
		for i, point := range r.results.points {
			if len(s.Rows) < maxRows {
				s.Rows = append(s.Rows, Row{measure, strings.TrimPrefix(point.at(), " at "), r.results.Summary(i, measure)})
			} else {
				s.RowsLeft++
			}
		}
	}
	return s
}
