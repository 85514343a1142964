package editor

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/random"
)

const (
	maxSeries = 48
	columns   = 500 // of a plot, in each of which three points are enough to draw it
)

type point = [2]float64

// series is a property over the first replication: a number, or the size of a list.
type series struct {
	Name   string  `json:"name"`
	Points []point `json:"points"`

	column             int
	open               bool
	least, most, final point // of the column
}

// recorder keeps a series for each property that a model announces.
type recorder struct {
	until float64
	now   float64
	all   []*series
	named map[seriesKey]*series
}

type seriesKey struct {
	source *eventgraph.Entity
	name   string
	index  int
}

func (r *recorder) watch(sim *eventgraph.Sim, streams *random.Streams) {
	r.named = map[seriesKey]*series{}
	for _, e := range sim.Entities() {
		e.Watch("", eventgraph.WatcherFunc(func(c eventgraph.Change) {
			if streams.Replication == 0 { // the model may be used again
				r.take(c)
			}
		}))
	}
}

func (r *recorder) take(c eventgraph.Change) {
	value, ok := c.Value.Number()
	if !ok {
		var list interface{ Len() int }
		if list, ok = c.Value.Any().(interface{ Len() int }); ok {
			value = float64(list.Len())
		}
	}
	key := seriesKey{c.Source, c.Name, c.Index}
	s := r.named[key]
	if !ok || math.IsNaN(value) || math.IsInf(value, 0) || s == nil && len(r.all) == maxSeries {
		return
	} else if s == nil {
		s = &series{Name: c.Source.Name() + "." + c.Name}
		if c.Index >= 0 {
			s.Name += fmt.Sprintf("[%d]", c.Index)
		}
		r.named[key], r.all = s, append(r.all, s)
	}
	r.now = c.Source.Now()
	p, column := point{r.now, value}, int(r.now/cmp.Or(r.until, 1)*columns)
	if !s.open || column != s.column {
		s.close()
		s.column, s.open, s.least, s.most = column, true, p, p
	}
	if s.final = p; value < s.least[1] {
		s.least = p
	} else if value > s.most[1] {
		s.most = p
	}
}

func (s *series) close() {
	if s.open {
		points := []point{s.least, s.most, s.final}
		slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a[0], b[0]) })
		s.Points, s.open = append(s.Points, slices.Compact(points)...), false
	}
}

// finish holds each value to the stop time, or after a fault to the last change, so that the plots share a scale.
func (r *recorder) finish(whole bool) []*series {
	if whole {
		r.now = r.until
	}
	for _, s := range r.all {
		s.close()
		s.Points = append(s.Points, point{r.now, s.final[1]})
	}
	return append([]*series{}, r.all...)
}
