package mapping

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/sheet"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/timemgmt"
)

// Check reads the file and checks it against the Model, as [CSV.Play] does once it has joined.
func (c *CSV) Check(time timemgmt.Kind) error {
	rules := &c.Mapping.orEmpty().rules
	binding, err := rules.Bind(c.Model)
	if err != nil {
		return err
	}
	rows, err := sheet.Read(c.Path)
	if err != nil {
		return err
	}
	start := new(big.Rat)
	if rules.Time != nil {
		start = rules.Time.Origin
	}
	_, err = c.script(rows, binding, start, time == timemgmt.Integer64).steps()
	return err
}

func (c *CSV) script(rows *sheet.Sheet, binding *translate.Binding, start *big.Rat, integer bool) *script {
	integer = integer && c.Mapping.orEmpty().rules.Time == nil // a time scale rounds
	return &script{Reader: yamltree.Reader{Path: c.Path}, sheet: rows, binding: binding, start: start, integer: integer}
}

// Play sends each row at its time, but none unless all are good. If ctx ends, it
// resigns, and the summary says so.
func (c *CSV) Play(ctx context.Context, options gateway.Options) (Summary, error) {
	summary := Summary{Action: "played", File: c.Path}
	join, err := c.join(options)
	if err != nil {
		return summary, err
	}
	rows, err := sheet.Read(c.Path)
	if err != nil {
		return summary, err
	}
	// With no lookahead a row can have any time from the start on. In a run the
	// player keeps pace with the others, so that its objects last as long as they do.
	join.Lookahead, join.Constrained = "0", cmp.Or(join.Constrained, new(options.Launch != nil))
	err = c.serve(ctx, options, &summary, func(t *translate.Translator) error {
		if rows.Guessed > 0 {
			t.Warn(fmt.Sprintf("%s:%d: the file is not UTF-8, so letters outside ASCII may be misread; save it as CSV UTF-8", c.Path, rows.Guessed))
		}
		joined := t.Do(ctx, join)
		if err := failure(joined); err != nil {
			return err
		}
		p := player{t: t, path: c.Path, limit: c.Until, progress: progress{Start: joined.Time, Published: map[string]bool{}, Summary: &summary}}
		p.now, p.until = number.Must(joined.Time), joined.Until
		if joined.State != nil {
			if err := p.restore(joined); err != nil {
				return err
			}
		}
		if p.steps, err = c.script(rows, t.Binding, number.Must(p.Start), t.Session.TimeType() == ambassador.HLAinteger64Time).steps(); err != nil {
			return err
		}
		if digest := digestOf(p.steps); joined.State == nil {
			p.Digest = digest
		} else if p.Digest != digest {
			return p.changed()
		}
		for err = errRestored; errors.Is(err, errRestored); {
			err = p.playAll(ctx)
		}
		return err
	})
	return summary, err
}

type player struct {
	t            *translate.Translator
	path         string
	steps        []step
	limit, until json.Number // its own end, and the run's
	ended        bool        // the run was stopped before a row's time
	now          *big.Rat
	progress
}

// progress is what a player puts in a save. The names of the fields are the format.
type progress struct {
	Digest string
	Start  json.Number
	// The advance under way, which stands after a restore, even in a run with another end.
	Asked     json.Number `json:",omitempty"`
	Closing   bool        // it is to the end, and not to a row
	Next      int         // of the steps
	Now       string      // exactly, as a fraction
	Published map[string]bool
	Summary   *Summary
}

// errRestored has a player start again from its restored progress.
var errRestored = errors.New("restored")

func digestOf(steps []step) string {
	sum := sha256.New()
	for _, s := range steps {
		_, _ = fmt.Fprintf(sum, "%q %q %q %q %q\n", s.Op, s.Time, s.Class, s.Object, s.Values) // a hash never fails
	}
	return hex.EncodeToString(sum.Sum(nil))
}

func (p *player) changed() error {
	return fmt.Errorf("%s is not the file that was being played at the save; put that back, or start the run anew", p.path)
}

func (p *player) save() ([]byte, error) {
	p.Now = p.now.RatString()
	return json.Marshal(p.progress)
}

func (p *player) restore(reply gateway.Reply) error {
	var saved progress
	err := json.Unmarshal(reply.State, &saved)
	now, ok := new(big.Rat).SetString(saved.Now)
	if err != nil || !ok || saved.Summary == nil || saved.Published == nil || saved.Next < 0 || p.Digest != "" && saved.Digest != p.Digest {
		return p.changed()
	}
	saved.Summary.File = p.path
	*p.Summary, saved.Summary = *saved.Summary, p.Summary
	p.progress, p.now, p.until, p.ended = saved, now, reply.Until, false
	return nil
}

func (p *player) advance(ctx context.Context, t json.Number, closing bool) error {
	p.Asked, p.Closing = t, closing
	reply := wait(ctx, p.t, gateway.Request{Op: "advance", Time: t, Available: !closing}, p.save)
	if reply.State != nil {
		return cmp.Or(p.restore(reply), errRestored)
	}
	// In floats, as a row's time may have more digits than its grant.
	granted, _ := reply.Time.Float64()
	asked, _ := t.Float64()
	p.now, p.ended, p.Asked = number.Must(t), granted < asked, ""
	return failure(reply)
}

func (p *player) playAll(ctx context.Context) error {
	until := p.until
	if p.limit != "" && !reached(p.limit, until) {
		until = p.limit
	}
	if p.Asked != "" {
		if err := p.advance(ctx, p.Asked, p.Closing); err != nil {
			return err
		}
	}
	for !p.ended && p.Next < len(p.steps) && (until == "" || p.steps[p.Next].at.Cmp(number.Must(until)) <= 0) {
		next := p.steps[p.Next]
		if err := cmp.Or(ctx.Err(), p.play(ctx, next)); errors.Is(err, errRestored) {
			return err
		} else if err != nil {
			return &yamltree.Error{File: p.path, Line: next.line, Message: err.Error()}
		} else if !p.ended {
			p.Next++
		}
	}
	p.Summary.Late = len(p.steps) - p.Next
	if p.ended || until == "" || p.now.Cmp(number.Must(until)) > 0 || p.Closing && p.now.Cmp(number.Must(until)) == 0 {
		return nil
	}
	return p.advance(ctx, until, true)
}

func (p *player) play(ctx context.Context, next step) error {
	if next.local {
		p.t.NoteLocal(next.Class)
		p.Summary.Local++
		return nil
	}
	if next.at.Cmp(p.now) > 0 {
		if err := p.advance(ctx, next.Time, false); err != nil || p.ended {
			return err
		}
	}
	var requests []gateway.Request
	if !p.Published[next.Class] {
		requests, p.Published[next.Class] = append(requests, gateway.Request{Op: "publish", Class: next.Class}), true
	}
	if next.register {
		requests = append(requests, gateway.Request{Op: "register", Class: next.Class, Object: next.Object})
	}
	for _, r := range append(requests, next.Request) {
		if err := failure(p.t.Do(ctx, r)); err != nil {
			return err
		}
	}
	p.Summary.Rows++
	p.Summary.Last = cmp.Or(next.Time, p.Summary.Last)
	return nil
}
