package omt_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tactus-rti/tactus/omt"
)

func TestSemantics(t *testing.T) {
	for source, want := range map[string]map[omt.Subject]string{
		`(FED (Federation F) (FEDversion v1.3) (objects (class ObjectRoot (class Car))))`: {},
		`<objectModel>
		<objects><objectClass name="HLAobjectRoot" semantics="NA"><objectClass name="Vehicle">
		  <objectClass><name>Car</name><semantics>Has four
		    wheels.</semantics><attribute name="Speed" semantics="Forwards."/></objectClass>
		</objectClass></objectClass></objects>
		<interactions><interactionClass name="Car" semantics="Outside the root."/></interactions>
		<dataTypes><fixedRecordDataTypes>
		  <fixedRecordData name="Point" semantics="A place."><field name="X" semantics="East."/></fixedRecordData>
		  <fixedRecordData name="Point" semantics="A repeat."/>
		</fixedRecordDataTypes></dataTypes>
		</objectModel>`: {
			{ObjectClass: "Vehicle.Car"}:                "Has four wheels.",
			{ObjectClass: "Vehicle.Car", Part: "Speed"}: "Forwards.",
			{InteractionClass: "Car"}:                   "Outside the root.",
			{Datatype: "Point"}:                         "A place.",
			{Datatype: "Point", Part: "X"}:              "East.",
		},
	} {
		module, err := omt.Parse("module", []byte(source))
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, module.Semantics()); diff != "" {
			t.Error(diff)
		}
	}
}
