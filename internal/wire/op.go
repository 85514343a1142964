package wire

// Op says what a message is. The numbers are part of the protocol: add new
// ones at the end of their group.
type Op uint8

// AnyTime reports whether a call may be made during a save or a restore: one about those, one
// that only looks something up, or a resignation.
func (op Op) AnyTime() bool {
	return op >= BeginSave && op <= QueryRestore && op != RequestRestore || op >= FederateName && op < GetSwitch || op == FindFederate || op == Resign
}

// Calls about a federation as a whole. The link names the federation.
const (
	CreateFederation  Op = 1 + iota // Code: time kind; Items: modules
	DestroyFederation               //
	ListFederations                 // reply Items: names and time types; Handles: the places of those that take turns
	// Join has Name, Text (the federate type), Tag (its host), Items (modules), Class (its API) and
	// Code (an ambassador's time kind). With Yes it first creates the federation if need be, to last
	// while it has members. With All the federate's requests are cut short at the
	// end of the run. The reply has Federate, Name and Code (the time kind).
	Join
	Resign            // Code: action; Yes: as if it had never joined; Text: it has failed, and why
	Ready             // Code: how many must be ready before Started
	RegisterSyncPoint // Name, Tag, Handles (none for all)
	AchieveSyncPoint  // Name; Yes: successfully; All: it does nothing until all have
	FindFederate      // Name; reply Federate
	EndPhase          //
	Measure           // Name; Limit: the bits of a float
	ListMembers       // reply Items: names and types
	Decline           // the ambassador's clock refuses a call of Perform; Class, Code: as there; Name, Text: the exception
)

// Save and restore calls. The three that answer a callback may echo its Code, so that a
// late answer is not taken for one to the next save.
const (
	RequestSave     Op = 20 + iota // Name; Time if Timed
	BeginSave                      // Code
	CompleteSave                   // Code; Yes: with success, else Text: why not; Tag: the federate's own state
	AbortSave                      //
	QuerySave                      //
	RequestRestore                 // Name
	CompleteRestore                // Code; Yes and Text, likewise
	AbortRestore                   //
	QueryRestore                   //
)

// Declaration calls. All have Class; those on attributes have Handles. A subscription may
// be Passive, and name an update rate in Text. If it is Regional, its regions are in
// Values for attributes (see [Values.AppendRegions]), and in Handles for an interaction.
const (
	PublishAttributes     Op = 30 + iota
	UnpublishAttributes      // or All
	SubscribeAttributes      //
	UnsubscribeAttributes    // or All
	PublishInteraction
	UnpublishInteraction
	SubscribeInteraction
	UnsubscribeInteraction
	PublishDirected     // Class: of objects; Handles: interaction classes
	UnpublishDirected   // likewise, or All
	SubscribeDirected   // likewise; Yes: universally
	UnsubscribeDirected // likewise, or All
)

// Object calls. One that is Timed may give its number in Limit, above the last. The reply
// has that number if the message went in timestamp order.
const (
	ReserveName Op = 45 + iota // Name
	ReleaseName                // Name
	// Register has Class, and Name if any. With Yes a free name needs no reservation, and
	// with Regional it has regions in Values. The reply has Object and Name.
	Register
	Update                               // Object, Values, Tag, Time if Timed
	Send                                 // Class, Values, Tag, Time if Timed; Handles if Regional
	Delete                               // Object, Tag, Time if Timed
	RequestObjectValues                  // Object, Handles, Tag
	RequestClassValues                   // Class, Handles (or Values if Regional), Tag
	ReserveNames                         // Items
	ReleaseNames                         // Items
	SendDirected                         // as Send, and Object
	LocalDelete                          // Object
	ChangeAttributeTransportation        // Object, Handles, Code: the transportation
	ChangeDefaultAttributeTransportation // Class, Handles, Code
	QueryAttributeTransportation         // Object, Handles
	ChangeInteractionTransportation      // Class, Code
	QueryInteractionTransportation       // Federate, Class
)

// Time calls.
const (
	Advance                     Op = 70 + iota // Code: service; Time
	Progress                                   // Time; Yes: by a plain service; Code: how many grants
	Surrender                                  // answers Recall
	EnableRegulation                           // Limit: lookahead
	DisableRegulation                          //
	ModifyLookahead                            // Limit
	EnableConstraint                           //
	DisableConstraint                          //
	EnableAsynchronous                         //
	DisableAsynchronous                        //
	QueryGALT                                  // reply Time if Timed
	QueryLITS                                  // likewise
	QueryTime                                  // likewise
	QueryLookahead                             // likewise
	ChangeAttributeOrder                       // Object, Handles, Code: order
	ChangeDefaultAttributeOrder                // Class, Handles, Code
	ChangeInteractionOrder                     // Class, Code
	SetStopTime                                // Time
	// Schedule has Time, Limit (the bits of the priority) and Object (the owner's key).
	// An event that is heard also has its Name, and its arguments in Tag.
	Schedule
	Cancel  // Object: the key
	Retract // Federate, Limit: the message's sender and number
)

// Ownership calls. All have Object and Handles, and those that can have Tag.
const (
	Divest Op = 170 + iota
	NegotiateDivestiture
	ConfirmDivestiture
	Acquire
	AcquireIfAvailable
	DenyRelease
	DivestIfWanted // reply Handles
	CancelDivestiture
	CancelAcquisition
	QueryOwnership
	IsOwned // reply Yes
)

// Region calls. A region's handle goes in Object, or those of several in Handles.
const (
	CreateRegion       Op = 185 + iota // Handles: dimensions; reply Object
	CommitRegions                      // Handles
	DeleteRegion                       // Object
	AssociateRegions                   // Object: the object; Values: regions by attribute
	UnassociateRegions                 // likewise
	RegionDimensions                   // Object; reply Handles
	GetRange                           // Object, Code: the dimension; reply Time, Limit: its bounds
	SetRange                           // Object, Code, Time, Limit
)

// Support calls. One that finds has Name, and gives a handle or a number in Code. One that
// names has such a Code, and gives Name.
const (
	FederateName Op = 200 + iota
	FindObjectClass
	ObjectClassName
	KnownClass // Object; reply Code
	FindObject
	ObjectName
	FindAttribute       // and Class
	AttributeName       // and Class
	FindUpdateRate      // reply Limit: the bits of a float
	AttributeUpdateRate // Object, Handles; reply likewise
	FindInteractionClass
	InteractionClassName
	FindParameter // and Class
	ParameterName // and Class
	FindOrder
	OrderName
	FindTransportation
	TransportationName
	ObjectClassDimensions      // Code; reply Handles
	InteractionClassDimensions // likewise
	FindDimension
	DimensionName
	DimensionBound        // Code; reply Code
	NormalizeServiceGroup // likewise, as are the next four
	NormalizeFederate
	NormalizeObjectClass
	NormalizeInteractionClass
	NormalizeObject
	GetSwitch       // Code; reply Yes
	SetSwitch       // Code, Yes
	GetResignAction // reply Code
	SetResignAction // Code
)

// Replies, and notices that the ambassador acts on as they arrive.
const (
	Reply        Op = 100 + iota // answers the oldest call that is not Quiet
	Exception                    // likewise; Name: the exception; Text
	Refused                      // a Quiet call failed after all; Name, Text
	Introduce                    // Federate, Name: comes before the first callback that mentions it
	ModelChanged                 // Tag: the model
	// ObjectRights lists in Handles the attributes of Object that the federate
	// may update, of which the first Code go in timestamp order.
	ObjectRights
	// InteractionRights says whether (Yes) the federate may send Class, and in
	// which order (Code).
	InteractionRights
	Congested // Yes: a receiver is at its limit, so sends must not be Quiet
	Recall    // give up the horizon, and answer with Surrender
	// Plan comes before the reply to a join, unless it has nothing to say. Turns: the
	// federation takes turns; Code: its phases; Items: the names of the federate's events
	// that are heard, or All. It comes again with Yes to ask for every event's name.
	Plan
	// Moved answers a call about a federation that another daemon owns, which is Name.
	Moved
	// RegionRights says that the federate has the region Object, with the dimensions in
	// Handles, of which it has set the ranges of All. Without Yes it has it no more.
	RegionRights
	// Rewind comes as a restore takes effect, and is followed by all of the federate's
	// rights. Federate, Name; Tag: its clock; Limit: the number of its last message.
	Rewind
	// Perform asks the ambassador to make a call that changes its clock, as a Proxy for the
	// management model. Class: the op; Code, Time, Limit: those of the call.
	Perform
)

// FirstCallback is the least op that is a callback, of those that a federate is sent.
const FirstCallback = Reflect

// Callbacks.
const (
	// Reflect has Object, Federate, Values, Tag, Time if Timed, the orders, Code (the
	// transportation) and Limit (the sender's number for a message sent in timestamp order).
	// If it is Regional, Handles has for each region its count of dimensions, and for each of
	// those its handle and two bounds.
	Reflect             Op = 115 + iota
	Receive                // Class, and as Reflect
	Remove                 // as Reflect
	Discover               // Object, Class, Name, Federate
	Grant                  // Time; Limit: horizon; Yes: the last of the run
	RegulationEnabled      // Time; Limit: bound
	ConstraintEnabled      // Time
	Provide                // Object, Handles, Tag
	NameReserved           // Name; Yes: succeeded
	SyncPointRegistered    // Name; Yes: succeeded, else Code: reason
	AnnounceSyncPoint      // Name, Tag
	Synchronized           // Name; Handles: those that failed
	Started                //
	FederateLost           // Federate; Text: why
	PhaseEnded             //
	StopTime               // Time; Yes: an operator has stopped the run
	Paused                 // Yes: a pause has taken hold, or else it is over
	Scheduled              // as Schedule, and Federate: the owner
	ReceiveDirected        // as Receive, and Object
	FlushGrant             // Time; Limit: the optimistic time
	Retracted              // Federate, Limit
	Resigned               // Text: why the RTI has resigned the federate
	NamesReserved          // Items; Yes: succeeded

	InitiateSave     // Name; Time if Timed; Code: to echo; All: it is a checkpoint
	Saved            // Name; Yes, or else Code: the reason, and Text
	SaveStatus       // Handles: a federate and its status, for each
	RestoreRequested // Name; Yes: succeeded, or else Text
	RestoreBegun     //
	InitiateRestore  // Name: the label; Text, Federate: who it is to be; Tag: its own state; Code: to echo
	Restored         // as Saved, without Name
	RestoreStatus    // Handles: a federate's handles before and after, and its status, for each

	Registration // Class; Yes: start, or else stop
	Interactions // Class; Yes: turn on, or else off
	Scope        // Object, Handles; Yes: in, or else out
	Updates      // Object, Handles; Yes: turn on, at the rate in Text if any

	AttributeTransportation   // Object, Handles, Code; Yes: it confirms a change, or else reports
	InteractionTransportation // Federate, Class, Code; likewise

	// Those of ownership have Object and Handles, and the first five have Tag.
	AssumptionRequested
	ConfirmationRequested
	Acquired
	Unavailable
	ReleaseRequested
	AcquisitionCancelled
	OwnedBy // Federate
	Unowned
	OwnedByRTI
)
