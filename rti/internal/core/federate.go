package core

import (
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/timemgmt"
)

// rtiHandle stands for the RTI, where that owns or sends something of the management model.
const rtiHandle = 0

// presence is the part of a federate that belongs to its connection, and so outlasts a restore.
type presence struct {
	// port is how the host knows it. It is the handle that it joined with, whatever handle a
	// restore has given it since.
	port      uint32
	fastPath  bool
	stops     bool
	evolved   bool
	host      string
	modules   []*omt.Module
	backlog   int  // bytes on their way to it, as last reported
	overruled bool // the management model has changed its rights
}

// federate is a joined federate. Its methods that take a call are the services.
type federate struct {
	presence
	x          *Federation // nil once it has left
	handle     uint32
	name, kind string
	time       *timemgmt.Federate[delivery]

	switches        switches
	automaticResign uint32

	ready    bool
	awaiting int  // how many must be ready before it is told Started; zero for none
	phases   int  // that it has ended
	inPhase  bool // it waits for the others to end the last of those
	measures map[string]float64

	agenda agenda

	// Declarations, by class handle.
	publications          map[uint32]*publication
	subscriptions         map[uint32]*subscription // never removed, as views point to them
	publishedInteractions set
	heard                 map[uint32]interests
	heardInteractions     set // the keys of heard
	directed              directed

	// Defaults changed, by class, or by class and attribute.
	attributeOrders            map[[2]uint32]omt.Order
	interactionOrders          map[uint32]omt.Order
	attributeTransportations   map[[2]uint32]uint16
	interactionTransportations map[uint32]uint16

	relevantClasses, relevantInteractions set // as last advised

	known    map[uint32]*view // by object handle
	leaving  map[string]*view // of deleted objects whose removal it has not had, by name
	reserved map[string]bool
	named    int // objects that the RTI has named for it
	met      set // federates that have been introduced to it
	regions  map[uint32]*region
	outbox   outbox

	asynchronous bool
	held         []delivery // receive-order messages that wait for it to advance
	shelf        []delivery
	queuedBytes  int       // in those, in its timestamp-order queue, and deferred
	congestedBy  *federate // the receiver that keeps its sends from being quiet
	burdened     *federate // see Federation.Burdened

	part part // in a save or a restore
	counters
	managed
}

// admitFederate adds a federate that has declared nothing.
func (x *Federation) admitFederate(p presence, handle uint32, name, kind string) *federate {
	f := &federate{
		presence: p, x: x, handle: handle, name: name, kind: kind, time: x.time.Join(p.port, name),
		publications: map[uint32]*publication{}, subscriptions: map[uint32]*subscription{}, heard: map[uint32]interests{},
		directed:        directed{map[[2]uint32]bool{}, map[[2]uint32]bool{}},
		attributeOrders: map[[2]uint32]omt.Order{}, attributeTransportations: map[[2]uint32]uint16{},
		known: map[uint32]*view{}, leaving: map[string]*view{}, reserved: map[string]bool{}, regions: map[uint32]*region{},
	}
	x.federates = append(x.federates, f)
	x.shared.members++
	x.byPort.put(f.port, f)
	x.byHandle[f.handle], x.byName[f.name] = f, f
	if f.fastPath {
		f.time.AllowHorizon()
	}
	return f
}

func (f *federate) clock() *timemgmt.Clock { return f.time.Clock() }

// tell gives f a callback, or a notice.
func (f *federate) tell(m wire.Message) {
	*f.draft() = m
	f.post()
}

// draft returns an empty callback for f, already among the outputs, since to copy one is most
// of its cost. Nothing else may be told to anyone until it is posted.
func (f *federate) draft() *wire.Message {
	x := f.x
	x.outputs = append(x.outputs, Output{})
	out := &x.outputs[len(x.outputs)-1]
	out.To = f.port
	return &out.Message
}

// post gives f the callback that has been drafted.
func (f *federate) post() {
	x, last := f.x, len(f.x.outputs)-1
	if m := &x.outputs[last].Message; f.part.step != 0 && f.deferCallback(m) {
		x.outputs = x.outputs[:last]
	} else if f.switches.has(wire.ServiceReporting) {
		x.reportService(f, f.switches, m, nil, nil)
	}
}

// meet returns g's handle, for a callback to f. A federate on the fast path is
// first told the name, which it then has even after g resigns.
func (f *federate) meet(g *federate) uint32 {
	if f.part.step != 0 && g.x == nil {
		f.x.strangers[g.handle] = g // for the callback that is about to be deferred
	}
	if f.fastPath && !f.met.has(g.handle) {
		f.met.add(g.handle)
		f.tell(wire.Message{Op: wire.Introduce, Federate: g.handle, Name: g.name})
	}
	return g.handle
}
