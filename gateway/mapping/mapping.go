// Package mapping federates tools that have names, units, clocks and records of
// their own, as a mapping file describes them, and plays and records CSV files.
// docs/mapping.md is the reference.
package mapping

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/records"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
	"github.com/tactus-rti/tactus/internal/yamltree"
	"github.com/tactus-rti/tactus/omt"
)

// Mapping is a mapping file that has been read. It can serve many tools at once.
// A nil *Mapping changes nothing.
type Mapping struct {
	rules   translate.Rules
	join    gateway.Request
	records *records.Spec // nil for a tool that speaks the line protocol
}

// Load reads a mapping file. The error lists every fault, each with its line.
func Load(path string) (*Mapping, error) {
	shapes, root, err := yamltree.Open(path, "mapping")
	if err != nil {
		return nil, err
	}
	r := reader{Reader: shapes, m: &Mapping{rules: translate.Rules{File: path}}}
	r.readFile(root)
	if err := r.Err(); err != nil {
		return nil, err
	}
	r.m.rules.Warnings = r.Warnings
	return r.m, nil
}

func (m *Mapping) orEmpty() *Mapping { return cmp.Or(m, &Mapping{}) }

// Check checks the mapping's names and values against a model, as a join does.
func (m *Mapping) Check(model *omt.Model) error {
	m = m.orEmpty()
	binding, err := m.rules.Bind(model)
	if err == nil && m.records != nil {
		err = m.records.Check(binding)
	}
	return err
}

// Dialect returns the value for [gateway.Options]: the mapping's records if it has
// any, and otherwise the line protocol in the tool's own terms.
func (m *Mapping) Dialect() gateway.Dialect {
	if m == nil {
		return nil
	}
	return func(ctx context.Context, s *gateway.Session, out io.Writer) (gateway.Answerer, error) {
		t := translate.New(&m.rules, s)
		if m.records != nil {
			return m.records.Begin(ctx, t, m.complete(gateway.Request{}), out)
		}
		return gateway.LineProtocol(s, func(ctx context.Context, r gateway.Request) gateway.Reply {
			if r.Op == "join" {
				r = m.complete(r)
			}
			return t.Do(ctx, r)
		}, out), nil
	}
}

// complete returns a join with the mapping's keys for those that it lacks.
func (m *Mapping) complete(r gateway.Request) gateway.Request {
	r.Op = "join"
	r.Federation, r.Name = cmp.Or(r.Federation, m.join.Federation), cmp.Or(r.Name, m.join.Name)
	r.Lookahead, r.Constrained = cmp.Or(r.Lookahead, m.join.Lookahead), cmp.Or(r.Constrained, m.join.Constrained)
	r.Federates, r.Turns = cmp.Or(r.Federates, m.join.Federates), r.Turns || m.join.Turns
	if len(r.FOM) == 0 {
		r.FOM = slices.Clone(m.join.FOM)
	}
	return r
}
