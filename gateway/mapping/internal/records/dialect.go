package records

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
)

// conversation is one tool's exchange of records.
type conversation struct {
	*Spec
	t   *translate.Translator
	out io.Writer

	now    json.Number
	own    map[string]bool
	remote map[string]translate.Values // each object's last values, as a record holds them all
}

// Begin joins for the tool, and returns what answers its records.
func (s *Spec) Begin(ctx context.Context, t *translate.Translator, join gateway.Request, out io.Writer) (gateway.Answerer, error) {
	join.Publish, join.Subscribe = classesOf(s.FromTool), classesOf(s.ToTool)
	t.Possessive = true // no record can answer
	reply := t.Do(ctx, join)
	if reply.Error != "" {
		return nil, errors.New(reply.Message)
	}
	if err := s.Check(t.Binding); err != nil {
		return nil, err
	}
	c := &conversation{Spec: s, t: t, out: out, now: reply.Time, own: map[string]bool{}, remote: map[string]translate.Values{}}
	start := translate.Values{"federate": reply.Name, "phases": json.Number(strconv.Itoa(reply.Phases))}
	for name, value := range map[string]json.Number{"until": reply.Until, "seed": reply.Seed, "step": reply.Step} {
		if value != "" {
			start[name] = value
		}
	}
	return c.answer, c.tell(c.layout("start"), start, nil)
}

func (c *conversation) answer(ctx context.Context, line gateway.Line) error {
	var op string
	var reply gateway.Reply
	err := line.Err
	if err == nil {
		op, reply, err = c.carryOut(ctx, string(line.Text))
	}
	if err == nil {
		return c.tellReply(op, reply)
	}
	fault := fmt.Errorf("line %d of the simulator's records: %w", line.Number, err)
	l := c.layout("error")
	if l == nil || ctx.Err() != nil { // it would wait for ever
		return fault
	}
	c.t.Warn(fault.Error())
	own := translate.Values{"line": json.Number(fmt.Sprint(line.Number)), "message": strings.Join(strings.Fields(err.Error()), " ")}
	if err := c.tell(l, own, nil); err != nil {
		return errors.Join(fault, err)
	}
	return nil
}

// recognize finds the first layout whose texts are all in the line.
func (c *conversation) recognize(line string) (*Layout, []string, error) {
	if !utf8.ValidString(line) {
		return nil, nil, fmt.Errorf("%.80q is not UTF-8", line)
	}
	var tags []string
	var splitErr error
	for i, l := range c.FromTool {
		cells, err := c.Format.split(line, l.Columns)
		fits := err == nil
		for k, column := range l.Columns {
			if column.Text != "" {
				fits = fits && k < len(cells) && cells[k] == column.Text
				tags = append(tags, column.Text)
			}
		}
		if splitErr = err; fits {
			return &c.FromTool[i], cells, nil
		}
	}
	return nil, nil, cmp.Or(splitErr, fmt.Errorf("%.80q is none of the records in %s (%s); if it is a stray print, send it to standard error", line, c.File, strings.Join(tags, ", ")))
}

func (c *conversation) carryOut(ctx context.Context, line string) (op string, reply gateway.Reply, err error) {
	l, cells, err := c.recognize(line)
	if err != nil || l.Kind == "ignore" {
		return "", reply, err
	}
	r, err := c.request(l, cells)
	if err == nil {
		reply, err = c.do(ctx, r)
	}
	return r.Op, reply, err
}

func (c *conversation) do(ctx context.Context, r gateway.Request) (reply gateway.Reply, err error) {
	fresh := r.Op == "update" && !c.own[r.Object]
	if fresh {
		if reply = c.t.Do(ctx, gateway.Request{Op: "register", Class: r.Class, Object: r.Object}); reply.Error != "" {
			return reply, errors.New(reply.Message)
		}
		c.own[r.Object] = true
	}
	if reply = c.t.Do(ctx, r); reply.Error != "" {
		return reply, errors.New(reply.Message)
	}
	switch r.Op {
	case "register":
		c.own[r.Object] = true
	case "delete":
		delete(c.own, r.Object)
	}
	return reply, nil
}

func (c *conversation) request(l *Layout, cells []string) (r gateway.Request, err error) {
	r, shape, values := gateway.Request{Op: l.Kind, Class: l.Class, Name: l.Name}, Ops[l.Kind], translate.Values{}
	var class *translate.Bound
	if shape.Fields {
		if class, err = c.t.Class(l.Class, shape.Class); err != nil {
			return r, err
		}
	}
	if len(cells) < len(l.Columns) {
		missing := l.Columns[len(cells)]
		return r, fmt.Errorf("%s: the record ends after %d of its %d columns", cmp.Or(missing.Name, "a filler"), len(cells), len(l.Columns))
	} else if extra := strings.TrimSpace(strings.Join(cells[len(l.Columns):], " ")); extra != "" {
		return r, fmt.Errorf("%.40q follows the last of the record's %d columns", extra, len(l.Columns))
	}
	for i, column := range l.Columns {
		switch name, cell := column.Name, cells[i]; {
		case name == "":
		case cell != "" && strings.Trim(cell, "*") == "":
			err = fmt.Errorf("%s: the field is all asterisks, as Fortran writes a number that is too wide for its format", name)
		case cell == "" && shape.Own(name) && l.Kind != "next" && name != "priority":
			err = fmt.Errorf("%s: the field is blank", name)
		case cell == "":
		case shape.Own(name):
			if err = setOwn(&r, name, cell); err != nil {
				err = fmt.Errorf("%s: %w", name, err)
			}
		case shape.Args:
			err = translate.SetArg(values, name, cell)
		case class != nil:
			err = class.Set(values, name, cell, number.Clean)
		}
		if err != nil {
			return r, err
		}
	}
	if shape.Args {
		if len(values) > 0 {
			r.Args = translate.Encode(values)
		}
		return r, nil
	}
	if r.Values = translate.Encode(values); class != nil && r.Op == "update" && !c.own[r.Object] {
		err = class.Check(r.Values) // or a bad record would leave an object behind
	}
	return r, err
}

// setOwn reads a column that is neither a field nor an argument.
func setOwn(r *gateway.Request, name, cell string) (err error) {
	switch name {
	case "object":
		r.Object = cell
	case "name":
		r.Name = cell
	case "time":
		r.Time, err = number.Clean(cell)
	case "priority":
		r.Priority, err = readFloat(cell)
	case "value":
		r.Value, err = readFloat(cell)
	}
	return err
}

func readFloat(cell string) (float64, error) {
	n, err := number.Clean(cell)
	if err != nil {
		return 0, err
	}
	f, err := n.Float64()
	if err != nil {
		return 0, fmt.Errorf("%.40s is too large", cell)
	}
	return f, nil
}
