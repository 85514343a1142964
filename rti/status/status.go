// Package status holds the report that an RTI gives on its federations. Its
// JSON is that of /api/federations and of rtid status --json.
//
// Times are JSON numbers kept as text, so that 64-bit integers stay exact.
package status

import "encoding/json"

// Report is the state of a whole RTI.
type Report struct {
	Federations []Federation `json:"federations"`       // by name
	Daemons     []Daemon     `json:"daemons,omitempty"` // of a cluster, by ID
}

// Daemon is one of a cluster's.
type Daemon struct {
	ID   string `json:"id"`             // new at each start
	HTTP string `json:"http,omitempty"` // where it listens, as it sees that itself
	// Error says why its federations are missing from the report, if they are.
	Error string `json:"error,omitempty"`
}

// Federation is the state of one federation execution.
type Federation struct {
	Name      string     `json:"name"`
	Daemon    string     `json:"daemon,omitempty"` // the ID of its owner, in a cluster
	TimeType  string     `json:"time_type"`
	Federates []Federate `json:"federates"` // those joined now, by name

	State    string      `json:"state"`               // [Running], [Pausing], [Paused] or [Stopping]
	PausedAt json.Number `json:"paused_at,omitempty"` // the time of a pause, once that is known
	Until    json.Number `json:"until,omitempty"`     // the end of the run, if it has one
	Turns    bool        `json:"turns,omitempty"`     // it is one shared event queue

	// Pace is the logical time that passes in a second, if the federation follows the
	// wall clock. BehindSeconds is then how late its last grant came.
	Pace          float64 `json:"pace,omitempty"`
	BehindSeconds float64 `json:"behind_seconds,omitempty"`

	// Of the federates that a common start expects: those that have left, and
	// those that have not yet joined.
	Departed []Federate `json:"departed,omitempty"`
	Missing  []string   `json:"missing,omitempty"`

	// What has been asked and not yet answered. Each list has up to [MaxPending].
	SyncPoints []SyncPoint `json:"sync_points,omitempty"`
	Save       *Save       `json:"save,omitempty"`
	Transfers  []Transfer  `json:"transfers,omitempty"`

	Objects    int    `json:"objects"`
	Messages   uint64 `json:"messages"`   // updates, interactions and deletions sent
	Bytes      uint64 `json:"bytes"`      // in their values and tags
	Deliveries uint64 `json:"deliveries"` // of those messages, one for each receiver
	Grants     uint64 `json:"grants"`

	// Explanation says who holds the others up, and why. It is empty when
	// nobody waits.
	Explanation string `json:"explanation,omitempty"`
	// Holder names the federate at work that keeps others from their grants, if one does.
	Holder string `json:"holder,omitempty"`
	// StuckSeconds is for how long that has stayed the same, pauses aside.
	StuckSeconds float64 `json:"stuck_seconds,omitempty"`
}

// SyncPoint is a synchronization point that not all have achieved.
type SyncPoint struct {
	Label      string   `json:"label"`
	WaitingFor []string `json:"waiting_for"`
}

// Save is a save or a restore that is under way, or else a timed save that is to come.
type Save struct {
	Label      string      `json:"label"`
	State      string      `json:"state"` // [Planned], [Saving], [Storing], [Loading] or [Restoring]
	Time       json.Number `json:"time,omitempty"`
	WaitingFor []string    `json:"waiting_for"`
}

// Transfer is an attribute whose ownership is being negotiated. If it is wanted, it is the
// owner that has yet to answer.
type Transfer struct {
	Object    string   `json:"object"`
	Attribute string   `json:"attribute"`
	Owner     string   `json:"owner"`
	Divesting bool     `json:"divesting"`
	WantedBy  []string `json:"wanted_by,omitempty"` // in order of asking
}

// Federate is the state of one federate.
type Federate struct {
	Name        string      `json:"name"`
	Type        string      `json:"type,omitempty"`
	State       string      `json:"state"` // one of the constants below
	Time        json.Number `json:"time"`
	Lookahead   json.Number `json:"lookahead,omitempty"` // only while regulating
	Regulating  bool        `json:"regulating"`
	Constrained bool        `json:"constrained"`

	// Request names the pending time service, if any.
	Request       string      `json:"request,omitempty"`
	RequestedTime json.Number `json:"requested_time,omitempty"`
	// WaitingFor names those that it waits for, up to [MaxWaitingFor].
	WaitingFor []string `json:"waiting_for"`

	Queued         int     `json:"queued"`       // messages that are not yet due
	QueuedBytes    int     `json:"queued_bytes"` // those, and what it has not yet read
	Sent           uint64  `json:"sent"`
	Received       uint64  `json:"received"`
	Grants         uint64  `json:"grants"`
	BlockedSeconds float64 `json:"blocked_seconds"` // of wall-clock time spent waiting for grants
	// BlockedShare is that wait as a share of its run, from 0 to 1. Pauses and the common start are left out.
	BlockedShare float64 `json:"blocked_share,omitempty"`

	// A Silent federate answers no probe, as in a debugger, or holds time back and makes no
	// call. A Disconnected one is resigned when the grace period is over.
	Silent        bool    `json:"silent,omitempty"`
	SilentSeconds float64 `json:"silent_seconds,omitempty"`
	Disconnected  bool    `json:"disconnected,omitempty"`

	Reason string `json:"reason,omitempty"` // why it was lost

	Measures map[string]float64 `json:"measures,omitempty"` // the results that it has reported
}

// MaxWaitingFor keeps the size of a report linear in the number of federates.
const MaxWaitingFor = 64

// MaxPending is the most synchronization points, and transfers, that a report lists.
const MaxPending = 1000

// The states of a [Save]. A federate that takes part in one is Saving or Restoring.
const (
	Planned   = "planned"
	Saving    = "saving"
	Storing   = "storing"
	Loading   = "loading"
	Restoring = "restoring"
)

// The states of a federation.
const (
	Running  = "running"
	Pausing  = "pausing" // some federate has yet to reach the pause
	Paused   = "paused"
	Stopping = "stopping" // its federates have been asked to end
)

// The states of a federate.
const (
	Starting      = "starting"      // waits for the common start
	Working       = "working"       // waits for nothing from the RTI
	Advancing     = "advancing"     // waits for a grant, or for a time mode
	Synchronizing = "synchronizing" // waits for others at a synchronization point
	Resigned      = "resigned"
	Lost          = "lost" // has failed, or was resigned by the RTI
)
