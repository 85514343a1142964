// Package fedprofront serves the host's federations over the HLA 4 Federate Protocol. It keeps
// the sessions; package fedpro translates their calls, and the core decides them.
//
// Locks are taken in this order: a federation's, a session's, the front's.
package fedprofront

import (
	"crypto/rand"
	"encoding/binary"
	"log/slog"
	"maps"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// Config says what a front serves, and to whom.
type Config struct {
	// Lobby is that of package lobby, and Relay that of package natsfront.
	Lobby func(user *access.User, federation string, call *wire.Message, out host.Outlet) (*host.Member, *wire.Message)
	Relay func(daemon string, user *access.User, federation string, out host.Outlet) (host.Federate, error)

	Policy  *access.Policy
	Modules string        // the folder of the modules that are given by name; empty for none
	Grace   time.Duration // for which a session can be resumed
	Log     *slog.Logger
	Wake    func() // is called when a session opens, after which Tick is due again
}

// maxSessions limits what clients can make the daemon hold. It is the limit on connections too.
const maxSessions = 50_000

// Front is the daemon's end of every session.
type Front struct {
	Config
	running sync.WaitGroup

	mu        sync.Mutex
	listeners []net.Listener
	sockets   map[net.Conn]bool
	sessions  map[uint64]*session
	evicted   map[uint64]time.Time // when, until their clients have been refused a resume
	closed    bool                 // to new sessions
	deaf      bool                 // and to connections
	refused   chan struct{}
}

// New returns a front that listens nowhere yet.
func New(config Config) *Front {
	return &Front{Config: config, sockets: map[net.Conn]bool{}, sessions: map[uint64]*session{},
		evicted: map[uint64]time.Time{}, refused: make(chan struct{}, 1)}
}

// add gives a session an id, which is all that shows who may resume it.
func (f *Front) add(s *session) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed || len(f.sessions) >= maxSessions {
		return false
	}
	for s.id == 0 || f.sessions[s.id] != nil {
		var random [8]byte
		_, _ = rand.Read(random[:]) // it cannot fail
		s.id = binary.BigEndian.Uint64(random[:])
	}
	f.sessions[s.id] = s
	f.Wake()
	return true
}

func (f *Front) find(id uint64) *session {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.sessions[id]
}

func (f *Front) remove(s *session) {
	f.mu.Lock()
	defer f.mu.Unlock()
	delete(f.sessions, s.id)
}

func (f *Front) all() []*session {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Collect(maps.Values(f.sessions))
}

// Tick ends the sessions whose time is up. It returns how many sessions there were.
func (f *Front) Tick(now time.Time) int {
	all := f.all()
	for _, s := range all {
		s.tick(now)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	maps.DeleteFunc(f.evicted, func(_ uint64, at time.Time) bool { return now.Sub(at) > lastWords })
	return len(all)
}
