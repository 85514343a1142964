package rti_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

// A program embeds an RTI, and traces a federation on it.
func Example() {
	server, err := rti.Start(rti.Options{})
	if err != nil {
		log.Fatal(err)
	}
	federation, err := server.Create(rti.FederationOptions{
		Name:    "traffic",
		Modules: []*omt.Module{fom.Traffic()},
		Trace:   os.Stdout,
	})
	if err != nil {
		log.Fatal(err)
	}

	// A federate needs only the URL, so it could as well be another process.
	ctx := context.Background()
	walker, err := ambassador.Join(ctx, ambassador.Config[float64]{
		RTI: server.URL(), Federation: "traffic", Name: "walker", Lookahead: 1, Publish: []string{"PushButton"},
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(walker.SendAt(ctx, "PushButton", nil, 2.5), walker.Resign(ctx)); err != nil {
		log.Fatal(err)
	}

	if err := server.Close(); err != nil { // also writes the rest of the trace
		log.Fatal(err)
	}
	fmt.Println("messages:", federation.Status().Messages)
	// Output:
	// {"v":1,"time":2.5,"from":"walker","event":"interaction","class":"PushButton","values":{}}
	// messages: 1
}
