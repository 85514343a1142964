package savefile

import (
	"github.com/tactus-rti/tactus/rti/internal/space"
	"github.com/tactus-rti/tactus/timemgmt"
)

// The names of these fields are the format. One may be added if its zero value suits older
// saves. Any other change needs a new version, and a migration from this one.

// Save is the whole state of a federation. Its handles are those of its own Model.
type Save struct {
	Federation, Label string
	TimeType          string
	Model             []byte // as omt packs it

	LastFederate, LastObject, LastRegion uint32

	Switches      uint16
	StopTime      timemgmt.Time // as a federate has set it, or the final time
	Start         Start
	Totals        Counters
	Planned, Last *Plan
	Management    uint32 // the HLAfederation object, if anyone has subscribed

	Clocks     timemgmt.State[Delivery]
	Federates  []Federate // in joining order
	Strangers  []Stranger
	Regions    []Region
	Objects    []Object
	Messages   []Message
	SyncPoints []SyncPoint

	Trace *Trace
	Note  []byte // of the program that has asked for checkpoints
}

// Time returns that of the furthest constrained federate.
func (s *Save) Time() (t timemgmt.Time) {
	for _, f := range s.Clocks.Federates {
		if f.Clock.Constraint == timemgmt.On {
			t = max(t, f.Clock.Now)
		}
	}
	return t
}

// Start is the common start.
type Start struct {
	Ready, Phase int
	Unready      []string
	Departed     []byte // their last status, as JSON by name
}

// Counters are the figures of a federate or of the federation.
type Counters struct{ Sent, Bytes, Received, Grants uint64 }

// Plan is a save that has been asked for, or made.
type Plan struct {
	Label string
	Time  *timemgmt.Time
}

// Stranger is a federate that has left, and that something still refers to.
type Stranger struct {
	Handle uint32
	Name   string
}

// Federate is a joined federate.
type Federate struct {
	Handle     uint32
	Name, Type string
	State      []byte // its own

	Ready, InPhase, Asynchronous bool
	Awaiting, Phases, Named      int
	Switches                     uint16
	AutomaticResign              uint32

	Publications                          []Publication
	Interests, Heard                      []Interest
	Sendable                              []uint32
	Directed, DirectedInterests           []Setting // Value is 1 for a universal one
	AttributeOrders, InteractionOrders    []Setting
	AttributeTransportations              []Setting
	InteractionTransportations            []Setting
	RelevantClasses, RelevantInteractions []uint32

	Views    []View
	Reserved []string
	Met      []uint32

	Held, Shelf []Delivery
	Deferred    []byte // callbacks that it is owed, as the link packs them
	LastNumber  uint64
	Records     []Record

	Counters           Counters
	Tallies            []Tally
	Measures           []Measure
	Avatar             uint32 // its HLAfederate object
	Period             int64  // of that object's updates, in nanoseconds
	Granted, Advancing int64  // how long it has been in each state, likewise
	Reports            uint32
}

// Publication is at one object class.
type Publication struct {
	Class          uint32
	Attributes     []uint32
	NamedPrivilege bool
}

// Interest is a subscription to an attribute or an interaction class, in one region.
type Interest struct {
	Class, Attribute, Region uint32
	Passive                  bool
	Rate                     string
}

// Setting is a value for a class, or for a pair of a class and something else.
type Setting struct{ Class, Member, Value uint32 }

// View is a federate's knowledge of an object.
type View struct {
	Object, Class, Heir                     uint32
	Discovered, Leaving, Updated, Reflected bool
	Removal                                 int // a message, counted from 1
	InScope, Offered                        []uint32
}

// Delivery is a message that waits for a federate.
type Delivery struct {
	Message int // counted from 1
	Object  uint32
}

// Record is a message that may yet be retracted.
type Record struct {
	Number    uint64
	Time      timemgmt.Time
	Retracted bool
	Reached   []uint32
	Grave     *Grave
}

// Grave is an object as it was before a deletion that may be retracted.
type Grave struct {
	Object     uint32
	Knowers    []Setting // Member is the federate
	Attributes []Attribute
	Regions    []Setting // Member is the attribute, and Value the region
}

// Tally is one of the management model's counts.
type Tally struct{ Kind, Transportation, Class, Count uint32 }

// Measure is a result that a federate has reported.
type Measure struct {
	Name  string
	Value float64
}

// Region is a region, as set and as committed.
type Region struct {
	Handle, Owner uint32
	Draft, Box    space.Box
	Committed     bool
}

// Object is an object instance.
type Object struct {
	Handle, Class, Registrar uint32
	Name                     string
	Deleted                  bool
	Attributes               []Attribute
	Regions                  []Setting // as in a Grave
	Transfers                []Transfer
	Orphans                  []uint32
	OrphanTag                []byte
}

// Attribute is an instance attribute that has an owner.
type Attribute struct {
	Handle, Owner, Order, Transportation uint32
	Relevant                             bool
	Rate                                 string
}

// Transfer is what is pending on an attribute.
type Transfer struct {
	Attribute uint32
	Divesting bool
	Tag       []byte
	Claims    []Claim
}

// Claim is a request to acquire.
type Claim struct {
	Federate  uint32
	Insistent bool
	Tag       []byte
}

// Message is an update, interaction, removal or scheduled event. Op and Flags are the link's.
type Message struct {
	Op, Flags, Transportation uint32
	Class, Object, Sender     uint32
	Time                      timemgmt.Time
	Number                    uint64
	Retractable               bool
	Values, Tag               []byte
	Regions                   []uint32
	Event                     *Event
}

// Event is the rest of a scheduled event.
type Event struct {
	Key      uint32
	Priority uint64
	Name     string
	Heard    bool
}

// SyncPoint is a synchronization point that has been announced.
type SyncPoint struct {
	Label                     string
	Tag                       []byte
	Everyone                  bool
	Members, Achieved, Failed []uint32
}

// Trace is how far the federation's trace had got.
type Trace struct {
	Written int64  // bytes
	Sum     uint32 // their CRC-32
	Pending []Line // in order
	Absent  bool   // the run wrote none
}

// Line is one that the trace has yet to write.
type Line struct {
	Time, Rank       uint64
	Sender           string
	Federate, Number uint32 // by which it may be retracted
	Text             []byte
}
