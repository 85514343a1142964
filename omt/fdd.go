package omt

import (
	"bytes"
	"encoding/xml"
	"fmt"
)

// FDD returns the part of the model that an RTI works with, as a 1516-2025 document: its
// classes, dimensions, transportation types, update rates and switches. It names
// datatypes, and does not define them.
func (m *Model) FDD() []byte {
	w := &fddWriter{objects: map[*ObjectClass][]*ObjectClass{}, interactions: map[*InteractionClass][]*InteractionClass{}}
	for _, c := range m.ObjectClasses() {
		w.objects[c.Parent] = append(w.objects[c.Parent], c)
	}
	for _, c := range m.InteractionClasses() {
		w.interactions[c.Parent] = append(w.interactions[c.Parent], c)
	}
	w.WriteString(xml.Header + `<objectModel xmlns="http://standards.ieee.org/IEEE1516-2025">` + "\n")
	each(w, "objects", "objectClass", w.objects[nil], w.objectClass)
	each(w, "interactions", "interactionClass", w.interactions[nil], w.interactionClass)
	each(w, "dimensions", "dimension", m.Dimensions(), func(d Dimension) {
		if w.leaf("name", d.Name); d.UpperBound > 0 {
			w.leaf("upperBound", fmt.Sprint(d.UpperBound))
		}
		w.leaf("value", d.Default)
	})
	each(w, "transportations", "transportation", m.Transportations(), func(t Transportation) {
		w.leaf("name", t.Name)
		w.leaf("reliable", map[bool]string{true: "Yes", false: "No"}[t.Reliable])
	})
	w.element("switches", func() {
		for _, s := range m.Switches() {
			if s.Name == "automaticResignAction" {
				w.WriteString(`<automaticResignAction resignAction="`)
				w.text(s.Value)
				w.WriteString(`"/>`)
			} else {
				_, _ = fmt.Fprintf(w, `<%s isEnabled="%t"/>`, s.Name, s.Value == "Enabled")
			}
		}
	})
	each(w, "updateRates", "updateRate", m.UpdateRates(), func(r UpdateRate) {
		w.leaf("name", r.Name)
		w.leaf("rate", fmt.Sprint(r.Rate))
	})
	w.WriteString("</objectModel>\n")
	return w.Bytes()
}

type fddWriter struct {
	bytes.Buffer
	objects      map[*ObjectClass][]*ObjectClass // by parent
	interactions map[*InteractionClass][]*InteractionClass
}

func (w *fddWriter) text(s string) { _ = xml.EscapeText(w, []byte(s)) } // a buffer never fails

func (w *fddWriter) element(name string, content func()) {
	w.WriteString("<" + name + ">")
	content()
	w.WriteString("</" + name + ">\n")
}

func (w *fddWriter) leaf(name, text string) {
	if text != "" {
		w.element(name, func() { w.text(text) })
	}
}

// each writes an element for each item, inside one for them all if that has a name.
func each[T any](w *fddWriter, all, name string, items []T, content func(T)) {
	if all != "" && len(items) > 0 {
		w.element(all, func() { each(w, "", name, items, content) })
		return
	}
	for _, item := range items {
		w.element(name, func() { content(item) })
	}
}

func (w *fddWriter) member(name string, t *Datatype) {
	if w.leaf("name", name); t != nil {
		w.leaf("dataType", t.Name)
	}
}

func (w *fddWriter) delivery(dimensions []string, transportation string, order Order) {
	each(w, "dimensions", "dimension", dimensions, w.text)
	w.leaf("transportation", transportation)
	w.leaf("order", order.String())
}

func (w *fddWriter) objectClass(c *ObjectClass) {
	w.leaf("name", c.Name)
	each(w, "", "directedInteraction", c.DirectedInteractions, func(name string) { w.leaf("name", name) })
	each(w, "dimensions", "dimension", c.Dimensions, w.text)
	for _, a := range c.Attributes {
		if a.Class == c {
			w.element("attribute", func() {
				w.member(a.Name, a.Datatype)
				w.delivery(a.Dimensions, a.Transportation, a.Order)
			})
		}
	}
	each(w, "", "objectClass", w.objects[c], w.objectClass)
}

func (w *fddWriter) interactionClass(c *InteractionClass) {
	w.leaf("name", c.Name)
	w.delivery(c.Dimensions, c.Transportation, c.Order)
	for _, p := range c.Parameters {
		if p.Class == c {
			w.element("parameter", func() { w.member(p.Name, p.Datatype) })
		}
	}
	each(w, "", "interactionClass", w.interactions[c], w.interactionClass)
}
