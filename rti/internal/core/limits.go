package core

import (
	"unicode/utf8"

	"github.com/tactus-rti/tactus/internal/wire"
)

// The limits on one federation, far above real use. docs/operating.md lists them.
const (
	maxFederates  = 10_000
	maxObjects    = 10_000_000 // with the names that are reserved
	maxRegions    = 10_000_000
	maxSyncPoints = 10_000
)

// CheckName refuses what cannot name a federation or a federate. Bytes that are not UTF-8
// would not survive JSON, so an operator could not name their owner.
func CheckName(name string) error {
	if err := checkLength(name); err != nil || utf8.ValidString(name) {
		return err
	}
	return IllegalName.With("the name %.40q is not UTF-8 text", name)
}

func checkLength(name string) error {
	if len(name) > wire.MaxName {
		return IllegalName.With("the name %.40q... has %d bytes, and the limit is %d", name, len(name), wire.MaxName)
	}
	return nil
}

func checkCall(call *wire.Message) error {
	if size := call.Size(); size > wire.MaxSize {
		return RTIinternalError.With("the call carries %d bytes, and the limit is %d; send less at a time", size, wire.MaxSize)
	}
	return checkLength(call.Name)
}

func (x *Federation) checkRoom(what string, has, limit int) error {
	if has >= limit {
		return RTIinternalError.With("federation %q has %d %s, which is the limit", x.config.Name, has, what)
	}
	return nil
}

func (x *Federation) checkRoomForObject() error {
	return x.checkRoom("objects and reserved names", len(x.objectNamed)+len(x.reservations), maxObjects)
}
