// Package federate is all of the C library that needs no cgo: federates behind
// handles, each on a [gateway.Session].
package federate

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
)

// Table holds the open federates. It is safe for concurrent use, and the zero
// Table is empty.
type Table struct {
	mu      sync.Mutex
	slots   map[int]*slot
	last    int         // handles are never used again, so a stale one stays stale
	failure fault.Error // the last that had no federate
}

type slot struct {
	inUse     sync.Mutex
	federate  *Federate // under inUse; nil once closed
	interrupt context.CancelFunc
	failure   fault.Error // under Table.mu, so that it can be read during a call
}

// Open returns the handle of a new federate, which has not joined.
func (t *Table) Open() (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.last == math.MaxInt32 {
		return 0, fault.New(fault.BadHandle, "every handle has been used")
	}
	if t.slots == nil {
		t.slots = map[int]*slot{}
	}
	ctx, cancel := context.WithCancel(context.Background())
	t.last++
	t.slots[t.last] = &slot{federate: &Federate{ctx: ctx}, interrupt: cancel}
	return t.last, nil
}

// Call gives do the federate for itself, and keeps any failure for [Table.Failure].
func (t *Table) Call(handle int, do func(*Federate) error) fault.Code {
	return t.Record(handle, t.use(handle, func(s *slot) error { return do(s.federate) }))
}

// Close resigns the federate if it has joined, and frees the handle even if that fails.
func (t *Table) Close(handle int) fault.Code {
	return t.Record(handle, t.use(handle, func(s *slot) error {
		t.mu.Lock()
		delete(t.slots, handle)
		t.mu.Unlock()
		f := s.federate
		s.federate = nil
		s.interrupt()
		return f.leave()
	}))
}

func (t *Table) use(handle int, do func(*slot) error) error {
	t.mu.Lock()
	s := t.slots[handle]
	t.mu.Unlock()
	if s != nil {
		if !s.inUse.TryLock() {
			return fault.New(fault.Busy, "another thread is in a call on federate %d", handle)
		}
		defer s.inUse.Unlock()
	}
	if s == nil || s.federate == nil {
		return fault.New(fault.BadHandle, "%d is not an open federate; get one from tactus_open", handle)
	}
	return Guard(func() error { return do(s) })
}

// Record keeps err, unless it is nil, as the handle's last failure, and returns its code.
func (t *Table) Record(handle int, err error) fault.Code {
	if err == nil {
		return fault.OK
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	failure := t.failureOf(handle)
	*failure = fault.Of(err)
	return failure.Code
}

// Failure returns the federate's last failure. For a handle that is not open, it
// returns the last failure of a call on any such handle.
func (t *Table) Failure(handle int) fault.Error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return *t.failureOf(handle)
}

func (t *Table) failureOf(handle int) *fault.Error {
	if s := t.slots[handle]; s != nil {
		return &s.failure
	}
	return &t.failure
}

// ResignAll is for the end of the program. It interrupts every wait, and resigns
// every federate.
func (t *Table) ResignAll() {
	t.mu.Lock()
	slots := slices.Collect(maps.Values(t.slots))
	t.mu.Unlock()
	var group sync.WaitGroup
	for _, s := range slots {
		group.Go(func() { // so that one that is stuck holds up no other
			s.interrupt()
			s.inUse.Lock()
			defer s.inUse.Unlock()
			if s.federate != nil {
				_ = Guard(s.federate.leave) // there is nobody left to tell
			}
		})
	}
	group.Wait()
}

// Guard returns do's error, or its panic as one: a panic would end the caller's program.
func Guard(do func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case error:
			err = cause
		default:
			err = fmt.Errorf("%v", cause)
		}
	}()
	return do()
}
