package launcher

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/proc"
	"github.com/tactus-rti/tactus/rti/status"
)

const (
	defaultGrace = 3 * time.Second

	// joinNotice is how long a run may wait for its federates before it says so.
	joinNotice = 5 * time.Second
	// A program under go run is built first, which takes minutes on a cold cache.
	defaultJoinTimeout, buildJoinTimeout = 30 * time.Second, 10 * time.Minute

	progressInterval = 200 * time.Millisecond
)

// supervisor sees a run's federates from their start to their end.
type supervisor struct {
	*run
	running  map[*member]bool
	failure  error            // the first
	deadline <-chan time.Time // for those that have been asked to finish; nil until then
}

// supervise starts the federates and returns once all their processes have ended.
func (r *run) supervise(ctx context.Context) error {
	if ctx.Err() != nil {
		return ErrInterrupted
	}
	s := &supervisor{run: r, running: map[*member]bool{}}
	ended, late := make(chan *member, len(r.members)), make(chan *member, len(r.members))
	var all sync.WaitGroup
	defer all.Wait()
	for _, m := range r.members {
		if m.finished.Load() {
			continue
		}
		playing, end := context.WithCancel(context.WithoutCancel(ctx))
		defer end()
		m.end, s.running[m] = end, true
		all.Go(func() {
			m.err = m.play(playing, r)
			ended <- m
		})
		if !m.External {
			defer time.AfterFunc(r.joinTimeout(m), func() { late <- m }).Stop()
		}
	}
	defer r.logLevel.Set(slog.LevelError) // the losses that follow are our own doing

	losses := time.Tick(disconnected / 2)
	var redraw <-chan time.Time
	if r.options.ProgressWidth > 0 {
		redraw = time.Tick(progressInterval)
		defer r.console.SetProgress("")
	}
	for slowStart, halted := time.After(joinNotice), r.federation.Halted(); len(s.running) > 0; {
		select {
		case <-ctx.Done():
			return cmp.Or(s.failure, ErrInterrupted)
		case <-redraw:
			r.console.SetProgress(progress(r.federation.Status(), r.options.ProgressWidth))
		case <-losses:
			s.checkLosses()
		case <-slowStart:
			r.noteMissing()
		case m := <-late:
			s.checkJoined(m)
		case <-halted:
			halted = nil
			s.windUp(r.federation.Fault())
		case <-s.deadline:
			s.dismissRest()
		case m := <-ended:
			delete(s.running, m)
			s.checkEnd(m)
		}
	}
	if name := r.federation.AbortedFor(); name != "" {
		return s.blame(s.named(name))
	}
	r.stopped = s.failure == nil && r.federation.Status().State == status.Stopping
	return s.failure
}

func (r *run) named(name string) *member {
	return r.members[slices.IndexFunc(r.members, func(m *member) bool { return m.Name == name })]
}

// blame returns the failure of a federate whose loss has stopped the run. Others may have
// failed of that stop before its process ended, and the grace period may have ended it.
func (r *run) blame(m *member) *FederateError {
	if m.failed == nil {
		last := federateStatus(r.federation.Status(), m.Name)
		m.failed = m.failure(failed(last.Reason))
		m.failed.Time = last.Time
	}
	return m.failed
}

func (r *run) joinTimeout(m *member) time.Duration {
	if len(m.Command) > 0 && strings.TrimSuffix(filepath.Base(m.Command[0]), ".exe") == "go" {
		return cmp.Or(r.file.JoinTimeout, buildJoinTimeout)
	}
	return cmp.Or(r.file.JoinTimeout, defaultJoinTimeout)
}

func (s *supervisor) checkJoined(m *member) {
	if s.deadline == nil && s.running[m] && slices.Contains(s.federation.Status().Missing, m.Name) {
		m.fault = fmt.Sprintf("has not joined within %v; if it needs longer, raise join_timeout in the federation file", s.joinTimeout(m))
		s.dismiss(m) // its last output can be read once it has ended
	}
}

// checkLosses ends the process of a federate that has been evicted or cut off, since it
// may be suspended for good. One that is not has had a moment to say so itself.
func (s *supervisor) checkLosses() {
	for _, left := range s.federation.Status().Departed {
		m := s.named(left.Name)
		switch {
		case left.State != status.Lost || !s.running[m] || m.dismissed || m.External:
		case m.lostSince.IsZero():
			m.lostSince = time.Now()
		case time.Since(m.lostSince) >= disconnected:
			m.fault = failed(left.Reason)
			s.dismiss(m)
		}
	}
}

func (s *supervisor) checkEnd(m *member) {
	switch fault := s.federation.Fault(); {
	case fault != nil:
		s.windUp(fault) // which is what its federates fail of
	case m.fault != "":
		m.failed = m.failure(m.fault)
	case !m.dismissed:
		m.failed = s.judge(m)
		m.finished.Store(m.failed == nil)
	}
	if m.failed != nil {
		m.failed.Time = federateStatus(s.federation.Status(), m.Name).Time
		s.windUp(m.failed)
	}
}

// windUp asks the federates to finish. Those that have not joined cannot hear that.
func (s *supervisor) windUp(failure error) {
	if s.failure = cmp.Or(s.failure, failure); s.failing() {
		s.logLevel.Set(slog.LevelError) // the failure explains the losses that follow
	}
	if s.deadline != nil {
		return
	}
	s.deadline = time.After(s.grace())
	missing := s.federation.Status().Missing
	for m := range s.running {
		if slices.Contains(missing, m.Name) {
			s.dismiss(m)
		}
	}
	s.federation.Abort() // unless an operator has stopped it
}

func (s *supervisor) failing() bool { return s.failure != nil || s.federation.AbortedFor() != "" }

func (s *supervisor) grace() time.Duration { return cmp.Or(s.options.Grace, defaultGrace) }

func (s *supervisor) dismissRest() {
	s.logLevel.Set(slog.LevelError)
	for _, m := range s.members {
		if s.running[m] && !m.dismissed {
			if !s.failing() {
				s.logf("warning: federate %q has not finished within %v of the stop, so it is ended and its results may be missing", m.Name, s.grace())
			}
			s.dismiss(m)
		}
	}
}

func (s *supervisor) dismiss(m *member) {
	m.dismissed = true
	m.end()
}

// noteMissing keeps a run that nobody joins from hanging in silence. Once a
// federate waits for the start, the RTI itself says who is missing.
func (r *run) noteMissing() {
	if state := r.federation.Status(); len(state.Missing) > 0 && state.Explanation == "" {
		r.logf("still waiting for %s to join", strings.Join(state.Missing, ", "))
	}
}

// judge returns a failure if the way in which m ended must end the run.
func (r *run) judge(m *member) *FederateError {
	if _, unstarted := errors.AsType[*proc.StartError](m.err); unstarted {
		return m.failure(fmt.Sprintf("could not start: %v", m.err))
	} else if m.err != nil {
		return m.failure(failed(m.err))
	}
	state := r.federation.Status()
	if slices.Contains(state.Missing, m.Name) && m.served() {
		return m.failure(`ended without joining the federation; its first request must be a join that succeeds, such as {"op":"join"}`)
	}
	if slices.Contains(state.Missing, m.Name) {
		return m.failure("ended without joining the federation; it must join the RTI at $TACTUS_RTI under the name in $TACTUS_FEDERATE, " +
			"or if it speaks the line protocol, be listed under pipe in place of run")
	}
	switch last := federateStatus(state, m.Name); last.State {
	case status.Resigned:
		return nil
	case status.Lost:
		return m.failure(failed(last.Reason))
	}
	return m.failure("ended without resigning, which can lose its last messages,")
}

func failed(why any) string { return fmt.Sprintf("failed (%v)", why) }
