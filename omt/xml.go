package omt

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/suggest"
)

// readXML reads any of the XML editions, and returns which it was.
func (r *reader) readXML(text []byte) (string, error) {
	root, err := r.parseXML(text)
	if err != nil {
		return "", err
	}
	if root.name != "objectModel" {
		return "", r.at(root.line).errorf("not an object model: the document is <%s>, not <objectModel>", root.name)
	}
	for _, table := range []classTable{
		{&r.objects, "objects", "objectClass", "attribute"},
		{&r.interactions, "interactions", "interactionClass", "parameter"},
	} {
		for e := range root.all(table.tag) {
			if err := r.readClassBody(table, e, noParent); err != nil {
				return "", err
			}
		}
	}
	r.readDatatypes(root)
	r.readDimensions(root)
	r.readTransport(root)
	r.readSwitches(root)
	r.readTime(root)
	return edition(root), nil
}

func edition(root *element) string {
	for _, a := range root.attrs {
		if (a.Name.Local == "xmlns" || a.Name.Space == "xmlns") && strings.Contains(a.Value, "IEEE1516-202") {
			return "1516-2025"
		}
	}
	return cmp.Or(editionByShape(root), "1516-2010")
}

func editionByShape(e *element) string {
	switch e.name {
	case "objectModel", "objectClass", "interactionClass", "simpleData", "enumeratedData", "fixedRecordData":
		if e.attr("name") != "" {
			return "1516-2000"
		}
	case "directedInteraction", "valueRequired", "inputDataTypes", "referenceDataTypes", "logicalTime":
		return "1516-2025"
	}
	for _, child := range e.children {
		if edition := editionByShape(child); edition != "" {
			return edition
		}
	}
	return ""
}

// classTable names the elements of one class hierarchy.
type classTable struct {
	tree                     *tree
	tag, classTag, memberTag string
}

// readClassBody reads the members and subclasses of a class, or the top of a table when class is noParent.
func (r *reader) readClassBody(table classTable, body *element, class int) error {
	for _, e := range body.children {
		var err error
		switch {
		case e.blank:
		case e.name == table.classTag:
			err = r.readClass(table, e, class)
		case e.name == table.memberTag && class != noParent:
			err = r.readMember(table, e, class)
		case e.name != "directedInteraction" && e.literal("name") != "":
			// It has a name, so it is a misplaced or misspelt definition, and losing it would matter.
			r.warnf(r.at(e.line), "<%s> does not belong in <%s>, and is ignored", e.name, body.name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) readClass(table classTable, e *element, parent int) error {
	name, d, err := r.readNameAndDelivery(e)
	if err != nil {
		return err
	}
	c := classDef{name: name, parent: parent, delivery: d, at: r.at(e.line)}
	for directed := range e.all("directedInteraction") {
		if name := directed.get("name"); name != "" {
			c.directed = append(c.directed, name)
		}
	}
	return r.readClassBody(table, e, r.addClass(table.tree, c))
}

func (r *reader) readMember(table classTable, e *element, class int) error {
	name, d, err := r.readNameAndDelivery(e)
	if err != nil {
		return err
	}
	datatype, line := e.find("dataType")
	r.addMember(table.tree, memberDef{name: name, class: class, datatype: unlessNA(datatype), delivery: d, at: r.at(line)})
	return nil
}

func (r *reader) readNameAndDelivery(e *element) (string, delivery, error) {
	name := e.literal("name")
	if name == "" {
		return "", delivery{}, r.at(e.line).errorf("<%s> has no name", e.name)
	}
	r.noteMisspelt(e, name)
	order, line := e.find("order")
	d, err := newDelivery(e.get("transportation"), unlessNA(order), r.at(line))
	d.dimensions = append(d.dimensions, r.split(e.get("dimensions"), e.line)...)
	for dimension := range e.all("dimensions", "dimension") {
		if name := unlessNA(cmp.Or(dimension.text, dimension.literal("name"))); name != "" {
			d.dimensions = append(d.dimensions, name)
		}
	}
	return name, d, err
}

// noteMisspelt warns of a property that would otherwise get its default in silence.
func (r *reader) noteMisspelt(e *element, name string) {
	known := []string{"dataType", "order", "transportation", "dimensions"}
	missing := slices.DeleteFunc(slices.Clone(known), func(property string) bool { return e.literal(property) != "" })
	note := func(property string, line int) {
		if slices.Contains(known, property) || r.warnings.full() {
			return
		}
		if meant, ok := suggest.Nearest(property, known); ok && slices.Contains(missing, meant) {
			r.warnf(r.at(line), "%s of %s is ignored; did you mean %q?", property, name, meant)
		}
	}
	for _, child := range e.children {
		note(child.name, child.line)
	}
	for _, a := range e.attrs {
		note(a.Name.Local, e.line)
	}
}

func (r *reader) readDimensions(root *element) {
	for e := range root.all("dimensions", "dimension") {
		d := dimensionDef{Dimension{Name: e.get("name"), Default: e.get("value")}, r.at(e.line)}
		if d.Name == "" {
			continue
		}
		if bound := e.get("upperBound"); bound != "" {
			if n, err := strconv.ParseUint(bound, 10, 64); err == nil {
				d.UpperBound = n
			} else {
				r.warnf(d.at, "the upper bound %q of dimension %s is not a whole number, and is ignored", bound, d.Name)
			}
		}
		r.dimensions = append(r.dimensions, d)
	}
}

// readTransport reads the transportation and update rate tables.
func (r *reader) readTransport(root *element) {
	for e := range root.all("transportations", "transportation") {
		if name := transportationName(e.get("name")); name != "" {
			r.transportations = append(r.transportations, Transportation{name, name == reliable || isYes(e.get("reliable"))})
		}
	}
	for e := range root.all("updateRates", "updateRate") {
		name := e.get("name")
		if name == "" {
			continue
		}
		rate, err := strconv.ParseFloat(e.get("rate"), 64)
		if err != nil || rate < 0 || math.IsNaN(rate) || math.IsInf(rate, 0) {
			r.warnf(r.at(e.line), "update rate %s is ignored: %q is not a number of hertz", name, e.literal("rate"))
			continue
		}
		r.updateRates = append(r.updateRates, UpdateRate{name, rate})
	}
}

func (r *reader) readSwitches(root *element) {
	add := func(name, value string) {
		switch {
		case name == "automaticResignAction":
			if value == "" {
				return
			}
		case isYes(value):
			value = "Enabled"
		default:
			value = "Disabled"
		}
		r.switches = append(r.switches, Switch{name, value})
	}
	for table := range root.all("switches") {
		for _, a := range table.attrs {
			if value := fold(a.Value); value == "enabled" || value == "disabled" {
				add(a.Name.Local, value)
			}
		}
		for _, e := range table.children {
			add(e.name, cmp.Or(e.attr("isEnabled"), e.attr("resignAction"), e.text))
		}
	}
}

func isYes(word string) bool {
	return slices.Contains([]string{"yes", "true", "enabled", "1"}, fold(word))
}

func (r *reader) readTime(root *element) {
	for _, row := range []string{"timeStamp", "logicalTime"} {
		for e := range root.all("time", row) {
			if name := e.get("dataType"); name == "HLAfloat64Time" || name == "HLAinteger64Time" {
				r.timeType, r.timeAt = name, r.at(e.line)
			}
		}
	}
}
