package launcher

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math"
	"net"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/internal/cli"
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
	Federate
	admission
	label      string // before each line of its output
	seed       int64
	err        error          // how it ended
	end        func()         // asks its process to end, and kills it if it does not
	dismissed  bool           // end has been called, so its error is our own doing
	fault      string         // why it was dismissed, if that was its own doing
	failed     *FederateError // how it ended, if that must fail the run
	finished   atomic.Bool    // its process has ended well, in this run or before its checkpoint
	lostSince  time.Time      // when the RTI was seen to have resigned it
	gatewayURL string         // of an HTTP federate
	log        io.Writer      // its own file and its tail for the console, if it has those

	stdout                 output.Spool
	stderr                 *output.Source
	stdoutTail, stderrTail output.Tail
}

func newMember(file *File, federate Federate, replication int, console *output.Console) *member {
	width := 0
	for _, f := range file.Federates {
		width = max(width, utf8.RuneCountInString(f.Name))
	}
	label := fmt.Sprintf("%-*s | ", width, federate.Name)
	return &member{
		Federate: federate,
		label:    label,
		log:      io.Discard,
		seed:     federateSeed(file.Seed, replication, federate.Name),
		stderr:   console.Source(label),
	}
}

// play runs the federate to its end, or until ctx ends.
func (m *member) play(ctx context.Context, r *run) error {
	defer m.stderr.Flush()
	file := r.file
	options := gateway.Options{
		RTI: r.rtiURL, Credentials: m.credentials, Dialect: m.Mapping.Dialect(),
		Log: slog.New(cli.PlainLog(io.MultiWriter(r.console, m.log), fmt.Sprintf("warning: federate %q: ", m.Name))),
		Launch: &gateway.Launch{
			Federation: file.Federation, Name: m.Name, Until: file.Until, Seed: json.Number(fmt.Sprint(m.seed)),
			Step: m.Step, Properties: encodeProperties(m.Properties),
		},
	}
	switch {
	case m.Assembly != nil:
		return m.serveAssembly(ctx, r)
	case m.playsOrRecords():
		return m.serveCSV(ctx, file, options)
	case m.HTTP:
		return m.serveHTTP(ctx, r, options)
	}
	return m.runProgram(ctx, r, options)
}

func (m *member) runProgram(ctx context.Context, r *run, options gateway.Options) error {
	file := r.file
	if m.External {
		return m.awaitOutsider(ctx, r, options)
	}
	program, err := file.findProgram(m.Command[0])
	if err != nil {
		return &proc.StartError{Program: m.Command[0], Err: err}
	}
	cmd := &exec.Cmd{
		Path: program, Args: m.Command, Dir: file.dir(),
		Stdout: io.MultiWriter(&m.stdoutTail, m.log, &m.stdout), Stderr: io.MultiWriter(&m.stderrTail, m.stderr, m.log),
	}
	cmd.Env = environment(cmd.Environ(), m.variables(file, r.rtiURL))
	switch {
	case m.Pipe:
		return gateway.Exec(ctx, cmd, options)
	case m.In != "":
		return gateway.Files(ctx, file.resolve(m.In), file.resolve(m.Out), cmd, options)
	}
	process, err := proc.Start(cmd, cmd.Stdout, cmd.Stderr, proc.Patience)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, process.Stop)()
	return process.Wait()
}

// serveHTTP gives the program a web service of its own. As its end is seen, a long
// silence is no reason to resign it.
func (m *member) serveHTTP(ctx context.Context, r *run, options gateway.Options) error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	if options.Launch.Session, err = m.openSession(listener.Addr().String()); err != nil {
		return errors.Join(err, listener.Close())
	}
	serving, stop := context.WithCancelCause(context.WithoutCancel(ctx))
	served := make(chan error, 1)
	go func() { served <- gateway.ServeHTTP(serving, listener, math.MaxInt64, options) }()
	err = m.runProgram(ctx, r, options)
	stop(err)
	return cmp.Or(err, <-served)
}

// serveCSV plays or records, and gives the summary as the federate's output.
func (m *member) serveCSV(ctx context.Context, file *File, options gateway.Options) error {
	csv := file.csv(m.Federate)
	serve := csv.Record
	if m.Play != "" {
		serve = csv.Play
	}
	summary, err := serve(ctx, options)
	if err == nil {
		_, err = fmt.Fprintln(io.MultiWriter(m.log, &m.stdout), summary)
	}
	return err
}

func (m *member) failure(cause string) *FederateError {
	last := slices.Concat(m.stdoutTail.Lines(lastStdoutLines), m.stderrTail.Lines(lastStderrLines))
	return &FederateError{Name: m.Name, Cause: cause, LastOutput: last}
}

func (m *member) lostOutput() error {
	if err := m.stdout.Err(); err != nil {
		return fmt.Errorf("the output of federate %q is cut short: %w; make room in the temporary folder", m.Name, err)
	}
	return nil
}
