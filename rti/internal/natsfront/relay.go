package natsfront

import (
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti/internal/host"
)

// relayAhead is how far either end of a relay may be behind before the other feels it.
const relayAhead = 1 << 20

// relay is a link that this daemon holds to another, for a federate that has come by some other
// protocol. To that federate's front end it looks like a member of a federation here.
type relay struct {
	front *Front
	out   host.Outlet
	grace time.Duration // the owner's
	id    string        // of the link
	sub   *nats.Subscription

	mu     sync.Mutex // comes before the outlet's lock, as a federation's does
	link   *link.Link
	closed bool
	unread int // bytes passed to the outlet, for which the owner has no credit yet
	owed   int // credit withheld from the federate
}

// Relay opens a link to the daemon that owns a federation. That applies its own rules to the user.
func (f *Front) Relay(daemon string, user *access.User, federation string, out host.Outlet) (host.Federate, error) {
	name := access.Anonymous
	if user != nil {
		name = user.Name
	}
	client := link.ClientOf(name, rand.Text())
	id, welcome, err := f.greet(daemon, client, federation)
	if err != nil {
		return nil, fmt.Errorf("cannot reach the daemon %s, which owns the federation %q: %w", daemon, federation, err)
	}
	r := &relay{front: f, out: out, grace: welcome.Grace, id: id}
	r.link = link.New(link.OverNATS(f.lane, id, client.Up(daemon, link.Shared), client.Down(id)))
	if r.sub, err = f.nc.Subscribe(client.Down("*"), r.receive); err != nil {
		return nil, err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.relays[r] = true
	return r, nil
}

// greet asks until it is answered. Each attempt is for a link of its own, and those left over end with the relay.
func (f *Front) greet(daemon string, client link.Client, federation string) (id string, welcome link.Welcome, err error) {
	inbox, err := f.nc.SubscribeSync(client.Inbox() + ".*")
	if err != nil {
		return "", welcome, err
	}
	defer func() { _ = inbox.Unsubscribe() }() // it fails only once the connection has closed
	var answer *nats.Msg
	for n, deadline := 0, time.Now().Add(f.Grace+time.Second); answer == nil; n++ {
		request, _ := msgpack.Marshal(link.Hello{Version: link.Version, Link: fmt.Sprint(n), Federation: federation}) // it always can be
		if err = f.nc.PublishRequest(client.Open(daemon), fmt.Sprint(client.Inbox(), ".", n), request); err == nil {
			answer, err = inbox.NextMsg(time.Second)
		}
		if err != nil && (time.Now().After(deadline) || f.isClosed()) {
			return "", welcome, err
		} else if err != nil {
			time.Sleep(50 * time.Millisecond) // while the cluster's routes mend
		}
	}
	if welcome, err = link.ParseWelcome(answer.Data); err == nil && welcome.Refusal != "" {
		err = errors.New(welcome.Refusal)
	}
	return answer.Subject[len(client.Inbox())+1:], welcome, err
}

func (r *relay) receive(m *nats.Msg) {
	r.mu.Lock()
	defer r.mu.Unlock()
	name, frame := link.Unwrap([]byte(m.Subject), m.Data)
	if r.closed || string(name) != r.id {
		return
	}
	if len(m.Data) == 0 { // NATS says that nobody listens
		r.link.Absent(time.Now())
		return
	}
	batch, err := r.link.Receive(frame)
	var reader pack.Reader
	var message wire.Message
	for reader.Reset(batch); err == nil && reader.Len() > 0; {
		if err = message.Unpack(&reader); err == nil {
			r.out.Put(&message)
		}
	}
	if r.unread += len(batch); err != nil {
		r.fail(err.Error())
	} else {
		r.settle()
	}
}

// settle passes credit on in both directions, so that the owner's back-pressure works from end to end.
func (r *relay) settle() {
	if r.out.Flush() <= relayAhead {
		r.link.Consume(r.unread)
		r.unread = 0
	}
	if r.owed > 0 && r.link.Backlog() <= relayAhead {
		r.out.Credit(r.owed)
		r.owed = 0
	}
}

func (r *relay) Serve(calls host.Calls, bytes int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return
	}
	for call := calls.Next(); call != nil; call = calls.Next() {
		r.link.Put(call)
	}
	r.link.Flush()
	r.owed += bytes
	r.settle()
}

// Lose also ends the link of one that has resigned, or never joined.
func (r *relay) Lose(why string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !r.closed {
		r.link.Put(&wire.Message{Op: wire.Resign, Text: why})
		r.link.Flush()
		r.close(why)
	}
}

func (r *relay) tick(now time.Time) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.closed {
		return
	}
	if !r.front.Connected() {
		r.link.Absent(now)
	}
	if absent := r.link.Tick(now); absent >= r.grace || time.Duration(r.link.SilentTicks())*link.TickEvery(r.front.Grace) >= max(r.grace, 2*time.Second) {
		r.fail(fmt.Sprintf("the daemon that owns the federation has been gone for its grace period of %v", r.grace))
	}
}

func (r *relay) fail(why string) {
	r.out.Close(why)
	r.close(why)
}

func (r *relay) close(why string) {
	r.closed = true
	r.link.Close(why)
	_ = r.sub.Unsubscribe() // it fails only once the connection has closed
	r.front.mu.Lock()
	defer r.front.mu.Unlock()
	delete(r.front.relays, r)
}
