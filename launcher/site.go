package launcher

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/tactus-rti/tactus/launcher/internal/output"
	"github.com/tactus-rti/tactus/rti"
)

// site is what outlasts a run that is made again: the RTI, its secrets and the log.
type site struct {
	console  *output.Console
	logLevel slog.LevelVar
	server   *rti.Server
	rtiURL   string
	secrets  string      // a folder
	admitted []admission // in the file's order

	desk      *desk  // nil without HTTP
	guarded   bool   // the HTTP routes take the site's own credentials
	open      bool   // they take none
	operator  string // the path of those credentials
	announced bool
}

func openSite(file *File, o Options) (s *site, err error) {
	s = &site{console: output.NewConsole(cmp.Or(o.Log, io.Discard))}
	s.logLevel.Set(slog.LevelWarn)
	options := rti.Options{
		Private: true, FOMDir: file.dir(), HTTP: o.HTTP, Security: o.Security, Insecure: o.Insecure, Grace: disconnected, Logger: s.logger(), Data: o.Saves.Data,
	}
	if o.HTTP != "" {
		s.desk = newDesk(file.Federation)
		options.Run, s.guarded, s.open = s.desk, o.Security == "" && !o.Insecure, o.Security == "" && o.Insecure
	}
	if s.server, err = rti.Start(options); err != nil {
		return nil, err
	}
	s.rtiURL = s.server.URL()
	if err := s.makeSecrets(); err != nil {
		return nil, errors.Join(secretsError(err), s.close())
	}
	return s, nil
}

func (s *site) close() error {
	return errors.Join(s.server.Close(), secretsError(os.RemoveAll(s.secrets)))
}

// announce gives the addresses, once.
func (s *site) announce() {
	if s.desk == nil || s.announced {
		return
	}
	s.announced = true
	s.logf("the console, status and metrics are at %s", s.server.HTTPURL())
	if s.guarded {
		link := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(s.consoleFile()), "/")}
		s.logf("for the console with values and controls, open %s", &link)
		s.logf("run control finds its credentials in %s", s.operator)
	} else if s.open {
		s.logf("warning: anyone who can reach that address can read and control the run")
	}
}

// stay shows how a run or a study has ended, for as long as a console is open. It returns
// what that asks to run next, if anything.
func (s *site) stay(ctx context.Context, report *Report, err error) *rerun {
	if ctx.Err() != nil || !s.desk.attended() {
		return nil
	}
	summary := ""
	if err != nil {
		s.logf("%v", err)
	} else if report != nil {
		summary = report.summary()
		s.logf("%s", summary)
	}
	s.logf("staying while the console is open; close it or press Ctrl-C to exit")
	return s.desk.await(ctx, summary, err)
}

func (s *site) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(s.console, format+"\n", args...)
}

// logger passes on the RTI's warnings, without the wall-clock time that a daemon's log needs.
func (s *site) logger() *slog.Logger {
	return slog.New(slog.NewTextHandler(s.console, &slog.HandlerOptions{
		Level: &s.logLevel,
		ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
			if a.Key == slog.TimeKey && a.Value.Kind() == slog.KindTime {
				return slog.Attr{}
			}
			return a
		},
	}))
}
