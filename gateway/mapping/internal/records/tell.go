package records

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/number"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/translate"
)

// layout returns that of an event with no class or name, or nil.
func (c *conversation) layout(event string) *Layout { return c.named(event, "") }

func (c *conversation) named(event, name string) *Layout {
	if i := slices.IndexFunc(c.ToTool, func(l Layout) bool { return l.Kind == event && l.Name == name }); i >= 0 {
		return &c.ToTool[i]
	}
	return nil
}

func (c *conversation) tellReply(op string, reply gateway.Reply) error {
	for _, e := range reply.Events {
		if err := c.tellEvent(e); err != nil {
			return err
		}
	}
	switch {
	case op == "phase":
		return c.tell(c.layout("phase"), nil, nil)
	case op == "cancel":
		return c.tell(c.layout("cancelled"), translate.Values{"found": *reply.Cancelled}, nil)
	case reply.Time == "":
		return nil
	}
	if c.now = reply.Time; reply.Done {
		return c.tell(cmp.Or(c.layout("end"), c.layout("grant")), nil, nil)
	}
	return c.tell(c.layout("grant"), nil, nil)
}

func (c *conversation) tellEvent(e gateway.Event) error {
	values, _ := translate.Decode(e.Values) // the translator writes them well
	own := translate.Values{"object": e.Object, "from": e.From}
	if e.Time != "" {
		c.now = e.Time
	}
	switch e.Kind {
	case ambassador.Scheduled:
		args, _ := translate.Decode(e.Args) // any that are not an object have no names
		own["name"], own["priority"] = e.Name, number.Float(e.Priority)
		return c.tell(cmp.Or(c.named("scheduled", e.Name), c.layout("scheduled")), own, func(name string) any { return translate.Get(args, name) })
	case ambassador.Reflect:
		if last := c.remote[e.Object]; last != nil {
			maps.Copy(last, values)
			values = last
		}
		c.remote[e.Object] = values
	case ambassador.Remove:
		delete(c.remote, e.Object)
	}
	for i, l := range c.ToTool {
		if l.Kind != e.Kind.String() {
			continue
		}
		if class, _ := c.t.Class(l.Class, Events[l.Kind].Class); class != nil && class.Tool() == e.Class { // Check has seen to errors
			return c.tell(&c.ToTool[i], own, func(name string) any {
				path, _ := class.Path(name)
				return translate.Get(values, path)
			})
		}
	}
	return nil
}

// tell writes a record, unless it has no layout.
func (c *conversation) tell(l *Layout, own translate.Values, field func(name string) any) error {
	if l == nil {
		return nil
	}
	record, err := c.Format.write(l, func(name string) any {
		if name == "time" {
			return c.now
		} else if Events[l.Kind].Own(name) {
			return own[name]
		}
		return field(name)
	})
	if err != nil {
		return fmt.Errorf("%s:%d: cannot write the %s record at time %s: %w", c.File, l.Line, l.Kind, c.now, err)
	}
	_, err = io.WriteString(c.out, record)
	return err
}
