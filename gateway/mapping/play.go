package mapping

import (
	"cmp"
	"context"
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
		p := player{t: t, now: number.Must(joined.Time), summary: &summary, published: map[string]bool{}}
		steps, err := c.script(rows, t.Binding, p.now, t.Session.TimeType() == ambassador.HLAinteger64Time).steps()
		if err != nil {
			return err
		}
		until := joined.Until
		if c.Until != "" && !reached(c.Until, until) {
			until = c.Until
		}
		for _, next := range steps {
			if p.ended || until != "" && next.at.Cmp(number.Must(until)) > 0 {
				summary.Late++
			} else if err := cmp.Or(ctx.Err(), p.play(ctx, next)); err != nil {
				return &yamltree.Error{File: c.Path, Line: next.line, Message: err.Error()}
			}
		}
		if p.ended || until == "" || p.now.Cmp(number.Must(until)) > 0 {
			return nil
		}
		return failure(t.Do(ctx, gateway.Request{Op: "advance", Time: until}))
	})
	return summary, err
}

type player struct {
	t         *translate.Translator
	now       *big.Rat
	ended     bool // the run was stopped before a row's time
	published map[string]bool
	summary   *Summary
}

func (p *player) play(ctx context.Context, next step) error {
	if next.local {
		p.t.NoteLocal(next.Class)
		p.summary.Local++
		return nil
	}
	if next.at.Cmp(p.now) > 0 {
		reply := p.t.Do(ctx, gateway.Request{Op: "advance", Time: next.Time, Available: true})
		if err := failure(reply); err != nil {
			return err
		}
		// In floats, as a row's time may have more digits than its grant.
		granted, _ := reply.Time.Float64()
		asked, _ := next.at.Float64()
		if p.now, p.ended = next.at, granted < asked; p.ended {
			p.summary.Late++
			return nil
		}
	}
	var requests []gateway.Request
	if !p.published[next.Class] {
		requests, p.published[next.Class] = append(requests, gateway.Request{Op: "publish", Class: next.Class}), true
	}
	if next.register {
		requests = append(requests, gateway.Request{Op: "register", Class: next.Class, Object: next.Object})
	}
	for _, r := range append(requests, next.Request) {
		if err := failure(p.t.Do(ctx, r)); err != nil {
			return err
		}
	}
	p.summary.Rows++
	p.summary.Last = cmp.Or(next.Time, p.summary.Last)
	return nil
}
