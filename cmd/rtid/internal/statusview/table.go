package statusview

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/tactus-rti/tactus/rti/status"
)

// maxNames keeps a row readable in a large federation; --json has every name.
const maxNames = 5

// Write shows each federation as a table of its federates.
func Write(w io.Writer, report status.Report) error {
	var parts []string
	for _, federation := range report.Federations {
		parts = append(parts, describe(federation))
	}
	text := cmp.Or(strings.Join(parts, "\n"), "The RTI is running, with no federations.\n")
	for i, d := range report.Daemons {
		if i == 0 {
			text += "\n"
		}
		text += strings.TrimSuffix(printable(fmt.Sprintf("Daemon %s at %s: %s", d.ID, cmp.Or(d.HTTP, "-"), d.Error)), ": ") + "\n"
	}
	_, err := io.WriteString(w, text)
	return err
}

func describe(federation status.Federation) string {
	var text strings.Builder
	about := federation.TimeType
	if federation.Daemon != "" {
		about += ", on daemon " + printable(federation.Daemon)
	}
	fmt.Fprintf(&text, "Federation %s (%s): objects %d, messages %d, grants %d\n",
		printable(federation.Name), about, federation.Objects, federation.Messages, federation.Grants)

	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = cmp.Or(printable(cell), "-")
		}
		_, _ = fmt.Fprintln(table, strings.Join(cells, "\t")) // writes to memory
	}
	row("FEDERATE", "TIME", "LOOKAHEAD", "MODE", "STATE", "REQUEST", "QUEUED", "WAITING FOR")
	for _, f := range slices.Concat(federation.Federates, federation.Departed) {
		row(f.Name, f.Time.String(), f.Lookahead.String(), mode(f), state(f), request(f), strconv.Itoa(f.Queued), names(f.WaitingFor))
	}
	for _, name := range federation.Missing {
		row(name, "", "", "", "not joined", "", "", "")
	}
	_ = table.Flush()

	for _, line := range pending(federation) {
		text.WriteString(printable(line) + "\n")
	}
	if federation.Explanation != "" {
		text.WriteString(printable(federation.Explanation) + "\n")
	}
	return text.String()
}

func mode(f status.Federate) string {
	var modes []string
	if f.Regulating {
		modes = append(modes, "regulating")
	}
	if f.Constrained {
		modes = append(modes, "constrained")
	}
	return strings.Join(modes, "+")
}

func state(f status.Federate) string {
	switch {
	case f.Disconnected:
		return f.State + ", disconnected"
	case f.Silent:
		return fmt.Sprintf("%s, silent for %v", f.State, time.Duration(f.SilentSeconds*float64(time.Second)).Round(time.Second))
	}
	return f.State
}

func request(f status.Federate) string {
	if f.Request == "" || f.RequestedTime == "" {
		return f.Request
	}
	return fmt.Sprintf("%s(%s)", f.Request, f.RequestedTime)
}

func names(list []string) string {
	if more := len(list) - maxNames; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(list[:maxNames], ", "), more)
	}
	return strings.Join(list, ", ")
}

// printable quotes text that would break the table or drive the terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		return strconv.Quote(text)
	}
	return text
}
