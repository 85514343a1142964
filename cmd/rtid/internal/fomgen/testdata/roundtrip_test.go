// These tests run beside generated code, and a file that lists its types.
package model

import (
	"bytes"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

type class struct {
	path   string
	object bool
	zero   any
}

func ok(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkDatatype[T HLAValue](t *testing.T) {
	var zero T
	datatype, err := ObjectModel().Datatype(zero.HLADatatype())
	ok(t, err)
	if _, err := Encode(zero); (err != nil) != tooShort[reflect.TypeFor[T]().Name()] {
		t.Errorf("the comment on %T is wrong about its zero value, which gives the error %v", zero, err)
	}
	random := newSource(t)
	for range 30 {
		want := random.bytes(datatype)
		v, err := Decode[T](want)
		ok(t, err)
		got, err := Encode(v)
		ok(t, err)
		again, err := Decode[T](got)
		ok(t, err)
		if !bytes.Equal(got, want) || !reflect.DeepEqual(again, v) {
			t.Fatalf("%x became %#v, then %x, then %#v", want, v, got, again)
		}
		if datatype.Kind == omt.Enumerated && len(datatype.Enumerators) > 0 {
			if name, _ := datatype.Decode(want); fmt.Sprint(v) != name {
				t.Fatalf("%#v prints as %v, want %v", v, v, name)
			}
		}
	}
}

func TestDatatypes(t *testing.T) {
	for name, check := range datatypes {
		t.Run(name, check)
	}
}

func (c class) randomFields(random source) (fields ambassador.Fields) {
	add := func(name string, t *omt.Datatype) {
		fields = append(fields, ambassador.Field{Name: name, Datatype: t, Data: random.bytes(t)})
	}
	if c.object {
		object, err := ObjectModel().ObjectClass(c.path)
		ok(random.t, err)
		for _, a := range object.Attributes[1:] { // after the privilege to delete
			add(a.Name, a.Datatype)
		}
		return fields
	}
	interaction, err := ObjectModel().InteractionClass(c.path)
	ok(random.t, err)
	for _, p := range interaction.Parameters {
		add(p.Name, p.Datatype)
	}
	return fields
}

func byName(fields ambassador.Fields) map[string]string {
	values := map[string]string{}
	for _, f := range fields {
		values[f.Name] = fmt.Sprintf("%x", f.Data)
	}
	return values
}

func TestClassesThroughMailboxes(t *testing.T) {
	config := ambassador.Config[float64]{
		RTI: rtitest.Start(t).URL(), Federation: "test", Name: "sender", FOM: FOM(), Unregulated: true, Unconstrained: true,
	}
	for _, c := range classes {
		config.Publish = append(config.Publish, c.fullPath())
	}
	sender, err := ambassador.Join(t.Context(), config)
	ok(t, err)
	config.Name, config.Publish, config.Subscribe = "receiver", nil, config.Publish
	receiver, err := ambassador.Join(t.Context(), config)
	ok(t, err)

	pass := func(t *testing.T, c class, v any) ambassador.Message[float64] {
		if c.object {
			ok(t, sender.Update(t.Context(), "the "+c.path, v))
		} else {
			ok(t, sender.Send(t.Context(), c.fullPath(), v))
		}
		for {
			messages, err := receiver.Poll(t.Context(), time.Minute)
			ok(t, err)
			if len(messages) == 0 {
				t.Fatal("nothing came")
			}
			if m := messages[len(messages)-1]; m.Kind != ambassador.Discover {
				return m
			}
		}
	}
	for _, c := range classes {
		t.Run(c.fullPath(), func(t *testing.T) {
			random := newSource(t)
			if c.object {
				ok(t, sender.Register(t.Context(), c.fullPath(), "the "+c.path))
				if len(c.randomFields(random)) == 0 {
					ok(t, sender.Update(t.Context(), "the "+c.path, c.zero))
					return // an update of nothing reaches nobody
				}
			}
			ok(t, pass(t, c, c.zero).Decode(reflect.New(reflect.TypeOf(c.zero)).Interface()))
			for range 5 {
				fields := c.randomFields(random)
				sent, got := reflect.New(reflect.TypeOf(c.zero)).Interface(), reflect.New(reflect.TypeOf(c.zero)).Interface()
				ok(t, fields.Decode(sent))
				m := pass(t, c, sent)
				ok(t, m.Decode(got))
				if m.Class != c.path || !reflect.DeepEqual(got, sent) || !reflect.DeepEqual(byName(m.Fields), byName(fields)) {
					t.Fatalf("sent %+v from %v\ngot the %s %+v from %v", sent, byName(fields), m.Class, got, byName(m.Fields))
				}
			}
		})
	}
	ok(t, sender.Resign(t.Context()))
	ok(t, receiver.Resign(t.Context()))
}

// fullPath tells apart an object class and an interaction class with one path.
func (c class) fullPath() string {
	root := "HLAinteractionRoot"
	if c.object {
		root = "HLAobjectRoot"
	}
	if c.path == root {
		return root
	}
	return root + "." + c.path
}
