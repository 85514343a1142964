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
	group    *group  // nil unless its kind has ever been cancelled
	place    [2]int  // in the event list, and in its group
	next     *notice // among the spare ones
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
	end := len(h.notices) - 1
	last := h.notices[end]
	if h.notices = h.notices[:end]; last != n {
		h.up(h.down(n.place[h.slot&1], last), last)
	}
}

// down sinks the vacant place i until nothing below it comes before n, and returns it.
func (h *heap) down(i int, n *notice) int {
	notices, slot := h.notices, h.slot&1
	for child := 2*i + 1; child < len(notices); i, child = child, 2*child+1 {
		if child+1 < len(notices) && notices[child+1].before(notices[child]) {
			child++
		}
		moved := notices[child]
		if !moved.before(n) {
			break
		}
		notices[i], moved.place[slot] = moved, i
	}
	return i
}

// up puts n at the vacant place i, or as far above it as it belongs.
func (h *heap) up(i int, n *notice) {
	notices, slot := h.notices, h.slot&1
	for i > 0 {
		above := (i - 1) >> 1
		parent := notices[above]
		if !n.before(parent) {
			break
		}
		notices[i], parent.place[slot], i = parent, i, above
	}
	notices[i], n.place[slot] = n, i
}

// schedule puts an event of the kind on the list.
func (k *kind) schedule(time float64, priority Priority, args []Value) {
	s := k.entity.sim
	n := s.spare
	if n == nil {
		n = new(notice)
	}
	s.spare = n.next
	s.scheduled++
	n.time, n.priority, n.serial, n.kind = time, priority, s.scheduled, k
	n.args = n.args[:0]
	if len(args) > 0 {
		n.args = append(n.args, args...)
	}
	if h := &s.pending; s.vacant {
		i := h.down(0, n)
		h.notices[i], n.place[0], s.vacant = n, i, false
	} else {
		h.push(n)
	}
	if k.index != nil {
		k.index.add(n)
	}
	for _, f := range k.wired().foreseers {
		f.scheduled(n.describe())
	}
}

// scheduleIn is schedule for a delay.
func (k *kind) scheduleIn(delay float64, priority Priority, args []Value) {
	if !(delay >= 0) || priority != priority {
		k.checkEdge(delay, priority)
	}
	if time := k.entity.sim.now + delay; time <= math.MaxFloat64 { // not if infinite or NaN
		k.schedule(time, priority, args)
	}
}

func (k *kind) checkEdge(delay float64, priority Priority) {
	if delay < 0 {
		k.entity.Failf("it schedules %s with the negative delay %v", k.name, delay)
	}
	if priority != priority {
		k.entity.Failf("it schedules %s with a priority that is not a number", k.name)
	}
}

// take removes a notice from the list. It stays whole until it is released.
func (s *Sim) take(n *notice) {
	s.list().remove(n)
	n.leaveGroup()
}

// takeFirst is take for the event that occurs. Most events schedule another, which can have
// its place for the cost of one pass through the heap and not two.
func (s *Sim) takeFirst(n *notice) {
	s.vacant = true
	n.leaveGroup()
}

// list returns the pending events, with no vacant place.
func (s *Sim) list() *heap {
	if s.vacant {
		s.close()
	}
	return &s.pending
}

func (s *Sim) close() {
	s.vacant = false
	s.pending.remove(s.pending.notices[0])
}

func (n *notice) leaveGroup() {
	if n.group != nil {
		n.kind.index.remove(n)
	}
}

func (s *Sim) release(n *notice) { n.next, s.spare = s.spare, n }
