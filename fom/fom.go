// Package fom holds the object model files that Tactus ships.
package fom

import (
	_ "embed"
	"sync"

	"github.com/tactus-rti/tactus/omt"
)

//go:embed mim.xml
var mimSource []byte

var mim = sync.OnceValue(func() *omt.Module {
	module, err := omt.Parse("HLAstandardMIM", mimSource)
	if err != nil {
		panic(err) // the file is part of the program, so no input can cause this
	}
	return module
})

// MIM returns the management model: the management classes and the standard
// datatypes of IEEE 1516.1-2025, and those that only 1516.1-2010 has.
func MIM() *omt.Module { return mim() }

// Merge merges the management model and then the modules, as an RTI does when
// it creates a federation. The modules may hold any edition's management model too.
func Merge(modules ...*omt.Module) (*omt.Model, error) {
	return omt.Merge(append([]*omt.Module{MIM()}, modules...)...)
}
