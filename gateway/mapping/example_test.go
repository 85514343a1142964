package mapping_test

import (
	"context"
	"log"
	"os"
	"strings"

	"github.com/tactus-rti/tactus/gateway"
	"github.com/tactus-rti/tactus/gateway/mapping"
	"github.com/tactus-rti/tactus/rti"
)

// A tool that counts minutes, and writes records of its own, joins a federation in seconds.
func Example() {
	server, err := rti.Start(rti.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = server.Close() }()

	m, err := mapping.Load("testdata/truck.yaml")
	if err != nil {
		log.Fatal(err)
	}
	records := strings.NewReader("POS 1 t1 1.5D+02 12 2\nWAIT 5\nPOS 5 t1 900 12 2\n")
	if err := gateway.Converse(context.Background(), records, os.Stdout, gateway.Options{RTI: server.URL(), Dialect: m.Dialect()}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// NOW 5
	// BAD "time 5 is before 6, the time 5 plus the lookahead 1"
}
