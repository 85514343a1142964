package ambassador

import "github.com/tactus-rti/tactus/internal/natsdial"

// IgnoreHorizon makes the federate ask the RTI for every grant.
func (f *Federate[T]) IgnoreHorizon() {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	f.s.noHorizon = true
}

// ConnectTimeout lets a test choose how long a silent listener is waited for.
var ConnectTimeout = &natsdial.Timeout

// Arrive takes a packed message as if the RTI had sent it.
func (f *Federate[T]) Arrive(message string) error {
	f.s.mu.Lock()
	defer f.s.mu.Unlock()
	batch := []byte(message)
	f.s.reader.Reset(batch)
	return f.s.take(batch)
}
