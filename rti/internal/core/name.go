package core

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
)

func checkObjectName(name string) error {
	if name == "" || strings.HasPrefix(name, "HLA") {
		return IllegalName.With("%q cannot name an object: a name is not empty, and does not begin with HLA", name)
	}
	return nil
}

// reserve takes all of the names, or none.
func (f *federate) reserve(names ...wire.Item) (free bool, err error) {
	x := f.x
	if err := x.checkRoom("objects and reserved names", len(x.objectNamed)+len(x.reservations)+len(names)-1, maxObjects); err != nil {
		return false, err
	}
	free = true
	for _, n := range names {
		if err := cmp.Or(checkObjectName(n.Name), CheckName(n.Name)); err != nil {
			return false, err
		}
		free = free && x.reservations[n.Name] == nil && x.objectNamed[n.Name] == nil
	}
	for i := 0; free && i < len(names); i++ {
		x.reservations[names[i].Name], f.reserved[names[i].Name] = f, true
	}
	return free, nil
}

func (f *federate) reserveName(call *wire.Message) error {
	free, err := f.reserve(wire.Item{Name: call.Name})
	if err == nil {
		f.tell(wire.Message{Op: wire.NameReserved, Name: call.Name, Flags: wire.Yes.If(free)})
	}
	return err
}

func (f *federate) reserveNames(call *wire.Message) error {
	if len(call.Items) == 0 {
		return NameSetWasEmpty.With("give at least one name to reserve")
	}
	free, err := f.reserve(call.Items...)
	if err == nil {
		f.tell(wire.Message{Op: wire.NamesReserved, Items: call.Items, Flags: wire.Yes.If(free)})
	}
	return err
}

func (f *federate) release(names ...wire.Item) error {
	for _, n := range names {
		if !f.reserved[n.Name] {
			return f.notReserved(n.Name)
		}
	}
	for _, n := range names {
		delete(f.reserved, n.Name)
		delete(f.x.reservations, n.Name)
	}
	return nil
}

func (f *federate) releaseName(call *wire.Message) error {
	return f.release(wire.Item{Name: call.Name})
}
func (f *federate) releaseNames(call *wire.Message) error { return f.release(call.Items...) }

func (f *federate) notReserved(name string) error {
	return ObjectInstanceNameNotReserved.With("%s has not reserved the name %q", f.name, name)
}

// nameFor returns the name of the object that call registers.
func (f *federate) nameFor(call *wire.Message) (string, error) {
	x, name := f.x, call.Name
	switch holder := x.reservations[name]; {
	case name == "" && !call.Has(wire.Yes):
		// Counted for each federate, so that names repeat from run to run.
		for name == "" || x.objectNamed[name] != nil {
			f.named++
			name = fmt.Sprintf("HLAobject-%s-%d", f.name, f.named)
		}
		return name, nil
	case x.objectNamed[name] != nil:
		return "", ObjectInstanceNameInUse.With("%s has already registered an object named %q", x.objectNamed[name].registrar.name, name)
	case holder == f:
		return name, nil
	case !call.Has(wire.Yes):
		return "", f.notReserved(name)
	case holder != nil:
		return "", ObjectInstanceNameInUse.With("%s has reserved the name %q", holder.name, name)
	}
	return name, checkObjectName(name)
}
