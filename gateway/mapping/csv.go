package mapping

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/omt"
)

// CSV is a federate that plays a file of timestamped rows, or records one.
type CSV struct {
	Path    string
	Mapping *Mapping // nil if the file is in the federation's own terms

	// Join has the federation, the name, the FOM and the number of federates, where
	// neither the mapping nor the options' Launch gives them.
	Join gateway.Request
	// Until is when to stop, in the file's own time, if before the end of the run.
	Until json.Number
	// Model is the federation's, if it is known. Otherwise the RTI is asked.
	Model *omt.Model
}

// Summary is the result of playing or recording.
type Summary struct {
	Action      string      `json:"action"` // "played" or "recorded"
	File        string      `json:"file"`
	Rows        int         `json:"rows"`
	Last        json.Number `json:"last_time,omitempty"`
	Local       int         `json:"local,omitempty"` // rows whose class the mapping lacks
	Late        int         `json:"late,omitempty"`  // rows after the end
	Interrupted bool        `json:"interrupted,omitempty"`
}

// String returns the summary as one line.
func (s Summary) String() string {
	text := fmt.Sprintf("%s %d rows", s.Action, s.Rows)
	if s.Rows == 1 {
		text = s.Action + " 1 row"
	}
	if text += " of " + filepath.Base(s.File); s.Last != "" {
		text += ", up to time " + s.Last.String()
	}
	if s.Local > 0 {
		text += fmt.Sprintf("; %d stayed local", s.Local)
	}
	if s.Late > 0 {
		text += fmt.Sprintf("; left out %d after the end", s.Late)
	}
	if s.Interrupted {
		text += "; interrupted"
	}
	return text
}

// reached reports whether a time is at or after an end, if there is one.
func reached(t, end json.Number) bool { return end != "" && number.Must(t).Cmp(number.Must(end)) >= 0 }

// join returns the request, but for its declarations and time modes.
func (c *CSV) join(options gateway.Options) (gateway.Request, error) {
	r := c.Mapping.orEmpty().complete(c.Join)
	r.Saves = true
	if options.Launch != nil {
		r.Federation, r.FOM = options.Launch.Federation, nil
	}
	if r.Federation == "" {
		return r, errors.New("no federation is named; give --federation, or the key federation in the mapping's join")
	}
	if _, err := number.Parse(c.Until); c.Until != "" && err != nil {
		return r, fmt.Errorf("until: %w", err)
	}
	return r, nil
}

// failure returns a refusal as an error.
func failure(reply gateway.Reply) error {
	if reply.Error == "" {
		return nil
	}
	return errors.New(reply.Message)
}

// wait carries out a request that waits, and gives any save meanwhile the state.
func wait(ctx context.Context, t *translate.Translator, r gateway.Request, state func() ([]byte, error)) gateway.Reply {
	for {
		reply := t.Do(ctx, r)
		if reply.Save == nil {
			return reply
		}
		answer := gateway.Request{Op: "state"}
		var err error
		if answer.State, err = state(); err != nil {
			answer.Failure = err.Error()
		}
		if reply = t.Do(ctx, answer); reply.Error != "" {
			return reply
		}
	}
}

// serve runs work on a session, which it then closes. The end of ctx is how a recorder is
// told to finish, but it cuts a player short.
func (c *CSV) serve(ctx context.Context, options gateway.Options, summary *Summary, work func(*translate.Translator) error) error {
	session := gateway.NewSession(options)
	t := translate.New(&c.Mapping.orEmpty().rules, session)
	t.Possessive = true
	err := work(t)
	if summary.Interrupted = ctx.Err() != nil; summary.Interrupted && summary.Action == "recorded" {
		err = nil
	} else if summary.Interrupted && err != nil {
		err = fmt.Errorf("the playing of %s was interrupted", c.Path)
	}
	return session.Finish(err)
}

// model finds the federation's model ahead of the join. A recorder must subscribe
// in its join, or it would miss what the others send as they start.
func (c *CSV) model(ctx context.Context, options gateway.Options, join gateway.Request) (_ *omt.Model, err error) {
	if c.Model != nil {
		return c.Model, nil
	}
	var modules []*omt.Module
	for _, path := range join.FOM {
		if !filepath.IsAbs(path) {
			path = filepath.Join(options.Dir, path)
		}
		module, err := omt.ReadFile(path)
		if err != nil {
			return nil, err
		}
		modules = append(modules, module)
	}
	if modules != nil {
		return omt.Merge(modules...)
	}
	conn, err := ambassador.Connect(ctx, cmp.Or(options.RTI, ambassador.DefaultRTI), ambassador.WithCredentials(options.Credentials))
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, conn.Close()) }()
	federations, err := conn.ListFederationExecutions(ctx)
	for _, f := range federations {
		if f.Name == join.Federation && f.TimeType == ambassador.HLAinteger64Time {
			return visit[int64](ctx, conn, f.Name)
		} else if f.Name == join.Federation {
			return visit[float64](ctx, conn, f.Name)
		}
	}
	return nil, cmp.Or(err, fmt.Errorf("there is no federation named %q; start it first, or give --fom", join.Federation))
}

// visit joins and leaves without declaring, so that it counts towards no common start.
func visit[T ambassador.Time](ctx context.Context, conn *ambassador.Conn, federation string) (*omt.Model, error) {
	membership := ambassador.Membership{Federation: federation, Name: "visitor-" + rand.Text()}
	f, err := ambassador.JoinFederationExecution(ctx, conn, membership, ambassador.Callbacks[T]{})
	if err != nil {
		return nil, err
	}
	return f.Model(), f.ResignFederationExecution(ctx, ambassador.NoAction)
}
