package federate_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/federate"
	"github.com/tactus-rti/tactus/fom"
)

func TestWhatCannotBeSharedIsRefused(t *testing.T) {
	var sim eventgraph.Sim
	e := sim.NewEntity("shop")
	eventgraph.On(e, "Run", nil)
	eventgraph.On(e, "Twice", nil)
	eventgraph.On1[int](e, "Twice", nil)
	eventgraph.On1[any](e, "Open", nil)
	eventgraph.On1[string](e, "Name", nil)
	eventgraph.On1[float64](e, "Price", nil)
	eventgraph.On2[int, int](e, "Pair", nil)
	eventgraph.State(e, "customer", e.NewToken())
	eventgraph.NewVar[any](e, "note")
	for want, sharing := range map[string]federate.Sharing{
		`no entity "shpo"; did you mean "shop"?`: {Sends: link("shpo", "Name", "C")},
		`shop has no event "Sale"`:               {Hears: link("shop", "Sale", "C")},
		"shop.Twice is overloaded":               {Sends: link("shop", "Twice", "C")},
		"cannot hear Run":                        {Hears: link("shop", "Run", "C")},
		"argument1 of shop.Open cannot be":       {Sends: link("shop", "Open", "C")},
		"shop.Pair has 2 arguments":              {Sends: link("shop", "Name", "C"), Hears: link("shop", "Pair", "C")},
		"argument 1 of shop.Price does not fit":  {Sends: link("shop", "Name", "C"), Hears: link("shop", "Price", "C")},
		`shop has no state variable "queue"`:     {Publishes: []federate.Variable{{Entity: "shop", Name: "queue"}}},
		"as it starts as null":                   {Publishes: []federate.Variable{{Entity: "shop", Name: "note"}}},
		"shop.customer cannot be published":      {Publishes: []federate.Variable{{Entity: "shop", Name: "customer"}}},
	} {
		module, err := federate.FOM(nil, federate.Member{Sim: &sim, Sharing: sharing})
		if err == nil {
			model, mergeErr := fom.Merge(module)
			if mergeErr != nil {
				t.Fatal(mergeErr)
			}
			err = sharing.Check(&sim, model)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func ExampleFOM() {
	var sim eventgraph.Sim
	eventgraph.On2[string, float64](sim.NewEntity("tills"), "EndService", nil)
	sharing := federate.Sharing{Sends: []federate.Link{{Entity: "tills", Event: "EndService", Class: "Sale", Parameters: []string{"item", "price"}}}}
	module, err := federate.FOM(nil, federate.Member{Sim: &sim, Sharing: sharing})
	if err != nil {
		log.Fatal(err)
	}
	model, err := fom.Merge(module)
	if err != nil {
		log.Fatal(err)
	}
	sale, err := model.InteractionClass("Sale")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range sale.Parameters {
		fmt.Println(p.Name, p.Datatype.Name)
	}
	// Output:
	// item HLAunicodeString
	// price HLAfloat64BE
}
