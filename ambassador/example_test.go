package ambassador_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

func must[T any](v T, err error) T {
	succeed(err)
	return v
}

func succeed(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Two mailboxes, which would usually be two programs.
func ExampleJoin() {
	ctx := context.Background()
	server := must(rti.Start(rti.Options{}))
	config := ambassador.Config[float64]{
		RTI: server.URL(), Federation: "traffic", FOM: []*omt.Module{fom.Traffic()}, Lookahead: 1,
	}
	config.Name, config.Subscribe = "watcher", []string{"Car"}
	watcher := must(ambassador.Join(ctx, config))
	config.Name, config.Subscribe, config.Publish = "driver", nil, []string{"Car"}
	driver := must(ambassador.Join(ctx, config))

	type Car struct {
		Road    string // an enumerator, by its name
		Stopped bool
	}
	succeed(driver.Register(ctx, "Car", "taxi"))
	succeed(driver.UpdateAt(ctx, "taxi", Car{Road: "Side", Stopped: true}, 2.5))
	succeed(driver.Resign(ctx))

	now, messages, err := watcher.Next(ctx, 10)
	succeed(err)
	fmt.Println("granted", now)
	for _, m := range messages {
		var car Car
		succeed(m.Decode(&car))
		fmt.Printf("%v %s %+v\n", m.Kind, m.Object, car)
	}
	succeed(errors.Join(watcher.Resign(ctx), server.Close()))
	// Output:
	// granted 2.5
	// discover taxi {Road: Stopped:false}
	// reflect taxi {Road:Side Stopped:true}
	// remove taxi {Road: Stopped:false}
}

// The standard's services, with callbacks.
func ExampleJoinFederationExecution() {
	ctx := context.Background()
	server := must(rti.Start(rti.Options{}))
	conn := must(ambassador.Connect(ctx, server.URL()))
	succeed(conn.CreateFederationExecution(ctx, "traffic", ambassador.HLAinteger64Time, fom.Traffic()))

	federate := must(ambassador.JoinFederationExecution(ctx, conn,
		ambassador.Membership{Federation: "traffic", Name: "walker"},
		ambassador.Callbacks[int64]{
			TimeRegulationEnabled: func(t int64) { fmt.Println("regulating at", t) },
			TimeAdvanceGrant:      func(t int64) { fmt.Println("granted", t) },
		}))
	button := must(federate.Model().InteractionClass("PushButton"))
	succeed(federate.PublishInteractionClass(ctx, button.Handle))
	succeed(federate.EnableTimeRegulation(ctx, 5))
	succeed(federate.Evoke(ctx))
	succeed(federate.TimeAdvanceRequest(ctx, 10))
	succeed(federate.Evoke(ctx))

	_, err := federate.SendInteractionAt(ctx, button.Handle, nil, nil, 12)
	fmt.Println(errors.Is(err, ambassador.ErrInvalidLogicalTime), err)

	succeed(federate.ResignFederationExecution(ctx, ambassador.NoAction))
	succeed(errors.Join(conn.DestroyFederationExecution(ctx, "traffic"), conn.Close(), server.Close()))
	// Output:
	// regulating at 0
	// granted 10
	// true InvalidLogicalTime: time 12 is before 15, the time 10 plus the lookahead 5
}
