package cluster

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

const (
	heartbeatSubject = "tactus.daemons"
	daemonPrefix     = "tactus.daemon."
	pieceSize        = 256 << 10 // of an answer; an empty one ends it
	answerWithin     = 2 * time.Second
)

type heartbeat struct {
	status.Daemon
	Leaving bool `json:"leaving,omitempty"`
}

type peer struct {
	status.Daemon
	heard time.Time
	left  bool
}

// Question is what one daemon asks of another.
type Question string

// The questions that [Cluster.Gather] can put.
const (
	List   Question = "list"
	Status Question = "status"

	ping    Question = "ping"
	control Question = "control"
)

type request struct {
	Question Question
	Order    host.Order
}

type answer struct {
	Report   status.Report
	Error    string
	NotFound bool
}

func (c *Cluster) listen() error {
	_, heartbeatErr := c.nc.Subscribe(heartbeatSubject, c.hear)
	_, requestErr := c.nc.Subscribe(daemonPrefix+c.Self.ID, c.answer)
	return errors.Join(heartbeatErr, requestErr, c.nc.Flush(), c.nc.LastError())
}

// beat is how often each daemon announces itself.
func (c *Cluster) beat() time.Duration { return min(c.Grace/4, time.Second) }

func (c *Cluster) announce() { c.publish(heartbeat{Daemon: c.Self}) }

func (c *Cluster) publish(h heartbeat) {
	data, _ := json.Marshal(h)               // it always can be
	_ = c.nc.Publish(heartbeatSubject, data) // another follows
}

func (c *Cluster) hear(m *nats.Msg) {
	var h heartbeat
	if json.Unmarshal(m.Data, &h) != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	// A gap in hearing any daemon, this one too, may be a gap in its hearing this one.
	if p := c.peers[h.ID]; p == nil || time.Since(p.heard) > c.Grace/2 {
		c.doubt = true
		c.announce() // so that a newcomer need not wait to know of this one
	}
	c.peers[h.ID] = &peer{h.Daemon, time.Now(), h.Leaving}
	for id, p := range c.peers {
		if time.Since(p.heard) > 10*c.Grace {
			delete(c.peers, id)
		}
	}
}

// alive fails while it is too early to tell.
func (c *Cluster) alive(id string) (bool, error) {
	_, err := c.ask(id, request{Question: ping})
	c.mu.Lock()
	defer c.mu.Unlock()
	switch p := cmp.Or(c.peers[id], &peer{heard: c.started}); {
	case err == nil:
		return true, nil
	case p.left || time.Since(p.heard) >= c.Grace:
		return false, nil
	}
	return false, fmt.Errorf("its owner %s: %w", id, err)
}

func (c *Cluster) answer(m *nats.Msg) {
	var r request
	var a answer
	switch err := json.Unmarshal(m.Data, &r); {
	case err != nil:
		a.Error = err.Error()
	case r.Question == List:
		a.Report = c.Host.List()
	case r.Question == Status:
		a.Report = c.Host.Status()
	case r.Question == control:
		f, err := c.Host.Control(r.Order)
		if a.Report.Federations = []status.Federation{f}; err != nil {
			a.Error, a.NotFound = err.Error(), errors.Is(err, host.ErrNotFound)
		}
	}
	data, _ := json.Marshal(a) // it always can be
	for piece := range slices.Chunk(data, pieceSize) {
		_ = m.Respond(piece) // if one is lost, the asker finds the whole malformed
	}
	_ = m.Respond(nil)
}

func (c *Cluster) ask(id string, r request) (a answer, err error) {
	replies, err := c.nc.SubscribeSync(c.nc.NewInbox())
	if err != nil {
		return a, err
	}
	defer func() { _ = replies.Unsubscribe() }() // fails only if the connection is closed
	data, _ := json.Marshal(r)                   // it always can be
	if err := c.nc.PublishRequest(daemonPrefix+id, replies.Subject, data); err != nil {
		return a, err
	}
	ctx, cancel := context.WithTimeout(c.ctx, answerWithin)
	defer cancel()
	for data = nil; ; {
		switch m, err := replies.NextMsgWithContext(ctx); {
		case err != nil:
			return a, errors.New("it does not answer")
		case len(m.Data) == 0:
			err = json.Unmarshal(data, &a)
			return a, err
		default:
			data = append(data, m.Data...)
		}
	}
}

// Gather adds the other daemons' answers to this one's own.
func (c *Cluster) Gather(own status.Report, q Question) status.Report {
	if c == nil {
		return own
	}
	daemons, reports := []status.Daemon{c.Self}, []status.Report{own}
	c.mu.Lock()
	for id, p := range c.peers {
		if id != c.Self.ID && !p.left && time.Since(p.heard) < c.Grace {
			daemons, reports = append(daemons, p.Daemon), append(reports, status.Report{})
		}
	}
	c.mu.Unlock()
	var asking sync.WaitGroup
	for i := 1; i < len(daemons); i++ {
		asking.Go(func() {
			a, err := c.ask(daemons[i].ID, request{Question: q})
			if reports[i] = a.Report; err != nil {
				daemons[i].Error = err.Error()
			}
		})
	}
	asking.Wait()
	all := status.Report{Federations: []status.Federation{}}
	for i, report := range reports {
		for _, f := range report.Federations {
			f.Daemon = daemons[i].ID
			all.Federations = append(all.Federations, f)
		}
	}
	slices.SortFunc(all.Federations, func(a, b status.Federation) int { return cmp.Compare(a.Name, b.Name) })
	all.Daemons = slices.SortedFunc(slices.Values(daemons), func(a, b status.Daemon) int { return cmp.Compare(a.ID, b.ID) })
	return all
}

// Forward has the daemon that hosts a federation carry out an order.
func (c *Cluster) Forward(o host.Order) (status.Federation, error) {
	report := c.Gather(status.Report{}, List)
	all := report.Federations
	i := slices.IndexFunc(all, func(f status.Federation) bool { return f.Name == o.Federation })
	if i < 0 {
		for _, d := range report.Daemons {
			if d.Error != "" {
				return status.Federation{}, fmt.Errorf("the daemon %s, which may own the federation %q: %s", d.ID, o.Federation, d.Error)
			}
		}
		return status.Federation{}, host.NoSuchFederation(o.Federation)
	}
	a, err := c.ask(all[i].Daemon, request{control, o})
	switch {
	case err != nil:
		return status.Federation{}, fmt.Errorf("the daemon %s, which owns the federation: %w", all[i].Daemon, err)
	case a.Error != "" || len(a.Report.Federations) == 0:
		return status.Federation{}, forwarded{a.Error, a.NotFound}
	}
	a.Report.Federations[0].Daemon = all[i].Daemon
	return a.Report.Federations[0], nil
}

// forwarded is another daemon's refusal.
type forwarded struct {
	text     string
	notFound bool
}

func (f forwarded) Error() string        { return f.text }
func (f forwarded) Is(target error) bool { return f.notFound && target == host.ErrNotFound }
