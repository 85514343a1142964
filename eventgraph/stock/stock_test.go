package stock_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/eventgraph/stock"
)

// erlangQueue is the mean length of the queue of M/M/k, by Erlang's formula C.
func erlangQueue(k int, load float64) float64 {
	blocked := 1.0
	for n := 1; n <= k; n++ {
		blocked = load * blocked / (float64(n) + load*blocked)
	}
	busy := load / float64(k)
	return blocked / (1 - busy*(1-blocked)) * busy / (1 - busy)
}

// checkLevels feeds a component one Poisson arrival in each unit of time, and compares the means of its levels.
func checkLevels(t *testing.T, want map[string]float64, fill func(e *eventgraph.Entity, exponential func(mean float64) random.Variate) error) {
	t.Helper()
	e := experiment.Experiment{Until: 5000, WarmUp: 100, Replications: 16, Seed: new(int64(1))}
	e.Build = func(sim *eventgraph.Sim, streams *random.Streams, _ map[string]string) (all []experiment.Statistic, _ error) {
		exponential := func(mean float64) random.Variate { return random.Must(streams.Shared(), "Exponential", mean) }
		door, server := stock.NewArrivalProcess(sim.NewEntity("door"), exponential(1)), sim.NewEntity("server")
		server.Listen(door)
		for _, property := range []string{"numberInQueue", "numberAvailableServers", "0:numberInQueue", "1:numberInQueue", "2:numberInQueue"} {
			if _, wanted := want[property]; wanted {
				level := stats.NewTimeWeighted(sim)
				server.Watch(property, level)
				all = append(all, experiment.Statistic{Name: property, Statistic: level})
			}
		}
		return all, fill(server, exponential)
	}
	report, err := e.Run(t.Context())
	if err != nil || len(report.Points[0].Statistics) != len(want) {
		t.Fatal(report, err)
	}
	for _, s := range report.Points[0].Statistics {
		if !(math.Abs(s.Mean-want[s.Name]) < 2*s.HalfWidth && s.HalfWidth < 0.1*want[s.Name]) {
			t.Errorf("%s is %v +/- %v, want %v", s.Name, s.Mean, s.HalfWidth, want[s.Name])
		}
	}
}

func TestServerMatchesErlangC(t *testing.T) {
	for k, load := range map[int]float64{1: 0.6, 2: 1.4, 5: 3.5} {
		checkLevels(t, map[string]float64{"numberInQueue": erlangQueue(k, load), "numberAvailableServers": float64(k) - load},
			func(e *eventgraph.Entity, exponential func(float64) random.Variate) error {
				_, err := stock.NewServer(e, k, exponential(load))
				return err
			})
	}
}

// With patience as long as service, each customer leaves at one rate, so the number present is Poisson.
func TestRenegingMatchesErlangA(t *testing.T) {
	const load = 3
	idle := (2 + load) * math.Exp(-load)
	checkLevels(t, map[string]float64{"numberInQueue": load - 2 + idle, "numberAvailableServers": idle},
		func(e *eventgraph.Entity, exponential func(float64) random.Variate) error {
			_, err := stock.NewServerWithReneges(e, 2, exponential(load), exponential(load))
			return err
		})
}

// By Burke's theorem each station is an M/M/k of its own.
func TestTandemLineMatchesErlangC(t *testing.T) {
	checkLevels(t, map[string]float64{"0:numberInQueue": erlangQueue(1, 0.5), "1:numberInQueue": erlangQueue(3, 2), "2:numberInQueue": erlangQueue(2, 1.2)},
		func(e *eventgraph.Entity, exponential func(float64) random.Variate) error {
			_, err := stock.NewTandemLine(e, []int{1, 3, 2}, []random.Variate{exponential(0.5), exponential(2), exponential(1.2)})
			return err
		})
}

func constant(value float64) random.Variate { return random.Must(nil, "Constant", value) }

func TestArrivalsAtOneInstantDoNotShareAServer(t *testing.T) {
	var sim eventgraph.Sim
	door := sim.NewEntity("door")
	eventgraph.On(door, "Run", func() {
		for range 5 {
			door.Schedule("Arrival", 0, eventgraph.Higher) // all come before any start
		}
	})
	plain, _ := stock.NewServer(sim.NewEntity("plain"), 2, constant(2))
	impatient, _ := stock.NewServerWithReneges(sim.NewEntity("impatient"), 2, constant(2), constant(3))
	waits := stats.NewTally(&sim)
	impatient.Watch("delayInQueue", waits)
	plain.Listen(door)
	impatient.Listen(door)
	if err := sim.Run(t.Context(), 5); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(plain.NumberServed.Value, plain.NumberAvailableServers.Value, impatient.NumberServed.Value, impatient.NumberReneges.Value, waits.Max()); got != "4 1 4 1 2" {
		t.Errorf("got %s", got)
	}
}

func TestMM2DoesNotAllocate(t *testing.T) {
	var sim eventgraph.Sim
	var streams random.Streams
	server, _ := stock.NewServer(sim.NewEntity("server"), 2, random.Must(streams.Shared(), "Exponential", 1.6))
	server.Listen(stock.NewArrivalProcess(sim.NewEntity("door"), random.Must(streams.Shared(), "Exponential", 1)))
	server.Watch("numberInQueue", stats.NewTimeWeighted(&sim))
	server.Watch("numberServed", stats.NewTally(&sim))
	ctx := t.Context()
	if n := testing.AllocsPerRun(5, func() { _ = sim.Run(ctx, sim.Now()+2000) }); n > 0 || server.NumberServed.Value < 10000 {
		t.Errorf("%v allocations a run, for %d customers in all", n, server.NumberServed.Value)
	}
}

func TestBadParametersAreRefused(t *testing.T) {
	e, v := new(eventgraph.Sim).NewEntity("e"), constant(1)
	refused := func(_ any, err error) {
		if t.Helper(); err == nil {
			t.Error("it was accepted")
		}
	}
	refused(stock.NewServer(e, 0, v))
	refused(stock.NewServerWithReneges(e, -1, v, v))
	refused(stock.NewTandemLine(e, nil, nil))
	refused(stock.NewTandemLine(e, []int{1, 1}, []random.Variate{v}))
	refused(stock.NewTandemLine(e, []int{0}, []random.Variate{v}))
}

func ExampleNewTandemLine() {
	var sim eventgraph.Sim
	door := stock.NewArrivalProcess(sim.NewEntity("door"), constant(2))
	line, err := stock.NewTandemLine(sim.NewEntity("line"), []int{1, 1}, []random.Variate{constant(0.5), constant(3)})
	if err != nil {
		log.Fatal(err)
	}
	line.Listen(door)
	door.Adapt(line, "EndService", "StopArrivals") // the first to leave shuts the door
	line.Hear("EndService", func(n eventgraph.Notice) { fmt.Println("one leaves at", n.Time) })
	if err := sim.Run(context.Background(), 100); err != nil {
		log.Fatal(err)
	}
	// Output:
	// one leaves at 5.5
	// one leaves at 8.5
}
