package launcher

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/launcher/internal/output"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/status"
)

// disconnected is how long the RTI keeps a federate whose connection has closed.
// It is short because loopback connections close only when a process ends.
const disconnected = time.Second

// ErrInterrupted is the error of a run whose context ended before it did.
var ErrInterrupted = errors.New("the run was interrupted")

// Options are the choices for one run that are not in its file.
type Options struct {
	// Trace is the path of a file that gets a line for each timestamped message.
	Trace string
	// Logs is a folder in which each federate gets a file of all that it prints.
	Logs  string
	Saves Saves
	// Replication, with the file's seed, decides the federates' seeds. A study counts from 0.
	Replication int
	// Grace is how long federates have to finish once the run is stopped, or one of them
	// has failed, before their processes are ended. The default is 3s.
	Grace time.Duration
	// HTTP is an address at which to serve the console, status, metrics and run control.
	HTTP string
	// Paused starts the run paused, for an operator at that address to resume.
	Paused bool
	// Security and Insecure are for that address, as in [rti.Options]. With neither, it
	// asks for the credentials that [OperatorCredentials] finds.
	Security string
	Insecure bool
	// Log gets the federates' standard error and the run's warnings.
	Log io.Writer
	// ProgressWidth is the width of Log if that is a terminal, which then shows progress.
	ProgressWidth int

	quiet bool // keeps the federates' standard error out of Log
}

// run is one execution of a file.
type run struct {
	*site
	file       *File
	options    Options
	federation *rti.Federation
	members    []*member
	logs       []*logFile
	stopped    bool // by an operator

	dataLock     *os.File
	earlier      note        // of the checkpoint that it resumes from
	resumedAt    json.Number // that checkpoint's time
	outputUnkept sync.Once
}

// Run runs the federation until every federate has ended, one has failed, an
// operator has stopped it, or ctx ends. It leaves no process behind.
//
// The report is nil if the run could not be set up. Otherwise it says how far
// the run got, even beside an error, and the caller must close it. The error is
// a [*FederateError] when a federate failed, and [ErrInterrupted] when ctx ended.
//
// While a console is open, Run stays after the end, and runs again if asked to. It then returns
// the last run's results.
func Run(ctx context.Context, file *File, options Options) (*Report, error) {
	s, err := openSite(file, options)
	if err != nil {
		return nil, err
	}
	for _, warning := range file.Warnings {
		s.logf("warning: %v", warning)
	}
	for {
		r := &run{site: s, file: file, options: options}
		report, err := r.execute(ctx)
		if next := s.stay(ctx, report, err); next != nil {
			if report != nil {
				report.Close()
			}
			again := *file
			again.Seed, options.Paused = next.seed, next.paused
			file = &again
			continue
		}
		err = errors.Join(err, s.close())
		if r.closeData(); report != nil && err != nil {
			report.Error = err.Error()
		}
		return report, err
	}
}

func (r *run) execute(ctx context.Context) (*Report, error) {
	r.logLevel.Set(slog.LevelWarn)
	stderr := r.console
	if r.options.quiet {
		stderr = output.NewConsole(io.Discard)
	}
	for _, federate := range r.file.Federates {
		r.members = append(r.members, newMember(r.file, federate, r.options.Replication, stderr))
	}
	trace, err := r.create(r.server)
	if err != nil {
		return nil, errors.Join(err, r.closeLogs())
	}
	if r.options.Saves.Resume {
		r.logf("resuming from the checkpoint at time %s", r.resumedAt)
	}
	r.desk.showRun(r)
	r.announce()

	err = r.supervise(ctx)
	state := r.federation.Status()
	errs := []error{err, traceError(r.options.Trace, r.federation.Close()), trace.close(), r.closeLogs()}
	for _, m := range r.members {
		errs = append(errs, m.lostOutput())
	}
	err = errors.Join(errs...)
	return r.report(state, err), err
}

// create makes the federation. An earlier trace is emptied only once nothing
// else can stop the start.
func (r *run) create(server *rti.Server) (*traceFile, error) {
	if err := r.file.checkOverwrite(traceProduct, r.options.Trace); err != nil {
		return nil, err
	}
	if err := r.openData(server); err != nil {
		return nil, err
	}
	if err := r.admit(); err != nil {
		return nil, err
	}
	resume := r.options.Saves.Resume
	trace, err := openTrace(r.options.Trace, resume)
	if err != nil {
		return nil, err
	}
	r.federation, err = server.Create(rti.FederationOptions{
		Name:      r.file.Federation,
		Modules:   r.file.Modules,
		Time:      r.file.Time,
		Federates: r.file.names(),
		NeedsAll:  true,
		Phases:    r.file.Phases,
		Pace:      r.file.Pace,
		Turns:     r.file.Turns,
		Trace:     trace.writer(),
		Until:     r.file.Until,

		Paused:  r.options.Paused,
		Watched: r.options.Paused || r.desk.attended(),
		Plan:    r.file.Plan,

		Checkpoints: r.checkpoints(),
		Resume:      resume,
	})
	if err != nil {
		return nil, errors.Join(&FileError{File: r.file.Path, Message: err.Error()}, trace.abandon())
	}
	if err = r.recallFinished(); err == nil {
		err = r.openLogs()
	}
	if err == nil && !resume { // the RTI cuts a resumed one back
		err = trace.empty()
	}
	if err != nil {
		return nil, errors.Join(err, trace.abandon())
	}
	return trace, nil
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
