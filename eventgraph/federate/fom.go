package federate

import (
	"encoding/xml"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/omt"
)

// Member is a model, and what it shares.
type Member struct {
	Sim *eventgraph.Sim
	Sharing
}

// derivation gathers the members of classes, as "<name>…</name><dataType>…</dataType>".
type derivation struct {
	given                 *omt.Model
	interactions, objects map[string][]string
	arrays                map[string]string // the element of each
	token                 bool
}

const tokenDatatype = "EventGraphToken"

var basicDatatypes = map[reflect.Kind]string{
	reflect.Bool: "HLAboolean", reflect.Int: "HLAinteger64BE", reflect.Int32: "HLAinteger32BE", reflect.Int64: "HLAinteger64BE",
	reflect.Float32: "HLAfloat32BE", reflect.Float64: "HLAfloat64BE", reflect.String: "HLAunicodeString",
}

// FOM derives an object model from what some models share. It leaves out the classes that
// the given one has, which may be nil. An interaction's parameters come from the first event
// that is sent as it, or else the first that hears it.
//
// Numbers, booleans, strings and tokens can be shared, and arrays of those. A list can be published.
func FOM(given *omt.Model, members ...Member) (*omt.Module, error) {
	d := &derivation{given: given, interactions: map[string][]string{}, objects: map[string][]string{}, arrays: map[string]string{}}
	for _, sent := range []bool{true, false} {
		for _, m := range members {
			for _, l := range map[bool][]Link{true: m.Sends, false: m.Hears}[sent] {
				if err := d.interaction(m.Sim, l, sent); err != nil {
					return nil, err
				}
			}
		}
	}
	for _, m := range members {
		for _, v := range m.Publishes {
			if err := d.attribute(m.Sim, v); err != nil {
				return nil, err
			}
		}
	}
	return omt.Parse("the derived FOM", []byte(d.xml()))
}

func (d *derivation) interaction(sim *eventgraph.Sim, l Link, sent bool) error {
	_, signatures, err := l.find(sim, sent)
	if _, derived := d.interactions[l.Class]; err != nil || derived {
		return err
	}
	if d.given != nil {
		if _, err := d.given.InteractionClass(l.Class); err == nil {
			return nil
		}
	}
	d.interactions[l.Class] = nil
	for i, t := range signatures[0] {
		name := fmt.Sprint("argument", i+1)
		if len(l.Parameters) == len(signatures[0]) {
			name = l.Parameters[i]
		}
		datatype := d.datatype(t)
		if datatype == "" {
			return fmt.Errorf("%s of %s.%s cannot be shared, as it is %v; share numbers, booleans, strings, tokens or arrays", name, l.Entity, l.Event, t)
		}
		d.interactions[l.Class] = append(d.interactions[l.Class], tag("name", name)+tag("dataType", datatype))
	}
	return nil
}

func (d *derivation) attribute(sim *eventgraph.Sim, v Variable) error {
	value, err := v.value(sim)
	if err != nil {
		return err
	}
	if d.given != nil {
		if _, err := d.given.ObjectClass(v.Entity); err == nil {
			return nil
		}
	}
	t, datatype := reflect.TypeOf(value.Any()), ""
	if t != nil {
		if elements, isList := t.MethodByName("Slice"); isList {
			t = elements.Type.Out(0)
		}
		datatype = d.datatype(t)
	}
	if t == nil {
		return fmt.Errorf("%s.%s cannot be published, as it starts as null and so has no type; set it in Run", v.Entity, v.Name)
	} else if datatype == "" || datatype == tokenDatatype { // a token may be null
		return fmt.Errorf("%s.%s cannot be published; publish numbers, booleans, strings, or arrays or lists of those", v.Entity, v.Name)
	}
	if member := tag("name", v.Name) + tag("dataType", datatype); !slices.Contains(d.objects[v.Entity], member) {
		d.objects[v.Entity] = append(d.objects[v.Entity], member)
	}
	return nil
}

// datatype returns "" for a type that cannot be shared.
func (d *derivation) datatype(t reflect.Type) string {
	if t == reflect.TypeFor[*eventgraph.Token]() {
		d.token = true
		return tokenDatatype
	} else if t.Kind() != reflect.Slice {
		return basicDatatypes[t.Kind()]
	}
	element := d.datatype(t.Elem())
	if element == "" {
		return ""
	}
	name := "ArrayOf" + element
	d.arrays[name] = element
	return name
}

func tag(name, text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // to memory
	return wrap(name, escaped.String())
}

func wrap(name string, parts ...string) string {
	return "<" + name + ">" + strings.Join(parts, "") + "</" + name + ">\n"
}

func (d *derivation) xml() string {
	stamped := tag("transportation", "HLAreliable") + tag("order", "TimeStamp")
	objects, interactions, arrays, records := tag("name", "HLAobjectRoot"), tag("name", "HLAinteractionRoot"), "", ""
	for _, class := range slices.Sorted(maps.Keys(d.objects)) {
		members := tag("name", class)
		for _, member := range d.objects[class] {
			members += wrap("attribute", member, stamped)
		}
		objects += wrap("objectClass", members)
	}
	for _, class := range slices.Sorted(maps.Keys(d.interactions)) {
		members := tag("name", class) + stamped
		for _, member := range d.interactions[class] {
			members += wrap("parameter", member)
		}
		interactions += wrap("interactionClass", members)
	}
	for _, name := range slices.Sorted(maps.Keys(d.arrays)) {
		arrays += wrap("arrayData", tag("name", name), tag("dataType", d.arrays[name]), tag("cardinality", "Dynamic"), tag("encoding", "HLAvariableArray"))
	}
	if time := tag("dataType", "HLAfloat64BE"); d.token {
		records = wrap("fixedRecordData", tag("name", tokenDatatype), tag("encoding", "HLAfixedRecord"),
			wrap("field", tag("name", "created"), time), wrap("field", tag("name", "stamp"), time))
	}
	return `<objectModel xmlns="http://standards.ieee.org/IEEE1516-2010">` +
		wrap("objects", wrap("objectClass", objects)) + wrap("interactions", wrap("interactionClass", interactions)) +
		wrap("dataTypes", wrap("arrayDataTypes", arrays), wrap("fixedRecordDataTypes", records)) + "</objectModel>"
}
