package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
)

// Session is one simulator's federate. It is not safe for concurrent use.
type Session struct {
	options     Options
	between     between
	member      member  // nil unless joined
	request     Request // the one under way, here so that it is not allocated
	resigned    bool    // by its last successful join or resign
	interrupted bool    // its last request was ended by its context
	untimed     bool    // it has no lookahead, and the log has not yet said what follows
	fault       error   // the RTI could not be reached, or has gone

	flushes atomic.Bool // its join has said so; the conversation's watcher reads it
}

// member is a joined federate, of either time type.
type member interface {
	do(ctx context.Context, r *Request) (Reply, error)
	Model() *omt.Model
	Owned(object string) []string
	Finish(ctx context.Context, err error) error
}

// NewSession returns a session that has not joined. Call [Session.Close] when done.
func NewSession(options Options) *Session { return &Session{options: options} }

// Model returns the federation's object model, or nil unless the federate has joined.
func (s *Session) Model() *omt.Model {
	if s.member == nil {
		return nil
	}
	return s.member.Model()
}

// Owned returns the attributes of an object that the federate may update.
func (s *Session) Owned(object string) []string {
	if s.member == nil {
		return nil
	}
	return s.member.Owned(object)
}

// TimeType returns the federation's type of time, or "" unless the federate has joined.
func (s *Session) TimeType() ambassador.TimeType {
	switch s.member.(type) {
	case *federate[int64]:
		return ambassador.HLAinteger64Time
	case *federate[float64]:
		return ambassador.HLAfloat64Time
	}
	return ""
}

// Log returns the log of the session's options.
func (s *Session) Log() *slog.Logger { return s.options.log() }

// Do carries out a request. If ctx ends a next, advance, sync or phase, the request
// stands, and the same one takes up the wait again.
func (s *Session) Do(ctx context.Context, r Request) Reply {
	s.request = r
	reply, err := s.do(ctx, &s.request)
	s.request = Request{}
	s.interrupted = err != nil && ctx.Err() != nil && errors.Is(err, ctx.Err())
	if err == nil {
		if s.untimed && r.Time != "" && (r.Op == "send" || r.Op == "update" || r.Op == "delete") {
			s.untimed = false
			s.Log().Warn("the federate joined with no lookahead, so what it sends goes in receive order in spite of its time, " +
				"and others may pass that time or end without it; give the join a lookahead")
		}
		return reply
	}
	if errors.Is(err, ambassador.ErrNotConnected) || errors.Is(err, ambassador.ErrConnectionFailed) {
		s.fault = err
		_ = s.resign(ctx, err) // an RTI that is still there must not take it for a good end
	}
	if s.interrupted {
		err = refuse(ambassador.ErrNotConnected, "the wait was interrupted: %v", context.Cause(ctx))
	}
	return Refusal(err)
}

func (s *Session) do(ctx context.Context, r *Request) (Reply, error) {
	switch {
	case ops[r.Op] == nil:
		return Reply{}, unknownOp(r.Op)
	case r.Op == "login" && s.options.policy != nil:
		return Reply{}, errors.New("the client has logged in already")
	case r.Op == "login": // nobody is asked to, so one script serves both kinds of gateway
		return Reply{}, nil
	case r.Op == "join" && s.member != nil:
		return Reply{}, refuse("FederateAlreadyExecutionMember", "the federate has already joined; resign first")
	case r.Op == "join":
		return s.join(ctx, r)
	case s.member == nil && s.fault != nil:
		return Reply{}, s.fault
	case s.member == nil:
		return Reply{}, refuse(ambassador.ErrFederateNotExecutionMember, "%s needs a federate that has joined; send a join first", r.Op)
	case r.Op == "resign" && r.Failure != "":
		s.resigned = true
		return Reply{}, s.resign(ctx, errors.New(r.Failure))
	case r.Op == "resign":
		s.resigned = true
		return Reply{}, s.resign(ctx, nil)
	}
	return s.member.do(ctx, r)
}

// resign goes ahead even when ctx has ended, as that is the usual reason for it.
func (s *Session) resign(ctx context.Context, failure error) error {
	const patience = 30 * time.Second // for what is still on its way to the RTI
	m := s.member
	if m == nil {
		return nil
	}
	s.member = nil
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	if err := m.Finish(ctx, failure); err != nil && failure == nil {
		return fmt.Errorf("resigning: %w", err)
	}
	return nil
}

// Close resigns the federate, if it has joined. It also fails if the RTI could not
// be reached or was lost, though a reply has said so.
func (s *Session) Close() error { return s.Finish(nil) }

// Finish is [Session.Close] after work whose result was err. If that is not nil, the
// federate leaves as one that has failed, and Finish returns it.
func (s *Session) Finish(err error) error {
	resignErr := s.resign(context.Background(), err)
	return cmp.Or(err, s.fault, resignErr)
}
