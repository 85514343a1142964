// Package trace writes a federation's timestamped messages as JSON lines.
//
// Federates run in parallel, so the order in which their messages reach the
// daemon differs from run to run. The trace holds each message until no earlier
// one can come, and writes them in the order in which every receiver gets them.
package trace

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"encoding/base64"
	"encoding/json"
	"io"
	"os"
	"slices"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// version is that of the format, given on each line.
const version = "1"

// Writer writes one trace.
type Writer struct {
	out     *bufio.Writer // keeps the first write error for Close
	meter   meter
	file    *os.File // that it writes to, if it does
	fault   error
	kind    timemgmt.Kind
	until   timemgmt.Time
	pending pending
	serial  uint64

	retractable map[[2]uint32]*entry // those of pending, by sender and number
}

// New returns a writer of the messages stamped until or earlier. With no out it only
// keeps what a save needs, for a trace that is to begin there.
func New(out io.Writer, kind timemgmt.Kind, until timemgmt.Time) *Writer {
	w := &Writer{meter: meter{out: out}, kind: kind, until: until, retractable: map[[2]uint32]*entry{}}
	w.file, _ = out.(*os.File)
	w.out = bufio.NewWriterSize(&w.meter, 64<<10)
	return w
}

// Add takes a message as the core shows it to its observer, or its retraction.
func (w *Writer) Add(m *wire.Message) {
	if m.Op == wire.Retracted {
		for e := w.retractable[[2]uint32{m.Federate, m.Code}]; e != nil; e = e.part {
			e.retracted = true
		}
	} else if timemgmt.Time(m.Time) <= w.until {
		e := &entry{Message: *m}
		e.Values, e.Tag = bytes.Clone(m.Values), bytes.Clone(m.Tag)
		w.push(e)
	}
}

func (w *Writer) push(e *entry) {
	w.serial++
	if e.serial = w.serial; e.Federate != 0 {
		key := [2]uint32{e.Federate, e.Code}
		e.part, w.retractable[key] = w.retractable[key], e
	}
	heap.Push(&w.pending, e)
}

// Release writes the messages stamped before frontier.
func (w *Writer) Release(model *omt.Model, frontier timemgmt.Time) {
	for len(w.pending) > 0 && timemgmt.Time(w.pending[0].Time) < frontier {
		e := heap.Pop(&w.pending).(*entry)
		if delete(w.retractable, [2]uint32{e.Federate, e.Code}); !e.retracted && w.meter.out != nil {
			_, _ = w.out.Write(w.line(w.out.AvailableBuffer(), model, e))
		}
	}
}

// Close writes the rest up to the end of the run, and reports the first fault in writing.
func (w *Writer) Close(model *omt.Model, end timemgmt.Time) error {
	w.Release(model, end+1)
	return cmp.Or(w.fault, w.out.Flush())
}

func (w *Writer) line(b []byte, model *omt.Model, e *entry) []byte {
	if e.text != nil {
		return append(b, e.text...)
	}
	return w.appendLine(b, model, &e.Message)
}

func (w *Writer) appendLine(b []byte, model *omt.Model, m *wire.Message) []byte {
	b = append(b, `{"v":`+version+`,"time":`...)
	b = append(b, w.kind.Format(timemgmt.Time(m.Time))...)
	b = appendString(append(b, `,"from":`...), m.Text)
	if m.Op == wire.Scheduled {
		return appendEvent(b, m)
	}
	if m.Op == wire.Receive || m.Op == wire.ReceiveDirected {
		b = append(b, `,"event":"interaction","class":`...)
		b = appendString(b, model.InteractionClassByHandle(omt.InteractionClassHandle(m.Class)).Path)
	} else {
		event := `,"event":"reflect","class":`
		if m.Op == wire.Remove {
			event = `,"event":"remove","class":`
		}
		b = appendString(append(b, event...), model.ObjectClassByHandle(omt.ObjectClassHandle(m.Class)).Path)
	}
	if m.Op != wire.Receive {
		b = appendString(append(b, `,"object":`...), m.Name)
	}
	if m.Op != wire.Remove {
		b = appendValues(append(b, `,"values":`...), model, m)
	}
	if len(m.Tag) > 0 {
		b = appendOpaque(append(b, `,"tag":`...), m.Tag)
	}
	return append(b, "}\n"...)
}

// appendEvent ends the line of a scheduled event.
func appendEvent(b []byte, m *wire.Message) []byte {
	b = appendString(append(b, `,"event":"scheduled","name":`...), m.Name)
	var args bytes.Buffer
	if json.Compact(&args, m.Tag) == nil {
		b = append(append(b, `,"args":`...), args.Bytes()...)
	} else if len(m.Tag) > 0 {
		b = appendOpaque(append(b, `,"args":`...), m.Tag)
	}
	return append(b, "}\n"...)
}

// appendValues writes the values by name. Neither the sender's order nor the
// handles would do: one may be a map's, and the other depends on who joined first.
func appendValues(b []byte, model *omt.Model, m *wire.Message) []byte {
	type value struct {
		name     string
		datatype *omt.Datatype
		data     []byte
	}
	var values []value
	for h, data := range m.Values.All {
		if m.Op != wire.Reflect {
			p := model.ParameterByHandle(omt.ParameterHandle(h))
			values = append(values, value{p.Name, p.Datatype, data})
		} else {
			a := model.AttributeByHandle(omt.AttributeHandle(h))
			values = append(values, value{a.Name, a.Datatype, data})
		}
	}
	slices.SortStableFunc(values, func(a, b value) int { return cmp.Compare(a.name, b.name) })
	b = append(b, '{')
	for i, v := range values {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(appendString(b, v.name), ':')
		if decoded, err := v.datatype.AppendJSON(b, v.data); err == nil {
			b = decoded
		} else {
			b = appendOpaque(b, v.data) // the RTI carries any bytes, fit or not
		}
	}
	return append(b, '}')
}

func appendString(b []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always can be
	return append(b, quoted...)
}

func appendOpaque(b, data []byte) []byte {
	return append(base64.StdEncoding.AppendEncode(append(b, `{"base64":"`...), data), `"}`...)
}

type entry struct {
	wire.Message
	serial    uint64
	text      []byte // its line, if it comes from a save
	part      *entry // another of the same update
	retracted bool
}

// pending is a heap in delivery order: timestamp, turn, sender, order of sending.
type pending []*entry

func (p pending) Len() int      { return len(p) }
func (p pending) Swap(i, j int) { p[i], p[j] = p[j], p[i] }
func (p *pending) Push(e any)   { *p = append(*p, e.(*entry)) }

func (p pending) Less(i, j int) bool {
	a, b := p[i], p[j]
	return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.Limit, b.Limit), cmp.Compare(a.Text, b.Text), cmp.Compare(a.serial, b.serial)) < 0
}

func (p *pending) Pop() any {
	last := len(*p) - 1
	e := (*p)[last]
	*p = slices.Delete(*p, last, last+1)
	return e
}
