package mapping

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/sheet"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
)

// Record writes what the federation sends, and holds nobody back. It ends with the
// run, or when no timestamped message can come. If ctx ends first, or the RTI is
// lost, it still leaves a whole file.
func (c *CSV) Record(ctx context.Context, options gateway.Options) (Summary, error) {
	summary := Summary{Action: "recorded", File: c.Path}
	join, err := c.recorderJoin(ctx, options)
	if err != nil {
		return summary, err
	}
	// An earlier recording stays until there is a new one.
	_, statErr := os.Lstat(c.Path)
	file, err := os.OpenFile(c.Path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return summary, fmt.Errorf("cannot write the recording: %w", err)
	}
	rows, err := sheet.NewWriter()
	if err != nil {
		return summary, errors.Join(err, file.Close())
	}
	joined := false
	err = c.serve(ctx, options, &summary, func(t *translate.Translator) error {
		reply := t.Do(ctx, join)
		if joined = reply.Error == ""; !joined {
			return failure(reply)
		}
		return c.listen(ctx, t, reply, &recording{rows: rows, summary: &summary})
	})
	if joined {
		err = errors.Join(err, save(rows, file))
	}
	if err = errors.Join(err, file.Close(), rows.Close()); !joined && statErr != nil {
		err = errors.Join(err, os.Remove(c.Path))
	}
	return summary, err
}

// recording is what a recorder has got so far. All of it goes in a save, as the file is
// written only at the end.
type recording struct {
	rows    *sheet.Writer
	summary *Summary
	round   int
}

// savedRecording is that in a save. The names of the fields are the format.
type savedRecording struct {
	Sheet       sheet.Snapshot
	Round, Rows int
	Last        json.Number `json:",omitempty"`
}

func (r *recording) save() ([]byte, error) {
	snapshot, err := r.rows.Snapshot()
	if err != nil {
		return nil, err
	}
	return json.Marshal(savedRecording{snapshot, r.round, r.summary.Rows, r.summary.Last})
}

func (r *recording) restore(state []byte) error {
	var saved savedRecording
	err := json.Unmarshal(state, &saved)
	if err == nil {
		err = r.rows.Restore(saved.Sheet)
	}
	if err != nil {
		return fmt.Errorf("cannot take up the recording from the save: %w", err)
	}
	r.round, r.summary.Rows, r.summary.Last = saved.Round, saved.Rows, saved.Last
	return nil
}

// listen keeps all that comes until the end. It takes part in the phases, which put
// the initial data in the same order on every run.
func (c *CSV) listen(ctx context.Context, t *translate.Translator, joined gateway.Reply, r *recording) error {
	limit := c.Until
	if joined.Turns && limit != "" { // no grant ends its instant, so only a later one shows that it is over
		limit = number.Format(new(big.Rat).Add(number.Must(limit), big.NewRat(1, 1)))
	}
	late := func(time json.Number) bool { return limit != c.Until && time != "" && !reached(c.Until, time) }
	for reply := joined; ; {
		if reply.State != nil {
			if err := r.restore(reply.State); err != nil {
				return err
			}
		}
		request := gateway.Request{Op: "next", Time: limit}
		if r.round < joined.Phases {
			request = gateway.Request{Op: "phase"}
		}
		if reply = wait(ctx, t, request, r.save); reply.State != nil {
			continue
		}
		r.round++
		if ctx.Err() != nil && reply.Error != "" { // what has come is kept
			reply.Events = t.Do(context.WithoutCancel(ctx), gateway.Request{Op: "poll"}).Events
		}
		events := slices.DeleteFunc(reply.Events, func(e gateway.Event) bool { return late(e.Time) })
		if err := cmp.Or(addRows(r.rows, events, r.summary), failure(reply), ctx.Err()); err != nil {
			return err
		}
		if reply.Done || late(reply.Time) || reply.Time != "" && reached(reply.Time, limit) {
			return nil
		}
	}
}

func (c *CSV) recorderJoin(ctx context.Context, options gateway.Options) (gateway.Request, error) {
	join, err := c.join(options)
	if err != nil {
		return join, err
	}
	rules := &c.Mapping.orEmpty().rules
	if info, err := os.Stat(c.Path); err == nil {
		for _, input := range append([]string{rules.File}, join.FOM...) {
			if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
				return join, fmt.Errorf("the recording would overwrite %s, which is an input; name another file", input)
			}
		}
	}
	join.Lookahead, join.Constrained = "", new(true)
	for _, class := range rules.Classes {
		join.Subscribe = append(join.Subscribe, class.Tool)
	}
	if rules.Classes == nil {
		model, err := c.model(ctx, options, join)
		if err != nil {
			return join, err
		}
		join.Subscribe = translate.AllClasses(model)
	}
	return join, nil
}

// addRows leaves out discoveries, which a first update implies, and the untimed
// removals of a federate's leaving, whose place differs from run to run.
func addRows(rows *sheet.Writer, events []gateway.Event, summary *Summary) error {
	for _, e := range events {
		if e.Kind == ambassador.Remove && e.Time != "" {
			e.Class = sheet.Delete
		} else if e.Kind != ambassador.Reflect && e.Kind != ambassador.Interaction {
			continue
		}
		values, _ := translate.Decode(e.Values) // the session writes them well
		if err := rows.Add(e.Time, e.Class, e.Object, values); err != nil {
			return fmt.Errorf("cannot keep the recording in the temporary folder: %w", err)
		}
		summary.Rows++
		summary.Last = cmp.Or(e.Time, summary.Last)
	}
	return nil
}

func save(rows *sheet.Writer, file *os.File) error {
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		err = file.Truncate(0)
	}
	if err == nil {
		err = rows.Save(file)
	}
	if err != nil {
		return fmt.Errorf("cannot write the recording: %w", err)
	}
	return nil
}
