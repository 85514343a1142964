package fedprofront

import "time"

// A client that has had connectionLost still tries to resume, and its calls wait meanwhile. Only
// a refusal ends that soon, so a front that closes goes on listening for a moment.

// Close ends every session, and tells each federate why.
func (f *Front) Close(why string) {
	f.mu.Lock()
	f.closed = true
	f.mu.Unlock()
	for _, s := range f.all() {
		s.mu.Lock()
		s.evict(why)
		s.mu.Unlock()
	}
	f.hurry(false)
	f.awaitResumes()
	f.hurry(true)
	f.running.Wait()
}

// hurry leaves the connections little time, and may stop taking new ones.
func (f *Front) hurry(deaf bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for socket := range f.sockets {
		_ = socket.SetDeadline(time.Now().Add(lastWords / 4)) // it may have closed meanwhile
	}
	if f.deaf = deaf; deaf {
		for _, l := range f.listeners {
			_ = l.Close() // there is nothing to do about it
		}
	}
}

func (f *Front) awaitResumes() {
	for limit := time.After(lastWords); f.expecting(); {
		select {
		case <-f.refused:
		case <-limit:
			return
		}
	}
}

func (f *Front) expect(session uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.evicted[session] = time.Now()
}

func (f *Front) expecting() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return len(f.evicted) > 0
}

func (f *Front) turnedAway(session uint64) {
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.evicted, session)
	select {
	case f.refused <- struct{}{}:
	default:
	}
}
