package gateway_test

import (
	"context"
	"errors"
	"log"
	"os"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/rti"
)

// Any pair of streams can carry the line protocol.
func ExampleConverse() {
	server, err := rti.Start(rti.Options{})
	if err != nil {
		log.Fatal(err)
	}
	requests := strings.NewReader(`
		{"op":"join","federation":"f","name":"a","lookahead":1}
		{"op":"advance","time":5}
		{"op":"advance","time":4}`)
	err = gateway.Converse(context.Background(), requests, os.Stdout, gateway.Options{RTI: server.URL()})
	if err := errors.Join(err, server.Close()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"ok":true,"time":0}
	// {"ok":true,"time":5}
	// {"ok":false,"error":"LogicalTimeAlreadyPassed","message":"time 4 is before the federate's time 5"}
}
