package omt

import (
	"strings"

	"github.com/tactus-rti/tactus/internal/textfile"
)

// Subject names something that a module describes. One of the first three fields is set.
type Subject struct {
	ObjectClass, InteractionClass string // a path, as in [ObjectClass]
	Datatype                      string
	Part                          string // a member, field, alternative or enumerator; "" for the whole
}

// Semantics returns the module's prose, with its white space collapsed. It reads
// the source again, so that programs that never ask do not keep the prose.
func (m *Module) Semantics() map[Subject]string {
	p := prose{}
	text, err := textfile.Decode(m.source)
	if err != nil {
		return p
	}
	root, err := newReader(m.name, false).parseXML(text)
	if err != nil {
		return p // a .fed file, which has none
	}
	for e := range root.all("objects", "objectClass") {
		p.addClass(e, objectRoot, objectRoot, "attribute", func(path string) Subject { return Subject{ObjectClass: path} })
	}
	for e := range root.all("interactions", "interactionClass") {
		p.addClass(e, interactionRoot, interactionRoot, "parameter", func(path string) Subject { return Subject{InteractionClass: path} })
	}
	for tables := range root.all("dataTypes") {
		for _, table := range tables.children {
			for _, row := range append([]*element{table}, table.children...) {
				if strings.Contains(row.name, "Data") {
					p.add(Subject{Datatype: row.get("name")}, row, "field", "alternative", "enumerator")
				}
			}
		}
	}
	return p
}

type prose map[Subject]string

func (p prose) addClass(e *element, root, parent, memberTag string, subject func(path string) Subject) {
	path := e.literal("name")
	if parent != root {
		path = parent + "." + path
	} else if isRoot(path, root) {
		path = root
	}
	p.add(subject(path), e, memberTag)
	for subclass := range e.all(e.name) {
		p.addClass(subclass, root, path, memberTag, subject)
	}
}

// add notes the prose of an element and of its parts. The first for a subject stands.
func (p prose) add(s Subject, e *element, partTags ...string) {
	if text := e.get("semantics"); text != "" && p[s] == "" {
		p[s] = strings.Join(strings.Fields(text), " ")
	}
	for _, tag := range partTags {
		for part := range e.all(tag) {
			if s.Part = part.literal("name"); s.Part != "" {
				p.add(s, part)
			}
		}
	}
}
