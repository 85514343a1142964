package eventgraph

import "math"

// Priority orders the events of one time: the highest is first.
type Priority float64

// The usual priorities. Any other number will do too.
const (
	Lowest  Priority = -math.MaxFloat64
	Lower   Priority = -20
	Low     Priority = -10
	Default Priority = 0
	High    Priority = 10
	Higher  Priority = 20
	Highest Priority = math.MaxFloat64
)

// Notice describes an event that has been scheduled.
type Notice struct {
	Entity   *Entity // that scheduled it
	Name     string
	Time     float64
	Priority Priority
	Args     []Value // valid until the next event
	Serial   uint64  // its place in the order of scheduling
}

// notice is an entry of the event list. Notices are used again, so a steady run does not allocate.
type notice struct {
	time     float64
	priority Priority
	serial   uint64
	kind     *kind
	args     []Value
	group    *group // nil unless its kind has ever been cancelled
	place    [2]int // in the event list, and in its group
}

func (n *notice) before(other *notice) bool {
	if n.time != other.time {
		return n.time < other.time
	}
	if n.priority != other.priority {
		return n.priority > other.priority
	}
	return n.serial < other.serial
}

func (n *notice) describe() Notice {
	return Notice{n.kind.entity, n.kind.name, n.time, n.priority, n.args, n.serial}
}

// heap is a binary heap from which any notice can be taken. It is not container/heap,
// whose calls through an interface would double the cost of an event.
type heap struct {
	notices []*notice
	slot    uint8 // of a notice's places
}

func (h *heap) push(n *notice) {
	h.notices = append(h.notices, n)
	h.up(len(h.notices)-1, n)
}

func (h *heap) remove(n *notice) {
	i, last := n.place[h.slot&1], h.notices[len(h.notices)-1]
	if h.notices = h.notices[:len(h.notices)-1]; last == n {
		return
	}
	for child := 2*i + 1; child < len(h.notices); child = 2*i + 1 {
		if child+1 < len(h.notices) && h.notices[child+1].before(h.notices[child]) {
			child++
		}
		if !h.notices[child].before(last) {
			break
		}
		h.put(i, h.notices[child])
		i = child
	}
	h.up(i, last)
}

// up puts n at the vacant place i, or as far above it as it belongs.
func (h *heap) up(i int, n *notice) {
	for i > 0 && n.before(h.notices[(i-1)/2]) {
		h.put(i, h.notices[(i-1)/2])
		i = (i - 1) / 2
	}
	h.put(i, n)
}

func (h *heap) put(i int, n *notice) { h.notices[i], n.place[h.slot&1] = n, i }

// schedule puts an event of the kind on the list.
func (k *kind) schedule(time float64, priority Priority, args []Value) {
	s := k.entity.sim
	var n *notice
	if last := len(s.spare) - 1; last >= 0 {
		n, s.spare = s.spare[last], s.spare[:last]
	} else {
		n = new(notice)
	}
	s.scheduled++
	n.time, n.priority, n.serial, n.kind, n.args = time, priority, s.scheduled, k, n.args[:0]
	if len(args) > 0 {
		n.args = append(n.args, args...)
	}
	s.pending.push(n)
	if k.index != nil {
		k.index.add(n)
	}
	for _, f := range k.wired().foreseers {
		f.scheduled(n.describe())
	}
}

// scheduleIn is schedule for a delay.
func (k *kind) scheduleIn(delay float64, priority Priority, args []Value) {
	if delay < 0 {
		k.entity.Failf("it schedules %s with the negative delay %v", k.name, delay)
	}
	if priority != priority {
		k.entity.Failf("it schedules %s with a priority that is not a number", k.name)
	}
	if time := k.entity.sim.now + delay; time <= math.MaxFloat64 { // not if infinite or NaN
		k.schedule(time, priority, args)
	}
}

// take removes a notice from the list. It stays whole until it is released.
func (s *Sim) take(n *notice) {
	s.pending.remove(n)
	if n.group != nil {
		n.kind.index.remove(n)
	}
}

func (s *Sim) release(n *notice) { s.spare = append(s.spare, n) }
