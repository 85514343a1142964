package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

type report struct {
	Workloads []result `json:"workloads"`
	Scale     []figure `json:"scale,omitempty"`
}

// result is a workload's median rates, per second.
type result struct {
	Name     string  `json:"name"`
	Rate     float64 `json:"rate"`
	Baseline float64 `json:"baseline"`
	Counts   string  `json:"counts"`
	Ratio    float64 `json:"ratio"`   // of Rate to the baseline of Against
	Against  string  `json:"against"` // a workload, measured in turns with this one
	Target   float64 `json:"target,omitempty"`

	// Of a model that runs with no RTI: its target for Rate, and how often it allocates for an event.
	LeastRate   float64  `json:"least_rate,omitempty"`
	Allocations *float64 `json:"allocations,omitempty"`
}

// figure is one thing that a trial measured.
type figure struct {
	Trial string  `json:"trial"`
	What  string  `json:"what"`
	Value float64 `json:"value"`
	Limit float64 `json:"limit,omitempty"` // the most that meets the target
}

func (r report) writeText(out io.Writer) error {
	var text strings.Builder
	p := message.NewPrinter(language.English)
	if len(r.Workloads) > 0 {
		text.WriteString("WORKLOAD\tPER SECOND\tTACTUS\tBASELINE\tRATIO\tTARGET\n")
	}
	for _, w := range r.Workloads {
		ratio := fmt.Sprintf("%.2f", w.Ratio)
		if w.Against != w.Name {
			ratio = fmt.Sprintf("%.0f of %s's", w.Ratio, w.Against)
		}
		target := verdict(w.Target, w.Ratio >= w.Target)
		if w.Allocations != nil {
			target = fmt.Sprintf("millions: %s; %.4f allocations each", verdict(w.LeastRate/1e6, w.Rate >= w.LeastRate), *w.Allocations)
		}
		text.WriteString(p.Sprintf("%s\t%s\t%.0f\t%.0f\t%s\t%s\n", w.Name, w.Counts, w.Rate, w.Baseline, ratio, target))
	}
	if len(r.Scale) > 0 {
		text.WriteString("\nTRIAL\tMEASURES\tVALUE\tLIMIT\n")
	}
	for _, f := range r.Scale {
		text.WriteString(p.Sprintf("%s\t%s\t%.2f\t%s\n", f.Trial, f.What, f.Value, verdict(f.Limit, f.Value <= f.Limit)))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, strings.TrimPrefix(text.String(), "\n")); err != nil {
		return err
	}
	return table.Flush()
}

func verdict(target float64, met bool) string {
	switch {
	case target == 0:
		return "-"
	case met:
		return fmt.Sprint(target, " met")
	}
	return fmt.Sprint(target, " MISSED")
}
