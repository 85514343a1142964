package launcher

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/launcher/internal/output"
	"github.com/tactus-rti/tactus/rti/status"
)

// Report is the result of a run. It has no wall-clock data, so that a
// repeatable federation gives the same report for the same seed.
type Report struct {
	Federation  string           `json:"federation"`
	Seed        int64            `json:"seed"`
	Replication int              `json:"replication,omitempty"`
	Until       json.Number      `json:"until,omitempty"`   // as a federate or an operator has left it
	Stopped     bool             `json:"stopped,omitempty"` // by an operator
	Messages    uint64           `json:"messages"`          // that the federates sent
	Error       string           `json:"error,omitempty"`   // why the run did not finish
	Federates   []FederateReport `json:"-"`                 // in the file's order; see [Report.WriteJSON]
}

// FederateReport is one federate's part of a [Report].
type FederateReport struct {
	Name string      `json:"name"`
	Seed int64       `json:"seed"`
	Time json.Number `json:"time,omitempty"` // its last logical time; empty if it never joined
	Sent uint64      `json:"sent"`

	Measures map[string]float64 `json:"measures,omitempty"`

	label  string
	output *output.Spool
}

// Output returns all that the federate wrote to its standard output.
func (f *FederateReport) Output() io.Reader { return f.output.Reader() }

func (r *run) report(state status.Federation, err error) *Report {
	report := &Report{Federation: r.file.Federation, Seed: r.file.Seed, Replication: r.options.Replication, Until: state.Until, Stopped: r.stopped}
	if err != nil {
		report.Until = r.file.Until // the stop was our own
		report.Error = err.Error()
	}
	for _, m := range r.members {
		last := federateStatus(state, m.Name)
		report.Messages += last.Sent
		report.Federates = append(report.Federates, FederateReport{
			Name: m.Name, Seed: m.seed, Time: last.Time, Sent: last.Sent, Measures: last.Measures, label: m.label, output: &m.stdout,
		})
	}
	return report
}

// Close frees the storage of the federates' output.
func (r *Report) Close() {
	for _, f := range r.Federates {
		f.output.Close()
	}
}

// WriteText writes each federate's output and measures under its name, and a summary if the run finished.
func (r *Report) WriteText(w io.Writer) error {
	for _, f := range r.Federates {
		if err := output.Label(w, f.label, f.Output()); err != nil {
			return err
		}
		for _, name := range slices.Sorted(maps.Keys(f.Measures)) {
			if err := output.Label(w, f.label, strings.NewReader(fmt.Sprintf("%s = %.10g", name, f.Measures[name]))); err != nil {
				return err
			}
		}
	}
	if r.Error != "" {
		return nil
	}
	_, err := fmt.Fprintln(w, r.summary())
	return err
}

func (r *Report) summary() string {
	until := ""
	if r.Until != "" {
		until = ", until " + r.Until.String()
	}
	if r.Replication != 0 {
		until = fmt.Sprint(", replication ", r.Replication, until)
	}
	ending := "finished"
	if r.Stopped {
		ending = "was stopped"
	}
	return fmt.Sprintf("%s %s: %s, %s, seed %d%s",
		r.Federation, ending, count(len(r.Federates), "federate"), count(r.Messages, "message"), r.Seed, until)
}

// WriteJSON writes the report as one JSON document, with the list "federates",
// and in each of those its "output". Output may be larger than memory, so it is
// streamed into place and not marshalled.
func (r *Report) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w) // keeps its first error for Flush
	if err := openObject(out, r, "", "federates"); err != nil {
		return err
	}
	_, _ = out.WriteString("[")
	for i, f := range r.Federates {
		if i > 0 {
			_, _ = out.WriteString(",")
		}
		_, _ = out.WriteString("\n    ")
		if err := openObject(out, f, "    ", "output"); err != nil {
			return err
		}
		if err := output.Quote(out, f.Output()); err != nil {
			return err
		}
		_, _ = out.WriteString("\n    }")
	}
	_, _ = out.WriteString("\n  ]\n}\n")
	return out.Flush()
}

// openObject writes the struct v as a JSON object that goes on with one more
// key. The caller writes that key's value and the closing brace.
func openObject(w io.Writer, v any, indent, key string) error {
	object, err := json.MarshalIndent(v, indent, "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s,\n%s  %q: ", bytes.TrimSuffix(object, []byte("\n"+indent+"}")), indent, key)
	return err
}
