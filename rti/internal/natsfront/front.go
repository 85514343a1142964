// Package natsfront serves the host's federations to ambassadors, over NATS.
package natsfront

import (
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// Front is the daemon's end of every link.
type Front struct {
	nc     *nats.Conn
	lane   *lane.Lane
	host   *host.Host
	grace  time.Duration
	id     string
	opened chan struct{}

	mu       sync.Mutex
	sessions map[string]*session // by link
	closed   bool
	slow     sync.WaitGroup // calls that run beside the reader
}

// Start serves on a connection that server makes. A federate that has been
// disconnected for grace is lost.
func Start(server lane.Dialer, h *host.Host, grace time.Duration) (*Front, error) {
	f := &Front{host: h, grace: grace, id: rand.Text()[:8], sessions: map[string]*session{}, opened: make(chan struct{}, 1)}
	f.lane = lane.New(server, link.UpSubject(f.id, ""), f.receive)
	var err error
	f.nc, err = nats.Connect("", nats.SetCustomDialer(f.lane), nats.Name("rtid"), nats.NoReconnect(), nats.SkipSubjectValidation())
	if err != nil {
		return nil, err
	}
	_, framesErr := f.nc.SubscribeSync(link.UpSubject(f.id, "*")) // the lane takes its messages
	_, openErr := f.nc.Subscribe(link.OpenSubject, f.open)
	if err := errors.Join(framesErr, openErr, f.nc.Flush()); err != nil {
		f.nc.Close()
		return nil, err
	}
	return f, nil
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
		if len(f.sessions) == 0 && len(f.opened) == 0 {
			f.opened <- struct{}{}
		}
		f.sessions[hello.Link] = &session{front: f, id: hello.Link, federation: hello.Federation, link: f.newLink(hello.Link)}
	}
	return !f.closed
}

func (f *Front) newLink(id string) *link.Link {
	return link.New(link.OverNATS(f.lane, link.DownSubject(id), link.UpSubject(f.id, id)))
}

func (f *Front) receive(m lane.Message) {
	f.mu.Lock()
	s := f.sessions[string(m.Token)]
	f.mu.Unlock()
	switch {
	case s != nil && m.NoResponders:
		s.absent()
	case s != nil:
		s.receive(m.Data)
	case m.WantsReply: // a probe, from a federate that missed the end of its link
		f.newLink(string(m.Token)).Close(fmt.Sprintf("the RTI has ended this link, as it does when a federate is disconnected for %v", f.grace))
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

// Tick probes silent links, and ends those whose federate is gone. It returns
// how many links there were.
func (f *Front) Tick(now time.Time) int {
	all := f.all()
	for _, s := range all {
		s.tick(now)
	}
	return len(all)
}

// Opened has a value when a link has been opened while there was none.
func (f *Front) Opened() <-chan struct{} { return f.opened }

// Close ends every link, and tells each federate why.
func (f *Front) Close(why string) {
	f.mu.Lock()
	f.closed = true
	f.mu.Unlock()
	f.slow.Wait()
	for _, s := range f.all() {
		s.Close(why)
	}
	_ = f.nc.FlushTimeout(time.Second) // last words, which a federate can do without
	f.nc.Close()
}
