package timemgmt

// Federate is a member of a [Coordinator], whose queued messages are of type M.
type Federate[M any] struct {
	id    uint32
	name  string
	clock Clock
	queue queue[M]

	selfGranting bool
	// horizon is what the federate may grant itself below; zero for none.
	horizon Time
	// recalled holds from a Recall event until its answer. Meanwhile the
	// federate's true time is unknown, and it is given no new horizon.
	recalled bool

	// end is the latest time that it is granted, whatever it asks for. It is the
	// final time unless the federate stops with the run.
	end   Time
	stops bool

	seat // under turns

	slots [rankings]int // its place in each ranking, counted from 1
}

// Clock returns a view of the federate's clock. Only the coordinator may
// change it.
func (f *Federate[M]) Clock() *Clock { return &f.clock }

// Name returns the name that the federate joined with.
func (f *Federate[M]) Name() string { return f.name }

// Queued returns the number of messages that wait for the federate.
func (f *Federate[M]) Queued() int { return f.queue.len() }

// wakeable reports whether a message sent now could bring f's grant forward.
func (f *Federate[M]) wakeable() bool { return f.clock.service.wakes() && f.clock.constraint == On }

// target returns the time that the pending request would be granted now.
func (f *Federate[M]) target() Time {
	t := min(f.clock.requested, max(f.end, f.clock.now))
	if f.wakeable() {
		return f.queue.earliest(t)
	}
	return t
}

// base returns the bound of a regulating federate, if no new message wakes it.
func (f *Federate[M]) base() Time {
	if f.clock.service == 0 {
		return f.clock.bound
	}
	return f.clock.boundAt(f.target())
}

// need returns the least bound of the others at which f's wait is over.
func (f *Federate[M]) need() Time {
	switch {
	case f.clock.constraint == Pending:
		return f.clock.now
	case f.clock.constraint == On && f.clock.service != 0 && f.clock.service != FlushQueueRequest:
		return f.clock.service.open(f.target())
	}
	return 0
}
