package gateway

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/ambassador"
)

// Keep has the state of what stands between a simulator and its session, such as a
// translator, go in each save with the simulator's own. Call it before the join. A save
// is restored only where there is the same kind of thing in between.
func (s *Session) Keep(kind string, state ambassador.State) { s.between = between{kind, state} }

type between struct {
	kind  string // empty if there is nothing
	state ambassador.State
}

// keeper is the mailbox's [ambassador.State]. The gateway never speaks unasked, so it
// gets a simulator's state by ending the request that waits.
type keeper[T ambassador.Time] struct {
	between between
	sent    sentByID[T]
	joined  bool

	label  string
	asked  bool // the simulator has been, and the save is not known to be over
	answer *stateAnswer

	restored json.RawMessage // the simulator's state, until it has been given
	broken   bool            // the federation has been restored, and the gateway could not be
}

type stateAnswer struct {
	state   json.RawMessage
	failure string
}

// savedState is what a gateway puts in a save. The names of the fields are the format.
type savedState[T ambassador.Time] struct {
	Simulator   []byte
	Sent        map[string]sentMessage[T]
	BetweenKind string
	Between     []byte
}

const stateHeader = "tactus gateway 1\n"

func (k *keeper[T]) Save(label string) (_ []byte, err error) {
	answer := k.answer
	switch k.answer = nil; {
	case !k.joined:
		return nil, errors.New("it is still joining")
	case answer == nil:
		k.label, k.asked = label, true
		return nil, ambassador.ErrStateNotReady
	case answer.failure != "":
		return nil, errors.New(answer.failure)
	}
	saved := savedState[T]{Simulator: answer.state, Sent: k.sent.messages, BetweenKind: k.between.kind}
	if k.between.state != nil {
		if saved.Between, err = k.between.state.Save(label); err != nil {
			return nil, err
		}
	}
	data, err := msgpack.Marshal(saved)
	return append([]byte(stateHeader), data...), err
}

func (k *keeper[T]) Restore(data []byte) error {
	err := k.restore(data)
	k.broken = err != nil
	return err
}

func (k *keeper[T]) restore(data []byte) error {
	var saved savedState[T]
	body, ok := bytes.CutPrefix(data, []byte(stateHeader))
	if !ok || msgpack.Unmarshal(body, &saved) != nil || !json.Valid(saved.Simulator) {
		return errors.New("its state was not saved by a gateway, or was by one of a later release")
	}
	if saved.BetweenKind != k.between.kind {
		const plain = "the plain line protocol"
		return fmt.Errorf("it was saved with %s, and now has %s", cmp.Or(saved.BetweenKind, plain), cmp.Or(k.between.kind, plain))
	}
	k.sent, k.restored, k.asked = sentByID[T]{messages: saved.Sent}, saved.Simulator, false
	if k.between.state == nil {
		return nil
	}
	return k.between.state.Restore(saved.Between)
}

// give only keeps the state, for the request that is repeated to hand in. So its own
// reply is always a plain one.
func (k *keeper[T]) give(r *Request) error {
	if !k.asked || k.answer != nil {
		return refuse(ambassador.ErrSaveNotInitiated, `the state is not wanted now; give it once after each reply that has the key "save"`)
	}
	var state bytes.Buffer
	if len(r.State) == 0 {
		state.WriteString("null")
	} else if err := json.Compact(&state, r.State); err != nil {
		return fmt.Errorf("state: %w", err)
	}
	k.answer = &stateAnswer{state.Bytes(), r.Failure}
	return nil
}

// waits reports whether a save or a restore can meet a request.
func waits(r *Request) bool {
	switch r.Op {
	case "next", "advance", "poll", "sync", "phase", "restore":
		return true
	}
	return r.Op == "save" && r.Time == ""
}

// finishSave comes before each request, and sees through a save that the simulator has
// been asked for.
func (f *federate[T]) finishSave(ctx context.Context, r *Request) error {
	k := f.keeper
	switch {
	case !k.asked || r.Op == "state":
		return nil
	case !waits(r):
		return refuse(ambassador.ErrSaveInProgress, "the save %q is in progress: give the state, and then repeat the request that was waiting", k.label)
	case r.Op == "save": // its own wait does that, and must see the outcome
		k.asked = false
		return nil
	}
	err := f.FinishSave(ctx)
	k.asked = k.asked && err != nil
	return err
}

// cutShort turns the end of a wait by a save or a restore into a reply.
func (f *federate[T]) cutShort(reply Reply, err error) (Reply, error) {
	switch k := f.keeper; {
	case errors.Is(err, ambassador.ErrStateNotReady):
		return Reply{Save: new(k.label)}, nil
	case k.broken:
		return Reply{}, refuse(ambassador.ErrNotConnected, "%v", err) // it cannot go on
	case k.restored != nil:
		state := k.restored
		k.restored = nil
		return Reply{State: state, Time: formatTime(f.Now()), Until: f.until(), Done: f.Done()}, nil
	}
	return reply, err
}
