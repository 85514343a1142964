package launcher

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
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
	// HTTP is an address at which to serve status, metrics and run control during the run.
	HTTP string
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
	file       *File
	options    Options
	console    *output.Console
	logLevel   slog.LevelVar
	federation *rti.Federation
	rtiURL     string
	secrets    string // a folder
	operator   string // the path of the credentials for the HTTP routes, if the run makes those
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
func Run(ctx context.Context, file *File, options Options) (*Report, error) {
	if options.Log == nil {
		options.Log = io.Discard
	}
	r := &run{file: file, options: options, console: output.NewConsole(options.Log)}
	for _, warning := range file.Warnings {
		r.logf("warning: %v", warning)
	}
	r.logLevel.Set(slog.LevelWarn)
	server, err := rti.Start(rti.Options{
		Private: true, FOMDir: file.dir(), HTTP: options.HTTP, Security: options.Security, Insecure: options.Insecure, Grace: disconnected, Logger: r.logger(),
		Data: options.Saves.Data,
	})
	if err != nil {
		return nil, err
	}
	defer r.closeData()
	r.rtiURL = server.URL()
	stderr := r.console
	if options.quiet {
		stderr = output.NewConsole(io.Discard)
	}
	for _, federate := range file.Federates {
		r.members = append(r.members, newMember(file, federate, options.Replication, stderr))
	}
	trace, err := r.create(server)
	if err != nil {
		return nil, errors.Join(err, r.closeLogs(), server.Close(), r.forgetSecrets())
	}
	if options.Saves.Resume {
		r.logf("resuming from the checkpoint at time %s", r.resumedAt)
	}
	if options.HTTP != "" {
		r.logf("status and metrics are at %s", server.HTTPURL())
	}
	if r.operator != "" {
		r.logf("run control finds its credentials in %s", r.operator)
	} else if options.HTTP != "" && options.Security == "" {
		r.logf("warning: anyone who can reach that address can read and control the run")
	}

	err = r.supervise(ctx)
	state := r.federation.Status()
	errs := []error{err, traceError(options.Trace, r.federation.Close()), trace.close(), r.closeLogs(), server.Close(), r.forgetSecrets()}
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
	if err := r.admit(server); err != nil {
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
