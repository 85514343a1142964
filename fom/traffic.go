package fom

import (
	_ "embed"
	"sync"

	"github.com/tactus-rti/tactus/omt"
)

//go:embed traffic.xml
var trafficSource []byte

var traffic = sync.OnceValue(func() *omt.Module {
	module, err := omt.Parse("traffic.xml", trafficSource)
	if err != nil {
		panic(err) // as for the management model
	}
	return module
})

// Traffic returns the object model of the traffic-light example: the objects
// Signal and Car, and the interactions Detector and PushButton.
func Traffic() *omt.Module { return traffic() }
