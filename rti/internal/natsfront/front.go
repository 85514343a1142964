// Package natsfront serves the host's federations to ambassadors, over NATS.
package natsfront

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/natsdial"
	"github.com/tactus-rti/tactus/rti/internal/lobby"
)

// Config says what a front serves, and to whom.
type Config struct {
	Daemon  string // a random token
	Target  natsdial.Target
	Lobby   *lobby.Lobby
	Grace   time.Duration // for which a federate may be disconnected
	Patient bool          // see [link.Welcome]
	Wake    func()        // is called when a link opens, after which Tick is due again
}

// maxLinks limits what clients can make the daemon hold.
const maxLinks = 50_000

// Front is the daemon's end of every link.
type Front struct {
	Config
	nc   *nats.Conn
	lane *lane.Lane

	mu       sync.Mutex
	sessions map[string]*session // by client and link
	relays   map[*relay]bool
	closed   bool
	slow     sync.WaitGroup // calls that run beside the reader
}

// Start connects to NATS, and serves.
func Start(config Config) (*Front, error) {
	f := &Front{Config: config, sessions: map[string]*session{}, relays: map[*relay]bool{}}
	f.lane = lane.New(link.UpPrefix(f.Daemon), f.receive)
	var err error
	f.nc, err = f.Target.Connect(context.Background(), f.lane.Over, nats.Name("rtid"), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectHandler(func(*nats.Conn) {
			for _, s := range f.all() {
				s.probe()
			}
		}))
	if err != nil {
		return nil, err
	}
	_, framesErr := f.nc.SubscribeSync(link.UpPrefix(f.Daemon) + "*.*.*") // the lane takes its messages
	_, ownErr := f.nc.Subscribe(link.OpenPrefix(f.Daemon)+"*.*", f.open)
	_, anyErr := f.nc.QueueSubscribe(link.OpenPrefix(link.AnyDaemon)+"*.*", "rtid", f.open)
	if err := errors.Join(framesErr, ownErr, anyErr, f.nc.Flush(), f.nc.LastError()); err != nil {
		f.nc.Close()
		return nil, err
	}
	return f, nil
}

// Connected reports whether federates can reach the daemon.
func (f *Front) Connected() bool { return f.lane.Connected() }

var validLink = regexp.MustCompile(`^[A-Za-z0-9]{1,64}$`)

func (f *Front) open(m *nats.Msg) {
	client := link.Client(strings.SplitN(m.Subject, ".", 4)[3])
	if !strings.HasPrefix(m.Reply, client.Inbox()+".") {
		return // or the daemon would say for a client what that may not say itself
	}
	welcome := link.Welcome{Daemon: f.Daemon, Grace: f.Grace, Patient: f.Patient}
	hello, err := link.ParseHello(m.Data)
	switch user, known := f.Lobby.Policy.Find(client.User()); {
	case err == nil && hello.Version != link.Version:
		welcome.Refusal = fmt.Sprintf("it speaks protocol version %d, and this federate version %d; use one release for both", link.Version, hello.Version)
	case err != nil || !validLink.MatchString(hello.Link):
		welcome.Refusal = "the request is malformed"
	case !known:
		welcome.Refusal = fmt.Sprintf("its security settings have no user %s", client.User())
	default:
		welcome.Refusal = f.add(&session{
			front: f, id: string(client) + "." + hello.Link, link: f.newLink(client, hello.Link), user: user, federation: hello.Federation,
		})
	}
	if answer, err := msgpack.Marshal(welcome); err == nil {
		_ = m.Respond(answer) // if that is lost, the federate asks again
	}
}

func (f *Front) add(s *session) (refusal string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.closed:
		return "it is shutting down"
	case len(f.sessions) >= maxLinks:
		return fmt.Sprintf("it has %d links to federates, which is the limit", maxLinks)
	case f.sessions[s.id] != nil:
		return "the link is open already"
	}
	f.Wake()
	f.sessions[s.id] = s
	return ""
}

func (f *Front) newLink(client link.Client, name string) *link.Link {
	return link.New(link.OverNATS(f.lane, name, client.Down(link.Shared), client.Up(f.Daemon, name)))
}

func (f *Front) receive(m lane.Message) {
	// The client comes from the subject alone, which NATS has checked. The name is the client's own word.
	dot := bytes.LastIndexByte(m.Token, '.')
	name, frame := link.Unwrap(m.Token, m.Data)
	id := append(append(make([]byte, 0, 128), m.Token[:dot+1]...), name...)
	f.mu.Lock()
	s := f.sessions[string(id)]
	f.mu.Unlock()
	switch {
	case s != nil && m.NoResponders:
		s.absent()
	case s != nil:
		s.receive(frame)
	case !validLink.Match(name): // it could have been for any of the client's links
		for _, s := range f.all() {
			if strings.HasPrefix(s.id, string(m.Token[:dot+1])) {
				s.end("malformed frame: it names no link")
			}
		}
	case len(m.Reply) > 0: // a probe, from a federate that missed the end of its link
		f.newLink(link.Client(m.Token[:dot]), string(name)).Close(fmt.Sprintf("the RTI has ended this link, as it does when a federate is evicted, or disconnected for %v", f.Grace))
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

func (f *Front) allRelays() []*relay {
	f.mu.Lock()
	defer f.mu.Unlock()
	return slices.Collect(maps.Keys(f.relays))
}

func (f *Front) isClosed() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.closed
}

// Tick probes silent links, and ends those whose federate is gone. It returns
// how many links there were.
func (f *Front) Tick(now time.Time) int {
	all := f.all()
	for _, s := range all {
		s.tick(now)
	}
	for _, r := range f.allRelays() {
		r.tick(now)
	}
	return len(all)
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
	for _, r := range f.allRelays() {
		r.Lose("the daemon that it was connected to has shut down")
	}
	if !f.Connected() {
		natsdial.Abandon(f.nc)
		return
	}
	_ = f.nc.FlushTimeout(time.Second) // last words, which a federate can do without
	f.nc.Close()
}
