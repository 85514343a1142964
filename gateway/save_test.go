package gateway_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/rti"
)

// The grant of a step can come with the end of a save, before the advance is repeated.
func TestSavesSkipNoStep(t *testing.T) {
	s := newStage(t)
	names := []string{"a", "b"}
	_, err := s.server.Create(rti.FederationOptions{Name: "f", Federates: names, Until: "100", Checkpoints: &rti.Checkpoints{Every: "2"}})
	s.ok(err)
	step := func(session *gateway.Session) error {
		reply, saves := session.Do(s.ctx, gateway.Request{Op: "join", Lookahead: "0.5", Saves: true}), 0
		for next := 1; reply.Error == "" && !reply.Done; {
			if reply = session.Do(s.ctx, gateway.Request{Op: "advance"}); reply.Save != nil {
				reply = session.Do(s.ctx, gateway.Request{Op: "state"})
				saves++
			} else if reply.Time.String() != fmt.Sprint(next) {
				return fmt.Errorf("step %d has the reply %+v", next, reply)
			} else {
				next++
			}
		}
		if reply.Error != "" || saves < 20 {
			return fmt.Errorf("ended with %+v after %d saves", reply, saves)
		}
		return nil
	}
	var waits []func() error
	for _, name := range names {
		options := s.options
		options.Launch = &gateway.Launch{Federation: "f", Name: name, Until: "100", Step: "1"}
		session := gateway.NewSession(options)
		waits = append(waits, s.beside(func() error { return session.Finish(step(session)) }))
	}
	s.ok(errors.Join(waits[0](), waits[1]()))
}
