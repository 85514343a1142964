// Package wire holds the messages that pass between a federate and its
// federation, and their msgpack encoding. Handles and times are plain numbers
// here; the two ends give them their types.
package wire

// Message is a call, a reply or a callback. One flat type serves them all, so
// that none needs an allocation; each [Op] says which fields it uses.
type Message struct {
	Op    Op
	Flags Flags

	Federate uint32
	Class    uint32
	Object   uint32
	Code     uint32 // a small enumeration or a count

	Time  uint64 // the bits of a logical time
	Limit uint64 // a second time: a lookahead, bound or horizon

	Name    string
	Text    string
	Tag     []byte
	Handles []uint32
	Values  Values
	Items   []Item
}

// Item is a named piece of data, such as a FOM module.
type Item struct {
	Name string
	Data []byte
}

// Flags are the yes-or-no arguments of a message.
type Flags uint16

// The flags.
const (
	// Quiet marks a call that the ambassador has checked and does not wait for.
	// It gets no reply, or a Refused callback.
	Quiet Flags = 1 << iota
	// Timed says that Time is present.
	Timed
	// SentTimestampOrder and ReceivedTimestampOrder give a message's two orders.
	SentTimestampOrder
	ReceivedTimestampOrder
	// Yes is the one boolean of an op that has one.
	Yes
	// All stands for every attribute, in place of Handles.
	All
	// Turns asks for a federation that takes turns, or says that it is one.
	Turns
	// Regional says that a message comes with regions, though there may be none.
	Regional
	// Passive marks a subscription that makes nothing relevant.
	Passive
	// Proxy marks a call that the management model has asked for.
	Proxy
	// Unaware marks a call from a federate that has not yet been given the news of a save or a restore.
	Unaware
)

// Has reports whether the flag is set.
func (m *Message) Has(flag Flags) bool { return m.Flags&flag != 0 }

// If returns the flag if the condition holds, and no flag otherwise.
func (f Flags) If(condition bool) Flags {
	if condition {
		return f
	}
	return 0
}

// The environment in which the launcher starts a federate.
const (
	EnvRTI         = "TACTUS_RTI"
	EnvFederation  = "TACTUS_FEDERATION"
	EnvFederate    = "TACTUS_FEDERATE"
	EnvUntil       = "TACTUS_UNTIL"
	EnvSeed        = "TACTUS_SEED"
	EnvStep        = "TACTUS_STEP"
	EnvProperties  = "TACTUS_PROPERTIES"
	EnvCredentials = "TACTUS_CREDENTIALS"
	EnvFedPro      = "TACTUS_FEDPRO"
	EnvGateway     = "TACTUS_GATEWAY"
)

// MaxName is the most bytes in the name of a federation, federate, object, event or label.
const MaxName = 1 << 10

// MaxSize is the most that one call may carry in values, tag and modules.
const MaxSize = 64 << 20

// Size returns the bytes that count against [MaxSize].
func (m *Message) Size() int {
	n := len(m.Name) + len(m.Text) + len(m.Tag) + len(m.Values) + 4*len(m.Handles)
	for _, item := range m.Items {
		n += len(item.Name) + len(item.Data)
	}
	return n
}
