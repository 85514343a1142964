package wire

// Op says what a message is. The numbers are part of the protocol: add new
// ones at the end of their group.
type Op uint8

// Calls about a federation as a whole. The link names the federation.
const (
	CreateFederation  Op = 1 + iota // Code: time kind; Items: modules
	DestroyFederation               //
	ListFederations                 // reply Items: names and time types; Handles: the places of those that take turns
	// Join has Name, Text (the federate type), Items (modules) and Code (the
	// time kind). With Yes it first creates the federation if need be, to last
	// while it has members. With All the federate's requests are cut short at the
	// end of the run. The reply has Federate and Name.
	Join
	Resign            // Code: action; Yes: as if it had never joined; Text: it has failed, and why
	Ready             // Code: how many must be ready before Started
	RegisterSyncPoint // Name, Tag, Handles (none for all)
	AchieveSyncPoint  // Name; Yes: successfully; All: it does nothing until all have
	FindFederate      // Name; reply Federate
	EndPhase          //
	Measure           // Name; Limit: the bits of a float
)

// Declaration calls. All have Class; those on attributes have Handles.
const (
	PublishAttributes     Op = 30 + iota
	UnpublishAttributes      // or All
	SubscribeAttributes      //
	UnsubscribeAttributes    // or All
	PublishInteraction
	UnpublishInteraction
	SubscribeInteraction
	UnsubscribeInteraction
)

// Object calls.
const (
	ReserveName         Op = 45 + iota // Name
	ReleaseName                        // Name
	Register                           // Class, Name if any; Yes: a free name needs no reservation; reply Object, Name
	Update                             // Object, Values, Tag, Time if Timed
	Send                               // Class, Values, Tag, Time if Timed
	Delete                             // Object, Tag, Time if Timed
	RequestObjectValues                // Object, Handles, Tag
	RequestClassValues                 // Class, Handles, Tag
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
	Cancel // Object: the key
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
)

// FirstCallback is the least op that is a callback.
const FirstCallback = Reflect

// Callbacks.
const (
	Reflect             Op = 115 + iota // Object, Federate, Values, Tag, Time if Timed, the orders
	Receive                             // Class, and as Reflect
	Remove                              // as Reflect
	Discover                            // Object, Class, Name, Federate
	Grant                               // Time; Limit: horizon; Yes: the last of the run
	RegulationEnabled                   // Time; Limit: bound
	ConstraintEnabled                   // Time
	Provide                             // Object, Handles, Tag
	NameReserved                        // Name; Yes: succeeded
	SyncPointRegistered                 // Name; Yes: succeeded, else Code: reason
	AnnounceSyncPoint                   // Name, Tag
	Synchronized                        // Name; Handles: those that failed
	Started                             //
	FederateLost                        // Federate; Text: why
	PhaseEnded                          //
	StopTime                            // Time; Yes: an operator has stopped the run
	Paused                              // Yes: a pause has taken hold, or else it is over
	Scheduled                           // as Schedule, and Federate: the owner
)

// Reasons why a synchronization point is not registered, numbered as in the
// Federate Protocol.
const (
	LabelNotUnique uint32 = iota
	SetMemberNotJoined
)
