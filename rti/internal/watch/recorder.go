// Package watch keeps what the console shows of a federation's data.
//
// A [Recorder] is on the path of every message, so it only copies bytes into bounded buffers.
// A [View] copies out the few that a request needs, and decodes them with no lock held.
package watch

import (
	"crypto/rand"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/core"
	"github.com/tactus-rti/tactus/timemgmt"
)

// The bounds of a recorder's memory, beside its index of the objects.
const (
	maxValue        = 4 << 10 // bytes of one attribute, or of all an interaction's parameters
	maxValues       = 128 << 20
	valueOverhead   = 40
	maxInteractions = 4096
	maxUpdates      = 8192
	maxUpdate       = 1 << 10
	maxFlows        = 50_000
	maxLeft         = 200_000 // objects kept after their federates
)

// Recorder is a [core.Watcher]. It is safe for concurrent use.
type Recorder struct {
	id    string
	began time.Time

	mu       sync.Mutex
	byHandle map[uint32]*object
	// objects is oldest first, and has some that are gone. Its elements are never
	// overwritten, so a view can search it without the lock.
	objects      []*object
	valueBytes   int
	leaving      bool
	left         int
	interactions ring
	updates      ring // gives a new series its past
	series       []*series
	flowAt       map[flowKey]int
	flows        []flow
}

type object struct {
	handle, class uint32
	name          string
	gone          atomic.Bool
	left          atomic.Bool // it went with its federate, and is kept for after the end

	from    string // the last to update it, or else its registrar
	time    timemgmt.Time
	updated bool
	values  []value
}

// value is an attribute's last. Its data is short of its size if it was not kept.
type value struct {
	handle uint32
	size   int
	data   []byte
}

// NewRecorder returns a recorder that has seen nothing.
func NewRecorder() *Recorder {
	return &Recorder{id: rand.Text()[:8], began: time.Now(), byHandle: map[uint32]*object{}, flowAt: map[flowKey]int{}}
}

// Registered notes a new object.
func (r *Recorder) Registered(handle, class uint32, name, registrar string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	o := &object{handle: handle, class: class, name: name, from: registrar}
	r.byHandle[handle], r.objects = o, append(r.objects, o)
}

// Leaving says whether the deletions that follow are those of a federate's departure. Such
// objects are kept for a view of the end, which would otherwise be empty.
func (r *Recorder) Leaving(leaving bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.leaving = leaving
}

// Sent notes a message.
func (r *Recorder) Sent(s core.Sighting) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.count(s.Kind, core.Party{})
	switch s.Op {
	case wire.Reflect:
		r.update(&s)
	case wire.Remove:
		r.remove(s.Object)
	default:
		r.interactions.add(&s, maxInteractions, maxValue)
	}
}

// Delivered notes that a message has reached one of its receivers.
func (r *Recorder) Delivered(kind core.Kind, to core.Party) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.count(kind, to)
}

func (r *Recorder) update(s *core.Sighting) {
	r.updates.add(s, maxUpdates, maxUpdate)
	for _, series := range r.series {
		series.add(s)
	}
	o := r.byHandle[s.Object]
	if o == nil {
		return
	}
	o.from, o.time, o.updated = s.From.Name, s.Time, true
	for handle, data := range wire.Values(s.Values).All {
		i, found := slices.BinarySearchFunc(o.values, handle, func(v value, h uint32) int { return int(v.handle) - int(h) })
		if !found {
			if r.valueBytes > maxValues {
				continue
			}
			o.values = slices.Insert(o.values, i, value{handle: handle})
			r.valueBytes += valueOverhead
		}
		v := &o.values[i]
		room := cap(v.data)
		if v.size, v.data = len(data), v.data[:0]; len(data) <= maxValue && (len(data) <= room || r.valueBytes <= maxValues) {
			v.data = append(v.data, data...)
			r.valueBytes += cap(v.data) - room
		}
	}
}

func (r *Recorder) remove(handle uint32) {
	o := r.byHandle[handle]
	if o == nil {
		return
	} else if r.leaving && r.left < maxLeft {
		r.left++
		o.left.Store(true)
		return
	}
	for _, v := range o.values {
		r.valueBytes -= valueOverhead + cap(v.data)
	}
	o.values = nil
	o.gone.Store(true)
	if delete(r.byHandle, handle); len(r.objects) > 2*len(r.byHandle)+64 {
		r.objects = slices.DeleteFunc(slices.Clone(r.objects), func(o *object) bool { return o.gone.Load() })
	}
}

// ring holds the last few messages, and uses each slot's bytes again.
type ring struct {
	slots []slot
	added uint64
}

type slot struct {
	core.Sighting
	size int // of its values, which are left out if they are too large
}

func (r *ring) add(s *core.Sighting, slots, largest int) {
	if len(r.slots) < slots {
		r.slots = append(r.slots, slot{})
	}
	r.added++
	to := r.at(r.added)
	data := to.Values[:0]
	if len(s.Values) <= largest {
		data = append(data, s.Values...)
	}
	to.Sighting, to.size = *s, len(s.Values)
	to.Values = data
}

// at takes the number of a message, from oldest to added.
func (r *ring) at(number uint64) *slot { return &r.slots[(number-1)%uint64(len(r.slots))] }

func (r *ring) oldest() uint64 { return r.added - uint64(len(r.slots)) + 1 }
