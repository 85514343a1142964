package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
)

// walker is a model that saves its state, and whose every message depends on all that it has had.
type walker struct{ Sum, Next, Grants int64 }

func (w *walker) Save(string) ([]byte, error) { return json.Marshal(w) }
func (w *walker) Restore(state []byte) error  { return json.Unmarshal(state, w) }

// walk runs a walker to the end. One that "listens" always asks for the end, and one that
// "strides" for a time that may be past it.
func walk(ctx context.Context, gait string) error {
	w := &walker{}
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{Lookahead: 1, State: w, Publish: []string{"Ping"}, Subscribe: []string{"Ping"}})
	if err != nil {
		return err
	}
	if !mb.Restored() {
		w.Sum = mb.Seed()
	}
	for err == nil && !mb.Done() {
		err = w.step(ctx, mb, gait)
	}
	if err == nil {
		fmt.Println("sum", w.Sum, "after", w.Grants, "grants")
	}
	return mb.Finish(ctx, err)
}

func (w *walker) step(ctx context.Context, mb *ambassador.Mailbox[float64], gait string) error {
	advance, to := mb.Next, float64(w.Next)
	switch gait {
	case "listens":
		to = mb.Until()
	case "strides":
		advance, to = mb.Advance, mb.Now()+110
	}
	now, messages, err := advance(ctx, to)
	w.Grants++
	for _, m := range messages {
		var ping struct{ Seed int64 }
		if m.Timestamped {
			err = errors.Join(err, m.Decode(&ping))
			w.Sum = (31*w.Sum + ping.Seed + int64(len(m.From))) % 100003
		}
	}
	if err != nil || gait != "" || now != float64(w.Next) || mb.Done() {
		return err
	}
	if mb.Name() == "a" && dueAtGate(now) {
		return errors.Join(hold(os.Getenv("WALK_GATE")), errors.New("the gate has opened"))
	}
	w.Next += 1 + w.Sum%3
	return mb.SendAt(ctx, "Ping", struct{ Seed int64 }{w.Sum}, now+1+float64(w.Sum%9))
}

// dueAtGate is true from the time in WALK_TO on, or if that is "saved", once there is a checkpoint.
func dueAtGate(now float64) bool {
	if os.Getenv("WALK_TO") == "saved" {
		_, err := os.Stat("d/saves/f/checkpoint.save")
		return err == nil
	}
	to, err := strconv.ParseFloat(os.Getenv("WALK_TO"), 64)
	return err == nil && now >= to
}
