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

func (f *federate) reserveName(call *wire.Message) error {
	if err := cmp.Or(checkObjectName(call.Name), f.x.checkRoomForObject()); err != nil {
		return err
	}
	free := f.x.reservations[call.Name] == nil && f.x.objectNamed[call.Name] == nil
	if free {
		f.x.reservations[call.Name], f.reserved[call.Name] = f, true
	}
	f.tell(wire.Message{Op: wire.NameReserved, Name: call.Name, Flags: wire.Yes.If(free)})
	return nil
}

func (f *federate) releaseName(call *wire.Message) error {
	if !f.reserved[call.Name] {
		return f.notReserved(call.Name)
	}
	delete(f.reserved, call.Name)
	delete(f.x.reservations, call.Name)
	return nil
}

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
