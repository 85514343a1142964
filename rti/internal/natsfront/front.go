// Package natsfront serves the host's federations to ambassadors, over NATS.
package natsfront

import (
	"crypto/rand"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// Front is the daemon's end of every link.
type Front struct {
	nc    *nats.Conn
	host  *host.Host
	grace time.Duration
	id    string

	mu       sync.Mutex
	sessions map[string]*session // by link
	closed   bool
	slow     sync.WaitGroup // calls that run beside the subscription
}

// Start serves on nc. A federate that has been disconnected for grace is lost.
func Start(nc *nats.Conn, h *host.Host, grace time.Duration) (*Front, error) {
	f := &Front{nc: nc, host: h, grace: grace, id: rand.Text()[:8], sessions: map[string]*session{}}
	frames, err := nc.Subscribe(link.UpSubject(f.id, "*"), f.receive)
	if err != nil {
		return nil, err
	}
	// Each link's window bounds what can be pending.
	if err := frames.SetPendingLimits(-1, -1); err != nil {
		return nil, err
	}
	if _, err := nc.Subscribe(link.OpenSubject, f.open); err != nil {
		return nil, err
	}
	return f, nc.Flush()
}

var validLink = regexp.MustCompile(`^[A-Za-z0-9]{8,64}$`)

func (f *Front) open(m *nats.Msg) {
	welcome := link.Welcome{Daemon: f.id, Grace: f.grace}
	var hello link.Hello
	switch err := msgpack.Unmarshal(m.Data, &hello); {
	case err == nil && hello.Version != link.Version:
		welcome.Refusal = fmt.Sprintf("it speaks protocol version %d, and this federate version %d", link.Version, hello.Version)
	case err != nil || !validLink.MatchString(hello.Link):
		welcome.Refusal = "the request is malformed"
	case !f.add(hello):
		welcome.Refusal = "it is shutting down"
	}
	if answer, err := msgpack.Marshal(welcome); err == nil {
		_ = m.Respond(answer) // if that is lost, the federate asks again
	}
}

func (f *Front) add(hello link.Hello) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.closed && f.sessions[hello.Link] == nil {
		f.sessions[hello.Link] = &session{front: f, id: hello.Link, federation: hello.Federation, link: f.newLink(hello.Link)}
	}
	return !f.closed
}

func (f *Front) newLink(id string) *link.Link {
	return link.New(link.OverNATS(f.nc, link.DownSubject(id), link.UpSubject(f.id, id)))
}

func (f *Front) receive(m *nats.Msg) {
	id := m.Subject[strings.LastIndexByte(m.Subject, '.')+1:]
	f.mu.Lock()
	s := f.sessions[id]
	f.mu.Unlock()
	switch {
	case s != nil && link.NobodyListening(m):
		s.absent()
	case s != nil:
		s.receive(m.Data)
	case m.Reply != "": // a probe, from a federate that missed the end of its link
		f.newLink(id).Close(fmt.Sprintf("the RTI has ended this link, as it does when a federate is disconnected for %v", f.grace))
	}
}

// beside runs a call that may take long, such as one that parses a FOM, without
// holding up the frames of other federations.
func (f *Front) beside(call func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.closed {
		f.slow.Go(call)
	}
}

func (f *Front) all() []*session {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Collect(maps.Values(f.sessions))
}

// Tick probes silent links, and ends those whose federate is gone.
func (f *Front) Tick(now time.Time) {
	for _, s := range f.all() {
		s.tick(now)
	}
}

// Close ends every link, and tells each federate why.
func (f *Front) Close(why string) {
	f.mu.Lock()
	f.closed = true
	f.mu.Unlock()
	f.slow.Wait()
	for _, s := range f.all() {
		s.Close(why)
	}
}
