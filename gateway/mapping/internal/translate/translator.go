package translate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping/internal/timescale"
)

// maxWarnings bounds the memory of what has been said, for a tool whose names never repeat.
const maxWarnings = 1000

// Translator stands between one tool and its session.
type Translator struct {
	*Binding // nil until the tool has joined
	Session  *gateway.Session
	// Possessive is for a tool that cannot answer when its attributes are wanted. All who ask are denied.
	Possessive bool

	rules       *Rules
	do          func(context.Context, gateway.Request) gateway.Reply
	agenda      *agenda
	clock       *timescale.Clock // nil if the tool keeps the federation's time
	restored    *savedState      // until the reply that tells of it
	own, remote map[string]*object
	warned      map[string]bool
}

type object struct {
	class   *Bound // nil if it stays local
	updated bool
	firstID string // of its first update, which has the defaults
}

// New returns a translator for a session that has not joined.
func New(rules *Rules, s *gateway.Session) *Translator {
	t := &Translator{rules: rules, Session: s, warned: map[string]bool{}}
	t.agenda = &agenda{Session: s, rules: rules, warn: t.Warn}
	kind := "a mapping or a CSV file, in the federation's time"
	if t.do = t.agenda.Do; rules.Time != nil {
		t.clock = timescale.NewClock(*rules.Time, t.agenda)
		t.do, kind = t.clock.Do, "a mapping whose time "+rules.Time.String()
	}
	s.Keep(kind, keeper{t})
	return t
}

// Do is [gateway.Session.Do] in the tool's terms.
func (t *Translator) Do(ctx context.Context, r gateway.Request) gateway.Reply {
	reply := t.translate(ctx, r)
	if reply.State != nil {
		t.reinstate(&reply)
	}
	return reply
}

func (t *Translator) translate(ctx context.Context, r gateway.Request) gateway.Reply {
	switch {
	case t.Session.Model() == nil && r.Op == "join":
		return t.join(ctx, r)
	case t.Session.Model() == nil || len(t.rules.Classes) == 0:
		return t.collect(ctx, r)
	}
	switch r.Op {
	case "publish", "subscribe", "unsubscribe", "request", "register", "send":
		return t.onClass(ctx, r)
	case "update", "delete":
		return t.onObject(ctx, r)
	case "retract":
		return t.retract(ctx, r)
	case "acquire", "cancel_acquire", "divest", "offer", "cancel_offer", "deny", "associate", "unassociate":
		return t.onAttributes(ctx, r)
	}
	return t.collect(ctx, r)
}

// collect carries out a request that names no class or object, and translates its events.
func (t *Translator) collect(ctx context.Context, r gateway.Request) gateway.Reply {
	reply := t.do(ctx, r)
	events := reply.Events[:0]
	for _, e := range reply.Events {
		if e.Kind == ambassador.Wanted && t.Possessive {
			// It is refused only if the object has gone since, which ends the other's wait too.
			t.Session.Do(ctx, gateway.Request{Op: "deny", Object: e.Object, Attributes: e.Attributes})
		} else if len(t.rules.Classes) == 0 || t.inward(&e) {
			events = append(events, e)
		}
	}
	reply.Events = events
	return reply
}

// Warn logs a message the first time that it is given.
func (t *Translator) Warn(message string) {
	if !t.warned[message] && len(t.warned) < maxWarnings {
		t.warned[message] = true
		t.Session.Log().Warn(message)
	}
}

// NoteLocal logs that a class stays local, once.
func (t *Translator) NoteLocal(name string) {
	t.Warn(fmt.Sprintf("%.60q is not among the classes of %s, so it stays local", name, t.rules.File))
}

func (t *Translator) join(ctx context.Context, r gateway.Request) gateway.Reply {
	for _, warning := range t.rules.Warnings {
		t.Warn(warning.Error())
	}
	r.Publish, r.Subscribe = t.declared(r.Publish), t.declared(r.Subscribe)
	reply := t.do(ctx, r)
	if reply.Error == string(ambassador.ErrNameNotFound) && len(t.rules.Classes) > 0 {
		reply.Message = t.rules.File + ": " + reply.Message
	}
	if reply.Error != "" {
		return reply
	}
	binding, err := t.rules.Bind(t.Session.Model())
	if err != nil {
		t.do(ctx, gateway.Request{Op: "resign"}) // the mapping's fault is the one that matters
		return gateway.Refusal(err)
	}
	t.Binding, t.own, t.remote = binding, map[string]*object{}, map[string]*object{}
	return reply
}

// declared translates the classes of a join, which come before the model is known.
func (t *Translator) declared(names []string) (mapped []string) {
	if len(t.rules.Classes) == 0 {
		return names
	}
	for _, name := range names {
		if i := find(t.rules.Classes, name, func(c Class) string { return c.Tool }); i >= 0 {
			mapped = append(mapped, t.rules.Classes[i].Federation)
		} else {
			t.NoteLocal(name)
		}
	}
	return mapped
}

func (t *Translator) onClass(ctx context.Context, r gateway.Request) (reply gateway.Reply) {
	c, err := t.Class(r.Class, map[string]Kind{"register": Object, "send": Interaction}[r.Op])
	switch {
	case err != nil:
		return gateway.Refusal(err)
	case r.Op == "register" && t.own[r.Object] != nil:
		return gateway.Reply{Error: string(ambassador.ErrObjectInstanceNameInUse), Message: fmt.Sprintf("there is an object named %q already", r.Object)}
	case c == nil:
		t.NoteLocal(r.Class)
	case r.Op == "send":
		r.Class = c.fullName()
		return t.withValues(ctx, r, c, true)
	default:
		if r.Attributes, err = c.attributes(r.Attributes, true); err != nil {
			return gateway.Refusal(err)
		}
		r.Class = c.fullName()
		reply = t.do(ctx, r)
	}
	if r.Op == "register" && reply.Error == "" {
		t.own[r.Object] = &object{class: c}
	}
	return reply
}

// privilege is the attribute that every class has, and no mapping lists.
const privilege = "HLAprivilegeToDeleteObject"

// attributes translates names. The constants go with those of a narrow declaration.
func (c *Bound) attributes(names []string, declaration bool) (mapped []string, err error) {
	add := func(path string) {
		if top, _, _ := strings.Cut(path, "."); !slices.Contains(mapped, top) {
			mapped = append(mapped, top)
		}
	}
	for _, name := range names {
		if name == privilege {
			add(name)
		} else if f, err := c.field(name); err != nil {
			return nil, err
		} else if !f.Local {
			add(f.Federation)
		}
	}
	if declaration && len(names) > 0 {
		for _, k := range c.constants {
			add(k.path)
		}
	}
	return mapped, nil
}

func (t *Translator) onObject(ctx context.Context, r gateway.Request) (reply gateway.Reply) {
	o, among := t.object(r.Object)
	switch own := t.own[r.Object] != nil; {
	case o == nil || o.class == nil && !own:
		return t.do(ctx, r) // which words the refusal
	case o.class == nil:
	case r.Op == "update":
		first := own && !o.updated
		if reply = t.withValues(ctx, r, o.class, first); first && reply.Error == "" {
			o.updated, o.firstID = true, r.ID
		}
	default:
		r.Class = o.class.tool // for a retraction to bring it back with
		reply = t.do(ctx, r)
	}
	if r.Op == "delete" && reply.Error == "" {
		delete(among, r.Object)
	}
	return reply
}

// object finds one of the tool's own, or else another's, of which it may own attributes.
func (t *Translator) object(name string) (_ *object, among map[string]*object) {
	if o := t.own[name]; o != nil {
		return o, t.own
	}
	return t.remote[name], t.remote
}

// onAttributes is for the requests that name some attributes of an object.
func (t *Translator) onAttributes(ctx context.Context, r gateway.Request) gateway.Reply {
	o, _ := t.object(r.Object)
	switch {
	case o != nil && o.class == nil && t.own[r.Object] != nil:
		return gateway.Reply{} // it stays local
	case o == nil || o.class == nil || len(r.Attributes) == 0:
		return t.do(ctx, r)
	}
	var err error
	if r.Attributes, err = o.class.attributes(r.Attributes, false); err != nil {
		return gateway.Refusal(err)
	} else if len(r.Attributes) == 0 {
		return gateway.Reply{} // all are local, and to name none would mean every one
	}
	return t.do(ctx, r)
}

func (t *Translator) retract(ctx context.Context, r gateway.Request) gateway.Reply {
	reply := t.do(ctx, r)
	switch sent := reply.Retracted; {
	case sent == nil:
	case sent.Op == "delete":
		t.own[sent.Object] = &object{class: t.listedAs(sent.Class), updated: true}
	case sent.Op == "update" && t.own[sent.Object] != nil && t.own[sent.Object].firstID == r.ID:
		t.own[sent.Object] = &object{class: t.own[sent.Object].class}
	}
	return reply
}

// listedAs returns the class with exactly that name of the tool's, or nil.
func (t *Translator) listedAs(name string) *Bound {
	if i := slices.IndexFunc(t.listed, func(c *Bound) bool { return c.tool == name }); i >= 0 {
		return t.listed[i]
	}
	return nil
}

func (t *Translator) withValues(ctx context.Context, r gateway.Request, c *Bound, whole bool) gateway.Reply {
	values, err := Decode(r.Values)
	if err == nil {
		err = c.outward(values, whole)
	}
	if err != nil {
		return gateway.Refusal(fmt.Errorf("values: %w", err))
	}
	r.Values = Encode(values)
	reply := t.do(ctx, r)
	if reply.Error != string(ambassador.ErrAttributeNotOwned) {
		return reply
	}
	// A constant is for whoever owns its attribute to send.
	owned := t.Session.Owned(r.Object)
	for _, k := range c.constants {
		if !slices.Contains(owned, k.path) {
			delete(values, k.path)
		}
	}
	if r.Values = Encode(values); len(values) == 0 {
		return reply
	}
	return t.do(ctx, r)
}

// inward translates an event in place, and reports whether the tool is to have it.
func (t *Translator) inward(e *gateway.Event) bool {
	values, _ := Decode(e.Values) // the session writes them well
	o, among := t.remote[e.Object], t.remote
	if own := t.own[e.Object]; o == nil && own != nil { // another has acquired attributes of it
		o, among = &object{class: own.class, updated: true}, t.own
	}
	switch e.Kind {
	case ambassador.Interaction:
		o = &object{class: t.classOf(Interaction, e.Class, values)}
	case ambassador.Discover:
		o = &object{class: t.classOf(Object, e.Class, values)}
		t.remote[e.Object] = o
	case ambassador.Reflect:
		if o != nil && o.class != nil && !o.class.agrees(values) {
			o.class = t.classOf(Object, o.class.path, values)
		}
	case ambassador.Remove:
		delete(among, e.Object)
	case ambassador.Provide:
		if o, _ = t.object(e.Object); o != nil && o.class != nil {
			e.Attributes = o.class.toolFields(e.Attributes, false)
		}
	case ambassador.Acquired, ambassador.Unavailable, ambassador.Wanted, ambassador.Offered, ambassador.Divested, ambassador.InScope, ambassador.OutOfScope:
		if o != nil && o.class != nil {
			e.Attributes = o.class.toolFields(e.Attributes, true)
		}
	default:
		return true
	}
	if o == nil || o.class == nil {
		return false
	}
	if e.Class = o.class.tool; e.Values != nil {
		o.class.inward(values, !o.updated, t.Warn)
		e.Values, o.updated = Encode(values), true
	}
	return true
}

// classOf finds the tool's class for a message. Where several share the
// federation's, their constants tell them apart.
func (t *Translator) classOf(kind Kind, path string, values Values) *Bound {
	sharing := slices.DeleteFunc(slices.Clone(t.listed), func(c *Bound) bool { return c.kind != kind || c.path != path })
	for _, c := range sharing {
		if len(sharing) == 1 || c.agrees(values) {
			return c
		}
	}
	t.Warn(fmt.Sprintf("a message of %s fits no class of %s, so the tool does not get it", path, t.rules.File))
	return nil
}

// toolFields returns the tool's names for attributes, and for their parts. One that is
// a constant has none, and keeps the federation's only if all are wanted.
func (c *Bound) toolFields(attributes []string, all bool) (names []string) {
	for _, a := range attributes {
		before := len(names)
		for _, f := range c.fields {
			if !f.Local && (f.Federation == a || strings.HasPrefix(f.Federation, a+".")) {
				names = append(names, f.Tool)
			}
		}
		if len(names) == before && (all || !slices.ContainsFunc(c.constants, func(k constant) bool { return k.path == a })) {
			names = append(names, a)
		}
	}
	return names
}
