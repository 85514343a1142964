package launcher

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/proc"
	"github.com/tactus-rti/tactus/launcher/internal/output"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
)

const (
	// grace is how long the RTI keeps a federate whose connection has closed.
	// It is short because loopback connections close only when a process ends.
	grace = time.Second

	// joinNotice is how long a run may wait for its federates before it says so.
	joinNotice = 5 * time.Second

	progressInterval = 200 * time.Millisecond
)

// ErrInterrupted is the error of a run whose context ended before it did.
var ErrInterrupted = errors.New("the run was interrupted")

// Options are the choices for one run that are not in its file.
type Options struct {
	// Trace is the path of a file that gets a line for each timestamped message.
	Trace string
	// HTTP is an address at which to serve status and metrics during the run.
	HTTP string
	// Log gets the federates' standard error and the run's warnings.
	Log io.Writer
	// ProgressWidth is the width of Log if that is a terminal, which then shows progress.
	ProgressWidth int
}

// run is one execution of a file.
type run struct {
	file       *File
	options    Options
	console    *output.Console
	logLevel   slog.LevelVar
	federation *rti.Federation
	members    []*member
}

// Run runs the federation until every federate has ended, one has failed, or
// ctx ends. It leaves no process behind.
//
// The report is nil if the run could not be set up. Otherwise it says how far
// the run got, even beside an error, and the caller must close it. The error is
// a [*FederateError] when a federate failed, and [ErrInterrupted] when ctx ended.
func Run(ctx context.Context, file *File, options Options) (*Report, error) {
	if options.Log == nil {
		options.Log = io.Discard
	}
	r := &run{file: file, options: options, console: output.NewConsole(options.Log)}
	for _, warning := range file.Warnings {
		r.logf("warning: %v", warning)
	}
	r.logLevel.Set(slog.LevelWarn)
	server, err := rti.Start(rti.Options{HTTP: options.HTTP, Grace: grace, Logger: r.logger()})
	if err != nil {
		return nil, err
	}
	trace, err := r.create(server)
	if err != nil {
		return nil, errors.Join(err, server.Close())
	}
	if options.HTTP != "" {
		r.logf("status and metrics are at http://%s", server.HTTPAddr())
	}

	err = r.supervise(ctx, server.URL())
	state := r.federation.Status()
	if failure, ok := errors.AsType[*FederateError](err); ok {
		failure.Time = federateStatus(state, failure.Name).Time
	}
	errs := []error{err, traceError(options.Trace, r.federation.Close()), trace.close(), server.Close()}
	for _, m := range r.members {
		errs = append(errs, m.lostOutput())
	}
	err = errors.Join(errs...)
	return r.report(state, err), err
}

// create makes the federation. An earlier trace is emptied only once nothing
// else can stop the start.
func (r *run) create(server *rti.Server) (*traceFile, error) {
	if r.options.Trace != "" && slices.ContainsFunc(r.file.outputs, func(path string) bool { return sameFile(path, r.options.Trace) }) {
		return nil, fmt.Errorf("a federate writes %s too; name another file for the trace", r.options.Trace)
	}
	trace, err := openTrace(r.options.Trace, r.file.sources)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(r.file.Federates))
	for i, federate := range r.file.Federates {
		names[i] = federate.Name
	}
	r.federation, err = server.Create(rti.FederationOptions{
		Name:      r.file.Federation,
		Modules:   r.file.Modules,
		Time:      r.file.Time,
		Federates: names,
		Trace:     trace.writer(),
		Until:     r.file.Until,
	})
	if err != nil {
		return nil, errors.Join(&FileError{File: r.file.Path, Message: err.Error()}, trace.close())
	}
	if err := trace.empty(); err != nil {
		return nil, errors.Join(err, trace.close())
	}
	return trace, nil
}

// supervise starts the federates and returns once all their processes have ended.
func (r *run) supervise(ctx context.Context, rtiURL string) error {
	for _, federate := range r.file.Federates {
		r.members = append(r.members, newMember(r.file, federate, r.console))
	}
	ended := make(chan *member, len(r.members))
	if ctx.Err() != nil {
		return ErrInterrupted
	}
	playing, stop := context.WithCancel(context.WithoutCancel(ctx))
	var all sync.WaitGroup
	defer all.Wait()
	defer stop()
	defer r.logLevel.Set(slog.LevelError) // the losses that follow are our own doing
	for _, m := range r.members {
		all.Go(func() {
			m.err = m.play(playing, r.file, rtiURL, r.console)
			ended <- m
		})
	}

	var redraw <-chan time.Time
	if r.options.ProgressWidth > 0 {
		redraw = time.Tick(progressInterval)
		defer r.console.SetProgress("")
	}
	slowStart := time.After(joinNotice)
	for running := len(r.members); running > 0; {
		select {
		case <-ctx.Done():
			return ErrInterrupted
		case <-redraw:
			r.console.SetProgress(progress(r.federation.Status(), r.file.Until, r.options.ProgressWidth))
		case <-slowStart:
			r.noteMissing()
		case m := <-ended:
			running--
			if err := r.judge(m); err != nil {
				return err
			}
		}
	}
	return nil
}

// noteMissing keeps a run that nobody joins from hanging in silence. Once a
// federate waits for the start, the RTI itself says who is missing.
func (r *run) noteMissing() {
	if state := r.federation.Status(); len(state.Missing) > 0 && state.Explanation == "" {
		r.logf("still waiting for %s to join", strings.Join(state.Missing, ", "))
	}
}

// judge returns an error if the way in which m ended must end the run.
func (r *run) judge(m *member) error {
	if _, unstarted := errors.AsType[*proc.StartError](m.err); unstarted {
		return m.failure(fmt.Sprintf("could not start: %v", m.err))
	} else if m.err != nil {
		return m.failure(fmt.Sprintf("failed (%v)", m.err))
	}
	state := r.federation.Status()
	if slices.Contains(state.Missing, m.Name) && (m.Pipe || m.In != "") {
		return m.failure(`ended without joining the federation; its first request must be a join that succeeds, such as {"op":"join"}`)
	}
	if slices.Contains(state.Missing, m.Name) {
		return m.failure("ended without joining the federation; it must join the RTI at $TACTUS_RTI under the name in $TACTUS_FEDERATE, " +
			"or if it speaks the line protocol, be listed under pipe in place of run")
	}
	if federateStatus(state, m.Name).State != status.Resigned {
		return m.failure("ended without resigning, which can lose its last messages,")
	}
	return nil
}

func (r *run) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(r.console, format+"\n", args...)
}

// logger passes on the RTI's warnings, without the wall-clock time that a daemon's log needs.
func (r *run) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(r.console, &slog.HandlerOptions{
		Level: &r.logLevel,
		ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey && a.Value.Kind() == slog.KindTime {
				return slog.Attr{}
			}
			return a
		},
	}))
}

// federateStatus returns the named federate's status, which is empty if it never joined.
func federateStatus(state status.Federation, name string) status.Federate {
	for _, list := range [][]status.Federate{state.Federates, state.Departed} {
		if i := slices.IndexFunc(list, func(f status.Federate) bool { return f.Name == name }); i >= 0 {
			return list[i]
		}
	}
	return status.Federate{}
}
