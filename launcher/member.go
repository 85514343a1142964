package launcher

import (
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/proc"
	"github.com/tactus-rti/tactus/launcher/internal/output"
)

// How many lines of each stream a failure quotes. The streams are kept apart
// so that results flushed at exit cannot push out the error.
const (
	lastStdoutLines = 5
	lastStderrLines = 15
)

// FederateError says that a federate's failure ended a run.
type FederateError struct {
	Name       string
	Cause      string      // such as "failed (exit status 3)"
	Time       json.Number // its logical time; empty if it never joined
	LastOutput []string    // the end of its standard output, then of its standard error
}

// Error names the federate, the cause and the time, and quotes the last output.
func (e *FederateError) Error() string {
	text := fmt.Sprintf("federate %q %s", e.Name, e.Cause)
	if e.Time != "" {
		text += " at time " + e.Time.String()
	}
	if len(e.LastOutput) > 0 {
		text += "; its last output:\n    " + strings.Join(e.LastOutput, "\n    ")
	}
	return text
}

// member is a federate's part in one run. Its output may be read once its process has ended.
type member struct {
	name    string
	command []string
	label   string // before each line of its output
	seed    int64

	process  *proc.Process // nil until started
	watching sync.WaitGroup

	stdout                 output.Spool
	stderr                 *output.Source
	stdoutTail, stderrTail output.Tail
}

func newMember(file *File, federate Federate, console *output.Console) *member {
	width := 0
	for _, f := range file.Federates {
		width = max(width, utf8.RuneCountInString(f.Name))
	}
	label := fmt.Sprintf("%-*s | ", width, federate.Name)
	return &member{
		name:    federate.Name,
		command: federate.Command,
		label:   label,
		seed:    federateSeed(file.Seed, 0, federate.Name),
		stderr:  console.Source(label),
	}
}

// start starts the process, and sends m on ended once that has ended.
func (m *member) start(file *File, rtiURL string, ended chan<- *member) error {
	program, err := file.findProgram(m.command[0])
	if err != nil {
		return err
	}
	cmd := &exec.Cmd{Path: program, Args: m.command, Dir: file.dir()}
	cmd.Env = file.environment(cmd.Environ(), rtiURL, m.name, m.seed)
	m.process, err = proc.Start(cmd, io.MultiWriter(&m.stdoutTail, &m.stdout), io.MultiWriter(&m.stderrTail, m.stderr), patience)
	if err != nil {
		return explainStart(program, err)
	}
	m.watching.Go(func() {
		_ = m.process.Wait() // whoever receives m asks for the result
		m.stderr.Flush()
		ended <- m
	})
	return nil
}

// explainStart adds what the system's error leaves out: the program was found
// a moment ago, so the usual cause is a script's first line.
func explainStart(program string, err error) error {
	return fmt.Errorf("%s: %w; if it is a script, its first line must be #! and an interpreter that exists", program, withoutPath(err))
}

func (m *member) stop() {
	if m.process != nil {
		m.process.Stop()
	}
}

func (m *member) failure(cause string) *FederateError {
	last := slices.Concat(m.stdoutTail.Lines(lastStdoutLines), m.stderrTail.Lines(lastStderrLines))
	return &FederateError{Name: m.name, Cause: cause, LastOutput: last}
}

func (m *member) lostOutput() error {
	if err := m.stdout.Err(); err != nil {
		return fmt.Errorf("the output of federate %q is cut short: %w; make room in the temporary folder", m.name, err)
	}
	return nil
}
