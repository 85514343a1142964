package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/mm2"
)

// workload is an exchange that is played through the RTI and through the relay.
type workload struct {
	name, role string
	processes  int
	size       int // as in [crew.Job]
	counts     string
	target     float64   // the least ratio of its rate to a baseline; zero for none
	against    *workload // whose baseline that is, if not its own
	native     *workload // if set, its rate through the RTI is this one's baseline
	secured    bool      // its daemon has TLS and credentials

	queue     func() (mm2.Queue, error) // if set, it is this model, beside a bare loop, and there is no RTI
	leastRate float64                   // its target
}

// player plays rounds of a workload.
type player interface {
	Play(units int) (crew.Round, error)
}

var (
	lockstep2 = workload{name: "lockstep-2", role: "lockstep", processes: 2, counts: "steps", target: 0.68}
	stream    = workload{name: "stream", role: "stream", processes: 2, counts: "updates", target: 85, against: &lockstep2}
	ring      = workload{name: "ring", role: "ring", processes: 4, counts: "hops", target: 0.35}
)

var workloads = []workload{
	lockstep2,
	{name: "lockstep-8", role: "lockstep", processes: 8, counts: "steps", target: 0.58},
	{name: "lockstep-32", role: "lockstep", processes: 32, counts: "steps", target: 0.41},
	ring,
	{name: "sparse", role: "sparse", processes: 4, counts: "grants", target: 33, against: &lockstep2},
	stream,
	{name: "pingpong", role: "pingpong", processes: 2, counts: "round trips", target: 0.41},
	{name: "gateway-lockstep", role: "gateway", processes: 2, counts: "steps", target: 0.5, native: &lockstep2},
	{name: "fedpro-lockstep-2", role: "fedpro", processes: 2, counts: "steps", target: 0.6},
	{name: "fedpro-lockstep-8", role: "fedpro", processes: 8, counts: "steps", target: 0.6},
	{name: "turns", role: "turns", processes: 4, counts: "hops", target: 0.8, native: &ring},
	{name: "regions", role: "regions", processes: 33, size: 10_000, counts: "updates", target: 0.5, native: &workload{role: "regions", processes: 33, size: 1000}},
	{name: "mm2-go", counts: "events", queue: mm2.InGo, leastRate: 5 * simkitRate},
	{name: "mm2-xml", counts: "events", queue: mm2.InXML, leastRate: 2 * simkitRate},
	{name: "tls-lockstep", role: "lockstep", processes: 2, counts: "steps", secured: true, native: &lockstep2},
	{name: "tls-stream", role: "stream", processes: 2, counts: "updates", secured: true, native: &stream},
	{name: "phold-4", role: "phold", processes: 4, counts: "events"},
	{name: "phold-16", role: "phold", processes: 16, counts: "events"},
}

// bench is one run of the command.
type bench struct {
	rounds int
	round  time.Duration
	dir    string // for the programs that it builds
	rtid   string
}

func (b *bench) measure(ctx context.Context, w workload) (r result, err error) {
	if w.queue != nil {
		return b.measureQueue(w)
	}
	s := &stage{ctx: ctx}
	defer func() { err = errors.Join(err, s.strike()) }()
	if w.role == "gateway" {
		s.gatewayd, s.err = b.build(ctx, "cmd/gatewayd")
	}
	d := s.daemon(b.rtid)
	own := d
	if w.secured {
		own = s.securedDaemon(b.rtid, filepath.Join(b.dir, w.name))
	}
	crews := []player{s.federation(own, w.role, w.processes, w.size)}
	if w.native != nil {
		crews = append(crews, s.federation(d, w.native.role, w.native.processes, w.native.size))
	} else {
		crews = append(crews, s.baseline(w))
	}
	if w.against != nil {
		crews = append(crews, s.baseline(*w.against))
	}
	if s.err != nil {
		return r, nil // strike reports it
	}
	rates, err := b.alternate(crews)
	if err != nil {
		return r, err
	}
	r = result{Name: w.name, Counts: w.counts, Rate: rates[0], Baseline: rates[1], Against: w.name, Target: w.target}
	if r.Ratio = r.Rate / rates[len(rates)-1]; w.against != nil {
		r.Against = w.against.name
	}
	return r, nil
}

// alternate returns each crew's median rate. They take turns, so that a machine
// whose speed drifts treats them alike.
func (b *bench) alternate(crews []player) ([]float64, error) {
	const warmUp = 3 // rounds, in which the units of work grow to fill a round
	units, rates := slices.Repeat([]int{4}, len(crews)), make([][]float64, len(crews))
	for n := range warmUp + b.rounds {
		for i, c := range crews {
			round, err := c.Play(units[i])
			if err != nil {
				return nil, err
			}
			units[i] = 1 + int(float64(units[i])*b.round.Seconds()/round.Took.Seconds())
			if n >= warmUp {
				rates[i] = append(rates[i], round.Rate())
			}
		}
	}
	medians := make([]float64, len(crews))
	for i := range rates {
		medians[i] = median(rates[i])
	}
	return medians, nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// stage holds the processes of one measurement. After a fault it starts no more.
type stage struct {
	ctx      context.Context
	gatewayd string
	stops    []func() error
	err      error
}

func (s *stage) crew(job crew.Job) (c *crew.Crew) {
	if s.err == nil {
		c, s.err = crew.Start(s.ctx, job)
	}
	if s.err == nil {
		s.stops = append(s.stops, c.Finish)
	}
	return c
}

func (s *stage) daemon(rtid string) *daemon { return s.securedDaemon(rtid, "") }

func (s *stage) securedDaemon(rtid, security string) (d *daemon) {
	if s.err == nil {
		d, s.err = startDaemon(s.ctx, rtid, security)
	}
	if s.err == nil {
		s.stops = append(s.stops, d.stop)
	}
	return d
}

func (s *stage) federation(d *daemon, role string, processes, size int) *crew.Crew {
	if s.err != nil {
		return nil
	}
	return s.crew(crew.Job{Role: throughRTI + role, Address: d.RTI, FedPro: d.FedPro, Credentials: d.credentials, Gateway: s.gatewayd, Federation: federationName(role, processes, size), Processes: processes, Size: size})
}

func federationName(role string, processes, size int) string {
	return fmt.Sprint(role, processes, "-", size)
}

func (s *stage) baseline(w workload) *crew.Crew {
	var port crew.Round
	if relay := s.crew(crew.Job{Role: relayRole, Processes: 1, Size: w.processes}); s.err == nil {
		port, s.err = relay.Play(0)
	}
	return s.crew(crew.Job{Role: throughRelay + w.role, Address: fmt.Sprint("127.0.0.1:", port.Operations), Processes: w.processes})
}

// strike stops every process, and returns the first fault.
func (s *stage) strike() error {
	for _, stop := range slices.Backward(s.stops) {
		if err := stop(); s.err == nil {
			s.err = err
		}
	}
	return s.err
}
