package wire

// The enumerations that travel in Code, numbered as in the Federate Protocol where it has them.

// The APIs that a federate may be written to.
const (
	Ambassador uint32 = iota
	Standard2025
	Standard2010
)

// Resign actions.
const (
	UnconditionallyDivestAttributes uint32 = iota
	DeleteObjects
	CancelPendingOwnershipAcquisitions
	DeleteObjectsThenDivest
	CancelThenDeleteThenDivest
	NoAction
)

// Reasons why a synchronization point is not registered.
const (
	LabelNotUnique uint32 = iota
	SetMemberNotJoined
)

// The standard's transportation types. Those of a model follow them.
const (
	Reliable uint32 = 1 + iota
	BestEffort
)

// Reasons why a save or a restore has failed.
const (
	RTIUnable uint32 = iota
	FederateFailed
	FederateResigned
	RTIDetectedFailure
	SaveTimePassed
	SaveAborted
	RestoreAborted = SaveTimePassed
)

// How far a federate has got with a save.
const (
	NoSave uint32 = iota
	InstructedToSave
	Saving
	WaitingForSave
)

// How far it has got with a restore.
const (
	NoRestore uint32 = iota
	RestorePending
	WaitingForRestoreToBegin
	PreparedToRestore
	Restoring
	WaitingForRestore
)

// Switches. Those from AutoProvide on are the federation's.
const (
	ObjectClassRelevance uint32 = iota
	AttributeRelevance
	AttributeScope
	InteractionRelevance
	ConveyRegions
	ServiceReporting
	ExceptionReporting
	ReportsToFile
	AutoProvide
	DelaySubscriptionEvaluation
	AdvisoriesUseKnownClass
	AllowRelaxedDDM
	NonRegulatedGrant
	Switches
)
