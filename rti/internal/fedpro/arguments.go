package fedpro

import (
	"encoding/binary"
	"math"
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// argument puts one field of a request in its place.
type argument func(*Call, field)

// noHandle stands for one that is missing or has the wrong length.
const noHandle = math.MaxUint32

const maxNames = 1 << 20 // in one call; each takes far more room here than in the request

func (c *Call) refuse(e core.Exception, format string, args ...any) {
	if c.Fault == nil {
		c.Fault = e.With(format, args...)
	}
}

func (c *Call) handle(f field) uint32 {
	if data := c.data(f); len(data) == 4 {
		return binary.BigEndian.Uint32(data)
	}
	return noHandle
}

func (c *Call) handles(list []uint32, set field) []uint32 {
	for f := range c.elements(set.bytes) {
		list = append(list, c.handle(f))
	}
	return list
}

func (c *Call) text(f field) string {
	c.malformed = c.malformed || !utf8.Valid(f.bytes)
	return string(f.bytes)
}

func (c *Call) timeOr(e core.Exception, f field) uint64 {
	data := c.data(f)
	if len(data) != 8 {
		c.refuse(e, "a time or an interval has 8 bytes, and this one has %d", len(data))
		return 0
	}
	t := timemgmt.Time(binary.BigEndian.Uint64(data))
	if c.time == timemgmt.Float64 {
		t = timemgmt.FromFloat(t.Float())
	}
	return uint64(t)
}

func class(c *Call, f field)      { c.Class = c.handle(f) }
func object(c *Call, f field)     { c.Object = c.handle(f) } // or a region
func federate(c *Call, f field)   { c.Federate = c.handle(f) }
func subject(c *Call, f field)    { c.Code = c.handle(f) } // of a support service, or a transportation
func attribute(c *Call, f field)  { c.Handles = append(c.Handles, c.handle(f)) }
func handles(c *Call, f field)    { c.Handles = c.handles(c.Handles, f) }
func enumerator(c *Call, f field) { c.Code = uint32(min(f.value, math.MaxUint32)) }
func yes(c *Call, f field)        { c.Flags |= wire.Yes.If(f.value != 0) }
func active(c *Call, f field)     { c.Flags |= wire.Passive.If(f.value == 0) }
func tag(c *Call, f field)        { c.Tag = f.bytes }
func name(c *Call, f field)       { c.Name = c.text(f) }
func text(c *Call, f field)       { c.Text = c.text(f) } // a federate's type, or an update rate
func federation(c *Call, f field) { c.Federation = c.text(f) }
func timeName(c *Call, f field)   { c.TimeName = c.text(f) }
func time(c *Call, f field)       { c.Time, c.Flags = c.timeOr("InvalidLogicalTime", f), c.Flags|wire.Timed }
func target(c *Call, f field)     { c.Time = c.timeOr("InvalidLogicalTime", f) }
func lookahead(c *Call, f field)  { c.Limit = c.timeOr("InvalidLookahead", f) }

// reservedName cannot be empty, as that would ask the core to choose.
func reservedName(c *Call, f field) {
	if name(c, f); c.Name == "" {
		c.refuse(core.ObjectInstanceNameNotReserved, "the name is empty")
	}
}

func names(c *Call, list field) {
	for f := range c.elements(list.within) {
		if len(c.Items) == maxNames {
			c.refuse(core.RTIinternalError, "the call has over %d names, which is the limit", maxNames)
			return
		}
		c.Items = append(c.Items, wire.Item{Name: c.text(f)})
	}
}

func values(c *Call, entries field) {
	for f := range c.elements(entries.bytes) {
		entry := c.record(f.bytes)
		c.Values = c.Values.Append(c.handle(entry[0]), entry[1].bytes)
	}
}

// regions takes pairs of sets. It spells out each pair's product, so it must watch the size.
func regions(c *Call, pairs field) {
	for f := range c.elements(pairs.bytes) {
		pair := c.record(f.bytes)
		attributes, regions := c.handles(nil, pair[0]), c.handles(nil, pair[1])
		if uint64(len(c.Values))+uint64(len(attributes))*uint64(4*len(regions)) > wire.MaxSize {
			c.refuse(core.RTIinternalError, "the attributes and regions take over %d bytes, which is the limit", wire.MaxSize)
			return
		}
		for _, a := range attributes {
			c.Values = c.Values.AppendRegions(a, regions)
		}
	}
}

func bounds(c *Call, f field) {
	r := c.record(f.bytes)
	c.Time, c.Limit = min(r[0].value, math.MaxUint32), min(r[1].value, math.MaxUint32)
}

func (c *Call) module(f field) (m Module) {
	for form := range c.fields(f.bytes) {
		switch form.number {
		case 1:
			file := c.record(form.bytes)
			m = Module{Name: c.text(file[0]), File: file[1].bytes}
			if m.File == nil {
				m.File = []byte{}
			}
		case 2:
			m = Module{Archive: form.bytes}
		case 3:
			m = Module{Name: c.text(form)}
		}
	}
	return m
}

func module(c *Call, f field) { c.Modules = append(c.Modules, c.module(f)) }
func mim(c *Call, f field)    { c.MIM = new(c.module(f)) }

func modules(c *Call, set field) {
	if set.bytes == nil && c.Op == wire.CreateFederation {
		c.refuse(CouldNotOpenFOM, "the call names no FOM module")
	}
	for f := range c.elements(set.bytes) {
		if module(c, f); len(c.Modules) > omt.MaxModules {
			c.refuse(core.InvalidFOM, "there are over %d modules, which is the limit", omt.MaxModules)
			return
		}
	}
}

func configuration(c *Call, f field) { c.Settings = c.text(c.record(f.bytes)[2]) }

func credentials(c *Call, f field) {
	r := c.record(f.bytes)
	c.Credentials = &Credentials{c.text(r[0]), r[1].bytes}
}
