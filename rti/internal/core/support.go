package core

import (
	"math"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
)

// The support services that turn names into handles, and back.

func (x *Federation) answerCode(code uint32) error { x.reply.Code = code; return nil }
func (x *Federation) answerName(name string) error { x.reply.Name = name; return nil }

func (f *federate) findFederate(call *wire.Message) error {
	g := f.x.byName[call.Name]
	if g == nil {
		return NameNotFound.With("no federate named %q is joined", call.Name)
	}
	f.x.reply.Federate = f.meet(g)
	return nil
}

func (x *Federation) checkFederateHandle(h uint32) error {
	if h == 0 || h > x.lastHandle {
		return InvalidFederateHandle.With("no federate has had the handle %d", h)
	}
	return nil
}

func (f *federate) federateName(call *wire.Message) error {
	if g := f.x.byHandle[call.Code]; g != nil || call.Code == rtiHandle {
		if g == nil {
			g = f.x.rti
		}
		return f.x.answerName(g.name)
	}
	if err := f.x.checkFederateHandle(call.Code); err != nil {
		return err
	}
	return FederateHandleNotKnown.With("the federate with the handle %d has resigned", call.Code)
}

// checkPath refuses the short names that omt also takes, and the standard does not.
func checkPath(given, path string, isRoot bool) error {
	if !isRoot && !strings.HasSuffix(given, path) {
		return NameNotFound.With("%q is not the whole name of a class; that may be %s", given, path)
	}
	return nil
}

func (f *federate) findObjectClass(call *wire.Message) error {
	class, err := f.x.model.ObjectClass(call.Name)
	if err != nil {
		return NameNotFound.With("%v", err)
	}
	f.x.reply.Code = uint32(class.Handle)
	return checkPath(call.Name, class.Path, class.Parent == nil)
}

func (f *federate) findInteractionClass(call *wire.Message) error {
	class, err := f.x.model.InteractionClass(call.Name)
	if err != nil {
		return NameNotFound.With("%v", err)
	}
	f.x.reply.Code = uint32(class.Handle)
	return checkPath(call.Name, class.Path, class.Parent == nil)
}

func (x *Federation) validObjectClass(h uint32) (*omt.ObjectClass, error) {
	if class := x.objectClass(h); class != nil {
		return class, nil
	}
	return nil, InvalidObjectClassHandle.With("no object class has the handle %d", h)
}

func (x *Federation) validInteractionClass(h uint32) (*omt.InteractionClass, error) {
	if class := x.interaction(h); class != nil {
		return class, nil
	}
	return nil, InvalidInteractionClassHandle.With("no interaction class has the handle %d", h)
}

func (f *federate) objectClassName(call *wire.Message) error {
	class, err := f.x.validObjectClass(call.Code)
	if err != nil {
		return err
	}
	return f.x.answerName(fullName("HLAobjectRoot", class.Path, class.Parent == nil))
}

func (f *federate) interactionClassName(call *wire.Message) error {
	class, err := f.x.validInteractionClass(call.Code)
	if err != nil {
		return err
	}
	return f.x.answerName(fullName("HLAinteractionRoot", class.Path, class.Parent == nil))
}

func fullName(root, path string, isRoot bool) string {
	if isRoot {
		return root
	}
	return root + "." + path
}

func (f *federate) knownClass(call *wire.Message) error {
	v, err := f.view(call.Object)
	if err != nil {
		return err
	}
	return f.x.answerCode(v.class)
}

func (f *federate) findObject(call *wire.Message) error {
	v := f.leaving[call.Name]
	if o := f.x.objectNamed[call.Name]; v == nil && o != nil {
		v = f.known[o.handle]
	}
	if v == nil || !v.discovered {
		return ObjectInstanceNotKnown.With("%s knows no object named %q", f.name, call.Name)
	}
	return f.x.answerCode(v.object.handle)
}

func (f *federate) objectName(call *wire.Message) error {
	v, err := f.view(call.Code)
	if err != nil {
		return err
	}
	return f.x.answerName(v.object.name)
}

func (f *federate) findAttribute(call *wire.Message) error {
	class, err := f.x.validObjectClass(call.Class)
	if err != nil {
		return err
	}
	a, err := class.Attribute(call.Name)
	if err != nil {
		return NameNotFound.With("%v", err)
	}
	return f.x.answerCode(uint32(a.Handle))
}

func (f *federate) attributeName(call *wire.Message) error {
	class, err := f.x.validObjectClass(call.Class)
	switch a := f.x.model.AttributeByHandle(omt.AttributeHandle(call.Code)); {
	case err != nil:
		return err
	case a == nil:
		return InvalidAttributeHandle.With("no attribute has the handle %d", call.Code)
	case !class.Has(a.Handle):
		return f.x.attributeNotDefined(class, call.Code)
	default:
		return f.x.answerName(a.Name)
	}
}

func (f *federate) findParameter(call *wire.Message) error {
	class, err := f.x.validInteractionClass(call.Class)
	if err != nil {
		return err
	}
	p, err := class.Parameter(call.Name)
	if err != nil {
		return NameNotFound.With("%v", err)
	}
	return f.x.answerCode(uint32(p.Handle))
}

func (f *federate) parameterName(call *wire.Message) error {
	class, err := f.x.validInteractionClass(call.Class)
	switch p := f.x.model.ParameterByHandle(omt.ParameterHandle(call.Code)); {
	case err != nil:
		return err
	case p == nil:
		return InvalidParameterHandle.With("no parameter has the handle %d", call.Code)
	case !class.Has(p.Handle):
		return InteractionParameterNotDefined.With("class %s has no parameter %s", class.Path, p.Name)
	default:
		return f.x.answerName(p.Name)
	}
}

func (f *federate) findUpdateRate(call *wire.Message) error {
	rate, err := f.x.terms.rate(call.Name)
	f.x.reply.Limit = math.Float64bits(rate)
	return err
}

func (f *federate) attributeUpdateRate(call *wire.Message) error {
	v, err := f.viewOf(call)
	if err != nil {
		return err
	}
	for _, h := range call.Handles {
		rate, _ := v.wanted.fastest(h, func(*interest) bool { return true })
		f.x.reply.Limit = math.Float64bits(rate.Rate)
	}
	return nil
}

func (f *federate) findOrder(call *wire.Message) error {
	for _, order := range []omt.Order{omt.Receive, omt.Timestamp} {
		if strings.EqualFold(order.String(), call.Name) {
			return f.x.answerCode(uint32(order))
		}
	}
	return InvalidOrderName.With("%q is neither %v nor %v", call.Name, omt.Receive, omt.Timestamp)
}

func (f *federate) orderName(call *wire.Message) error {
	if call.Code > uint32(omt.Timestamp) {
		return InvalidOrderType.With("%d is not an order type", call.Code)
	}
	return f.x.answerName(omt.Order(call.Code).String())
}

func (f *federate) findTransportation(call *wire.Message) error {
	if h := f.x.terms.transportation(call.Name); h != 0 {
		return f.x.answerCode(h)
	}
	return InvalidTransportationName.With("%q is not a transportation type; there are %s", call.Name, list(f.x.terms.transportations))
}

func (f *federate) transportationName(call *wire.Message) error {
	if _, err := f.x.transportationOf(call); err != nil {
		return err
	}
	return f.x.answerName(f.x.terms.transportations[call.Code-1])
}

// objectClassDimensions gives, for a model of an earlier edition, those of all the attributes.
func (f *federate) objectClassDimensions(call *wire.Message) error {
	class, err := f.x.validObjectClass(call.Code)
	if err != nil {
		return err
	}
	var all set
	for _, a := range class.Attributes {
		all.add(f.x.terms.attributeRealm(call.Code, uint32(a.Handle)).available.list()...)
	}
	f.x.reply.Handles = all.list()
	return nil
}

func (f *federate) interactionClassDimensions(call *wire.Message) error {
	class, err := f.x.validInteractionClass(call.Code)
	if err == nil {
		f.x.reply.Handles = f.x.terms.interactionRealm(class).available.list()
	}
	return err
}

func (f *federate) findDimension(call *wire.Message) error {
	h, err := f.x.model.Dimension(call.Name)
	if err != nil {
		return NameNotFound.With("%v", err)
	}
	return f.x.answerCode(uint32(h))
}

func (x *Federation) dimension(h uint32) (*omt.Dimension, error) {
	if d := x.model.DimensionByHandle(omt.DimensionHandle(h)); d != nil {
		return d, nil
	}
	return nil, InvalidDimensionHandle.With("no dimension has the handle %d", h)
}

func (f *federate) dimensionName(call *wire.Message) error {
	d, err := f.x.dimension(call.Code)
	if err != nil {
		return err
	}
	return f.x.answerName(d.Name)
}

func (f *federate) dimensionBound(call *wire.Message) error {
	d, err := f.x.dimension(call.Code)
	if err != nil {
		return err
	}
	return f.x.answerCode(d.Bound())
}

// normalize only checks: each handle is its own place on its dimension.
func (f *federate) normalize(call *wire.Message) (err error) {
	switch x, h := f.x, call.Code; {
	case call.Op == wire.NormalizeServiceGroup && h >= uint32(groups):
		err = InvalidServiceGroup.With("%d is not a service group", h)
	case call.Op == wire.NormalizeObject && (h == 0 || h > x.lastObject):
		err = InvalidObjectInstanceHandle.With("no object has had the handle %d", h)
	case call.Op == wire.NormalizeFederate:
		err = x.checkFederateHandle(h)
	case call.Op == wire.NormalizeObjectClass:
		_, err = x.validObjectClass(h)
	case call.Op == wire.NormalizeInteractionClass:
		_, err = x.validInteractionClass(h)
	}
	f.x.reply.Code = call.Code
	return err
}

// distinct returns handles in order, once each.
func distinct(handles []uint32) []uint32 {
	handles = slices.Clone(handles)
	slices.Sort(handles)
	return slices.Compact(handles)
}
