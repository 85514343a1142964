package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// federate is a joined federate. Its methods that take a call are the services.
type federate struct {
	x          *Federation // nil once it has left
	handle     uint32
	name, kind string
	fastPath   bool
	time       *timemgmt.Federate[delivery]

	ready    bool
	awaiting int  // how many must be ready before it is told Started; zero for none
	phases   int  // that it has ended
	inPhase  bool // it waits for the others to end the last of those
	measures map[string]float64

	agenda agenda

	// Declarations, by class handle.
	publications          map[uint32]*publication
	subscriptions         map[uint32]*set // never removed, as views point to them
	publishedInteractions set
	heardInteractions     set
	attributeOrders       map[[2]uint32]omt.Order // defaults changed, by class and attribute
	interactionOrders     map[uint32]omt.Order

	known    map[uint32]*view // by object handle
	leaving  map[string]*view // of deleted objects whose removal it has not had, by name
	reserved map[string]bool
	named    int // objects that the RTI has named for it
	met      set // federates that have been introduced to it

	asynchronous bool
	held         []delivery // receive-order messages that wait for it to advance
	queuedBytes  int        // in held and in its timestamp-order queue
	backlog      int        // bytes on their way to it, as last reported
	congestedBy  *federate  // the receiver that keeps its sends from being quiet
	burdened     *federate  // see Federation.Burdened

	counters
}

func (f *federate) clock() *timemgmt.Clock { return f.time.Clock() }

// tell gives f a callback.
func (f *federate) tell(m wire.Message) {
	f.x.outputs = append(f.x.outputs, Output{f.handle, m})
}

// meet returns g's handle, for a callback to f. A federate on the fast path is
// first told the name, which it then has even after g resigns.
func (f *federate) meet(g *federate) uint32 {
	if f.fastPath && !f.met.has(g.handle) {
		f.met.add(g.handle)
		f.tell(wire.Message{Op: wire.Introduce, Federate: g.handle, Name: g.name})
	}
	return g.handle
}
