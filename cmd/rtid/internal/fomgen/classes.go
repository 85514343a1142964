package fomgen

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/omt"
)

// class is an object class or an interaction class.
type class struct {
	subject    omt.Subject
	name, path string
	parent     *class   // nil for a root
	members    []member // those that it declares
	chosen     bool

	goName, constant string
	fields           map[string]string // the Go names in its struct, promoted ones too, with their members' names
}

type member struct {
	name     string
	datatype *omt.Datatype
}

func (c *class) isObject() bool { return c.subject.ObjectClass != "" }

func (c *class) isEmpty() bool { return c == nil || len(c.members) == 0 && c.parent.isEmpty() }

// isManagement reports whether the class belongs to some edition's management model.
func (c *class) isManagement() bool {
	top, _, _ := strings.Cut(strings.ToLower(c.path), ".")
	return top == "hlamanager" || top == "manager" || top == "rtiprivate"
}

// listClasses returns the object classes and then the interaction classes, each after its parent.
func listClasses(model *omt.Model) []*class {
	var objects, interactions []*class
	for _, o := range model.ObjectClasses() {
		c := &class{subject: omt.Subject{ObjectClass: o.Path}, name: o.Name, path: o.Path}
		if o.Parent != nil {
			c.parent = objects[o.Parent.Handle-1]
		}
		for _, a := range o.Attributes {
			if a.Class == o && a.Handle != omt.PrivilegeToDelete {
				c.members = append(c.members, member{a.Name, a.Datatype})
			}
		}
		objects = append(objects, c)
	}
	for _, i := range model.InteractionClasses() {
		c := &class{subject: omt.Subject{InteractionClass: i.Path}, name: i.Name, path: i.Path}
		if i.Parent != nil {
			c.parent = interactions[i.Parent.Handle-1]
		}
		for _, p := range i.Parameters {
			if p.Class == i {
				c.members = append(c.members, member{p.Name, p.Datatype})
			}
		}
		interactions = append(interactions, c)
	}
	return append(objects, interactions...)
}

// choose marks the classes to write. A name may fit a class of each kind.
func choose(model *omt.Model, classes []*class, names []string) error {
	named := map[omt.Subject]bool{}
	for _, name := range names {
		object, objectErr := model.ObjectClass(name)
		interaction, interactionErr := model.InteractionClass(name)
		for _, err := range []error{objectErr, interactionErr} {
			if errors.Is(err, omt.ErrAmbiguous) {
				return err
			}
		}
		if objectErr != nil && interactionErr != nil {
			return errors.Join(objectErr, interactionErr)
		}
		if objectErr == nil {
			named[omt.Subject{ObjectClass: object.Path}] = true
		}
		if interactionErr == nil {
			named[omt.Subject{InteractionClass: interaction.Path}] = true
		}
	}
	for _, c := range slices.Backward(classes) {
		c.chosen = c.chosen || named[c.subject] || len(names) == 0 && !c.isManagement() && c.hasStruct()
		if c.chosen && c.parent.hasStruct() {
			c.parent.chosen = true
		}
	}
	return nil
}

// hasStruct is false for a root with no members, which would only be noise in every struct.
func (c *class) hasStruct() bool { return c != nil && (c.parent != nil || len(c.members) > 0) }

func (g *generator) writeClass(c *class) {
	kind := "interaction"
	if c.isObject() {
		kind = "object"
	}
	g.printf("\n")
	g.comment(c.constant + " is the path of " + c.goName + ".")
	g.printf("const %s = %q\n\n", c.constant, c.path)
	g.comment(c.goName+" is the "+kind+" class "+c.path+".", g.semantics(c.subject, ""))
	c.fields = map[string]string{}
	if c.isEmpty() { // the ambassador takes a struct with fields but no members for a slip
		g.printf("type %s struct{}\n", c.goName)
		return
	}
	g.printf("type %s struct {\n", c.goName)
	if c.parent.hasStruct() {
		g.printf("%s\n\n", c.parent.goName)
		maps.Copy(c.fields, c.parent.fields)
		c.fields[c.parent.goName] = ""
	}
	for _, m := range c.members {
		g.need(m.datatype)
		goType, note := g.goType(m.datatype), ""
		if m.datatype == nil {
			note = "Untyped: its bytes travel as they are."
		} else if !g.zeroEncodes(m.datatype) {
			goType, note = "*"+goType, "Left out while nil."
		}
		// Only a member that hides an inherited one may hide its field.
		name := firstFree(func(name string) bool {
			owner, taken := c.fields[name]
			return taken && owner != m.name
		}, exported(m.name))
		c.fields[name] = m.name
		g.comment(g.semantics(c.subject, m.name), note)
		g.writeField(c.path, name, goType, m.name)
	}
	g.printf("}\n")
}
