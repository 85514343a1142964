package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
)

// trials measure scale and cost.
var trials = []struct {
	name string
	run  func(*bench, context.Context) ([]figure, error)
}{
	{"federates", (*bench).federates},
	{"objects", (*bench).objects},
	{"memory", (*bench).memory},
	{"event-list", (*bench).eventList},
	{"idle", (*bench).idle},
	{"console", (*bench).console},
	{"rpr", (*bench).rpr},
	{"launcher", (*bench).launcher},
	{"traffic", (*bench).traffic},
}

// Like the stage's other methods, these do nothing after a fault.

func (s *stage) play(c *crew.Crew, units int) (round crew.Round) {
	if s.err == nil {
		round, s.err = c.Play(units)
	}
	return round
}

func (s *stage) metric(d *daemon, name string) (value float64) {
	if s.err == nil {
		value, s.err = d.metric(name)
	}
	return value
}

const cpuSeconds = "process_cpu_seconds_total"

// federates shows how the daemon's cost for a grant grows with their number.
func (b *bench) federates(ctx context.Context) (figures []figure, err error) {
	const grants = 500_000
	var costs []float64
	for _, n := range []int{10, 100, 1000} {
		s := &stage{ctx: ctx}
		d := s.daemon(b.rtid)
		c := s.federation(d, "crowd", 2, n)
		s.play(c, 10)
		before := s.metric(d, cpuSeconds)
		round := s.play(c, grants/n)
		costs = append(costs, (s.metric(d, cpuSeconds)-before)/grants*1e6)
		if err := s.strike(); err != nil {
			return nil, err
		}
		figures = append(figures,
			figure{What: fmt.Sprintf("grants a second, of %d", n), Value: round.Rate()},
			figure{What: fmt.Sprintf("daemon CPU for a grant, of %d, in µs", n), Value: costs[len(costs)-1]})
	}
	// The limit is log 1000 / log 100.
	return append(figures, figure{What: "that cost at 1000, over that at 100", Value: costs[2] / costs[1], Limit: 1.5}), nil
}

// objects compares the cost of an object among 200,000 with that among 20,000.
// One large run lies between small ones, which take as long in all.
func (b *bench) objects(ctx context.Context) ([]figure, error) {
	const few, many = 20_000, 200_000
	took := map[int]time.Duration{}
	for _, n := range []int{few, few, few, few, few, many, few, few, few, few, few} {
		s := &stage{ctx: ctx}
		took[n] += s.play(s.federation(s.daemon(b.rtid), "objects", 2, 0), n).Took
		if err := s.strike(); err != nil {
			return nil, err
		}
	}
	return []figure{
		{What: "to register and discover one of 200,000, in µs", Value: took[many].Seconds() / many * 1e6},
		{What: "that cost, over that among 20,000", Value: took[many].Seconds() / took[few].Seconds(), Limit: 1.5},
	}, nil
}

// memory shows that a long run does not grow.
func (b *bench) memory(ctx context.Context) ([]figure, error) {
	s := &stage{ctx: ctx}
	d := s.daemon(b.rtid)
	c := s.federation(d, "lockstep", 2, 0)
	s.metric(d, cpuSeconds) // the first scrape fills caches
	var daemon, federates [2]float64
	for i, steps := range []int{10_000, 990_000} {
		if s.play(c, steps); s.err == nil {
			bytes, err := c.Heap()
			daemon[i], s.err = d.heap()
			federates[i], s.err = float64(bytes), errors.Join(s.err, err)
		}
	}
	return []figure{
		{What: "daemon's heap after a million steps, in MB", Value: daemon[1] / 1e6},
		{What: "that, over its heap after 10,000", Value: daemon[1] / daemon[0], Limit: 1.1},
		{What: "a federate's heap after a million steps, in MB", Value: federates[1] / 2e6},
		{What: "that, over its heap after 10,000", Value: federates[1] / federates[0], Limit: 1.1},
	}, s.strike()
}

// idle measures a daemon that has no federates.
func (b *bench) idle(ctx context.Context) ([]figure, error) {
	const wait = 20 * time.Second
	s := &stage{ctx: ctx}
	d := s.daemon(b.rtid)
	s.metric(d, cpuSeconds) // the first scrape is not idleness
	before := s.metric(d, cpuSeconds)
	select {
	case <-time.After(wait):
	case <-ctx.Done():
	}
	return []figure{
		{What: "CPU, in percent of a core", Value: (s.metric(d, cpuSeconds) - before) / wait.Seconds() * 100, Limit: 0.2},
		{What: "resident memory, in MB", Value: s.metric(d, "process_resident_memory_bytes") / 1e6, Limit: 40},
	}, s.strike()
}

// timeCommands runs some commands in turns, and returns the median milliseconds of each.
func timeCommands(ctx context.Context, commands ...[]string) ([]float64, error) {
	times := make([][]float64, len(commands))
	for range 5 {
		for i, words := range commands {
			start := time.Now()
			if output, err := exec.CommandContext(ctx, words[0], words[1:]...).CombinedOutput(); err != nil {
				return nil, fmt.Errorf("%s: %w\n%s", filepath.Base(words[0]), err, output)
			}
			times[i] = append(times[i], time.Since(start).Seconds()*1000)
		}
	}
	medians := make([]float64, len(times))
	for i := range times {
		medians[i] = median(times[i])
	}
	return medians, nil
}

// rpr times the loading of the RPR 2 modules, which are not ours to ship.
func (b *bench) rpr(ctx context.Context) ([]figure, error) {
	folder := filepath.Join(moduleRoot(), "..", "shared", "foms", "rpr2-modules")
	modules, _ := filepath.Glob(filepath.Join(folder, "*.xml")) // only the pattern can be at fault
	if len(modules) == 0 {
		fmt.Fprintln(os.Stderr, "rpr is left out: the RPR 2 modules are not in", folder)
		return nil, nil
	}
	times, err := timeCommands(ctx, append([]string{b.rtid, "fom", "check"}, modules...))
	if err != nil {
		return nil, err
	}
	return []figure{{What: "rtid fom check of the RPR 2 modules, in ms", Value: times[0], Limit: 150}}, nil
}
