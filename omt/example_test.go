package omt_test

import (
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func Example() {
	model := must(fom.Merge(must(omt.ReadFile("testdata/traffic.xml"))))
	car := must(model.ObjectClass("Car"))
	position := must(car.Attribute("Position"))
	fmt.Println(car.Path, "has", position.Name, "from", position.Class.Name)

	data := must(position.Datatype.Encode(map[string]any{"X": 1.5, "Y": -2}))
	fmt.Printf("% x\n", data)
	fmt.Println(must(position.Datatype.Decode(data)))
	// Output:
	// Vehicle.Car has Position from Vehicle
	// 3f c0 00 00 c0 00 00 00
	// map[X:1.5 Y:-2]
}

func ExampleModel_Extend() {
	model := must(fom.Merge(must(omt.ReadFile("testdata/traffic.xml"))))
	buses := must(omt.Parse("buses.fed", []byte(`
		(FED (objects (class ObjectRoot (class Vehicle (class Bus (attribute Seats reliable receive))))))`)))
	extended := must(model.Extend(buses))

	fmt.Println(must(extended.ObjectClass("Bus")).Path)
	fmt.Println(must(extended.ObjectClass("Car")).Handle == must(model.ObjectClass("Car")).Handle)
	// Output:
	// Vehicle.Bus
	// true
}

func ExampleDatatype_DecodeInto() {
	point := must(must(fom.Merge(must(omt.ReadFile("testdata/traffic.xml")))).Datatype("Point"))
	type place struct {
		X     float32
		North float64 `hla:"Y"`
	}
	data := must(point.Encode(place{X: 3, North: 4}))

	var p place
	if err := point.DecodeInto(data, &p); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", p)
	fmt.Printf("%s\n", must(point.AppendJSON(nil, data)))
	// Output:
	// {X:3 North:4}
	// {"X":3,"Y":4}
}
