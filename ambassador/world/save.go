package world

import (
	"encoding"
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/ambassador"
)

// The names of these types' fields are the format of a collection in a save.

type savedCollection[V any] struct {
	Attributes []string // one for each cell
	Entities   []savedEntity[V]
	Asked      bool
	Present    map[string]bool
	Carrier    savedObject
}

type savedEntity[V any] struct {
	Key                      string
	Added, Removed, Latest   savedStamp
	Cells                    []savedCell
	PlainWrites              uint64
	Value                    *V
	Adding, Removing, Active bool
	Object                   savedObject
}

type savedCell struct {
	Written    savedStamp
	Data, Base []byte
	Stale      bool
}

type savedStamp struct {
	Time   instant
	Round  uint64
	Writer string
	Serial uint64
}

func (s stamp) saved() savedStamp    { return savedStamp{s.time, s.round, s.writer, s.serial} }
func (s savedStamp) restored() stamp { return stamp{s.Time, s.Round, s.Writer, s.Serial} }

type savedObject struct {
	Name   string
	Handle ambassador.ObjectHandle // zero for none
}

func (o *object) saved() savedObject {
	if o == nil {
		return savedObject{}
	}
	return savedObject{o.name, o.handle}
}

func (o savedObject) restored() *object {
	if o.Handle == 0 {
		return nil
	}
	return &object{o.Name, o.Handle}
}

// part is a collection as the mailbox saves it.
type part[V any] struct{ *Collection[V] }

func (c part[V]) attributes() (names []string) {
	for _, m := range c.members {
		names = append(names, m.attribute.Name)
	}
	return names
}

func (c part[V]) Save(string) ([]byte, error) {
	if !c.inWorld {
		return nil, nil
	}
	if err := checkSavable(reflect.TypeFor[V](), reflect.TypeFor[V]().String(), nil); err != nil {
		return nil, fmt.Errorf("a World cannot save its %s: %w", c.class.Path, err)
	}
	s := savedCollection[V]{Attributes: c.attributes(), Asked: c.asked, Present: c.present, Carrier: c.carrier.saved()}
	for _, key := range slices.Sorted(maps.Keys(c.entities)) {
		e := c.entities[key]
		saved := savedEntity[V]{key, e.added.saved(), e.removed.saved(), e.latest.saved(), nil, e.plainWrites, e.value, e.adding, e.removing, e.active, e.object.saved()}
		for _, cell := range e.cells {
			saved.Cells = append(saved.Cells, savedCell{cell.written.saved(), cell.data, cell.base, cell.stale})
		}
		s.Entities = append(s.Entities, saved)
	}
	return msgpack.Marshal(&s)
}

func (c part[V]) Restore(data []byte) error {
	var s savedCollection[V]
	if c.inWorld = data != nil; c.inWorld {
		if err := msgpack.Unmarshal(data, &s); err != nil {
			return fmt.Errorf("the saved %s do not fit %v: %w", c.class.Path, reflect.TypeFor[V](), err)
		}
		if !slices.Equal(s.Attributes, c.attributes()) {
			return fmt.Errorf("%s was saved with the attributes %v, and %v has %v", c.class.Path, s.Attributes, reflect.TypeFor[V](), c.attributes())
		}
	}
	c.entities, c.active, c.visible = map[string]*entity[V]{}, nil, 0
	c.asked, c.present, c.carrier = s.Asked, map[string]bool{}, s.Carrier.restored()
	maps.Copy(c.present, s.Present)
	for _, saved := range s.Entities {
		e := c.entity(saved.Key)
		e.added, e.removed, e.latest, e.plainWrites = saved.Added.restored(), saved.Removed.restored(), saved.Latest.restored(), saved.PlainWrites
		e.value, e.adding, e.removing, e.active, e.object = saved.Value, saved.Adding, saved.Removing, saved.Active, saved.Object.restored()
		for i, s := range saved.Cells {
			e.cells[i] = cell{s.Written.restored(), s.Data, s.Base, s.Stale}
		}
		if e.active {
			c.active = append(c.active, e)
		}
		if e.value != nil {
			c.visible++
		}
	}
	return nil
}

type binaryCodec interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// checkSavable refuses a type of which a save would silently lose a part.
func checkSavable(t reflect.Type, path string, outer []reflect.Type) error {
	const advice = "keep it in the model's own State, or give its type MarshalBinary and UnmarshalBinary"
	if reflect.PointerTo(t).Implements(reflect.TypeFor[binaryCodec]()) {
		return nil
	}
	if slices.Contains(outer, t) {
		return fmt.Errorf("%s leads back to a %v; %s", path, t, advice)
	}
	switch outer = append(outer, t); t.Kind() {
	case reflect.Struct:
		for f := range t.Fields() {
			if !f.IsExported() && (!f.Anonymous || f.Type.Kind() != reflect.Struct) || f.Tag.Get("msgpack") == "-" {
				return fmt.Errorf("%s.%s is hidden; export it, or %s", path, f.Name, advice)
			}
			if err := checkSavable(f.Type, path+"."+f.Name, outer); err != nil {
				return err
			}
		}
	case reflect.Map:
		if err := checkSavable(t.Key(), path, outer); err != nil {
			return err
		}
		fallthrough
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return checkSavable(t.Elem(), path, outer)
	case reflect.Interface, reflect.Func, reflect.Chan, reflect.Complex64, reflect.Complex128, reflect.Uintptr, reflect.UnsafePointer:
		return fmt.Errorf("%s is of the kind %v; %s", path, t.Kind(), advice)
	}
	return nil
}
