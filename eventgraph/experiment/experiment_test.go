package experiment_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph"
	"github.com/tactus-rti/tactus/eventgraph/experiment"
	"github.com/tactus-rti/tactus/eventgraph/random"
	"github.com/tactus-rti/tactus/eventgraph/stats"
	"github.com/tactus-rti/tactus/eventgraph/stock"
)

// shop is the tutorial's model.
func shop(sim *eventgraph.Sim, streams *random.Streams, _ map[string]string) ([]experiment.Statistic, error) {
	door := stock.NewArrivalProcess(sim.NewEntity("door"), random.Must(streams.Stream(0), "Exponential", 1.0))
	tills, err := stock.NewServer(sim.NewEntity("tills"), 2, random.Must(streams.Stream(1), "Exponential", 1.6))
	if err != nil {
		return nil, err
	}
	tills.Listen(door)
	queue := stats.NewTimeWeighted(sim)
	tills.Watch("numberInQueue", queue)
	return []experiment.Statistic{{Name: "queue", Property: "numberInQueue", Statistic: queue}}, nil
}

// single is a model whose Run announces one value to the tally x.
func single(value func(e *eventgraph.Entity, streams *random.Streams, settings map[string]string) float64) experiment.Build {
	return func(sim *eventgraph.Sim, streams *random.Streams, settings map[string]string) ([]experiment.Statistic, error) {
		e, tally := sim.NewEntity("e"), stats.NewTally(sim)
		x := eventgraph.NewVar[float64](e, "x")
		eventgraph.On(e, "Run", func() { x.Set(value(e, streams, settings)) })
		e.Watch("x", tally)
		return []experiment.Statistic{{Name: "x", Property: "x", Statistic: tally}}, nil
	}
}

func written(t *testing.T, e experiment.Experiment, write func(*experiment.Report, io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	report, err := e.Run(t.Context())
	if err != nil || write(report, &text) != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestResultsDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	json := func(workers int, seed int64, carry bool) string {
		return written(t, experiment.Experiment{Build: shop, Until: 200, Replications: 20, Workers: workers, Seed: &seed, CarryOver: carry}, (*experiment.Report).WriteJSON)
	}
	want := json(1, 1, false)
	for _, got := range []string{json(2, 1, false), json(7, 1, false), json(7, 1, true)} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if strings.Replace(json(1, 2, false), `"seed": 2`, `"seed": 1`, 1) == want {
		t.Error("another seed changes nothing")
	}
}

func TestTheIntervalIsStudents(t *testing.T) {
	var out strings.Builder
	e := experiment.Experiment{Until: 1, Replications: 3, First: 4, Output: &out, Build: single(func(e *eventgraph.Entity, s *random.Streams, _ map[string]string) float64 {
		e.Sim().Print(fmt.Sprint(s.Replication))
		return float64(s.Replication)
	})}
	report, err := e.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	p := report.Points[0]
	if s := p.Statistics[0]; s.Count != 1 || s.Mean != 5 || !(math.Abs(s.HalfWidth-4.302653/math.Sqrt(3)) < 1e-6) || s.Min != 4 || s.Max != 6 {
		t.Errorf("of 4, 5 and 6: %+v", s)
	}
	if string(p.State["e.x"]) != "6" || report.Events != 3 || out.String() != "4" {
		t.Errorf("state %s, %d events, printed %q", p.State, report.Events, &out)
	}
}

func TestAFigureThatNoReplicationHasIsMissing(t *testing.T) {
	e := experiment.Experiment{Until: 50, Replications: 2, Build: func(sim *eventgraph.Sim, streams *random.Streams, _ map[string]string) ([]experiment.Statistic, error) {
		watched, err := shop(sim, streams, nil)
		return append(watched, experiment.Statistic{Name: "tally", Statistic: stats.NewTally(sim)}, experiment.Statistic{Name: "level", Statistic: stats.NewTimeWeighted(sim)}), err
	}}
	if got, want := written(t, e, (*experiment.Report).WriteCSV), "tally,,2,0,0,0,0,0,,\nlevel,,2,0,,,,,,\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got\n%swant it to end\n%s", got, want)
	}
}

func TestASweepHasEveryCombinationWithCommonNumbers(t *testing.T) {
	e := experiment.Experiment{Replications: 4, Sweep: []experiment.Axis{{Name: "a", Values: []string{"1", "2"}}, {Name: "b", Values: []string{"10", "20", "30"}}}}
	sum := func(settings map[string]string) float64 {
		a, _ := strconv.Atoi(settings["a"])
		b, _ := strconv.Atoi(settings["b"])
		return float64(a + b)
	}
	e.Build = single(func(_ *eventgraph.Entity, s *random.Streams, settings map[string]string) float64 {
		return sum(settings) + s.Shared().Float64()
	})
	report, err := e.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	seen, noise := map[float64]bool{}, report.Points[0].Statistics[0].Mean-11
	for _, p := range report.Points {
		if seen[sum(p.Settings)] = true; !(math.Abs(p.Statistics[0].Mean-sum(p.Settings)-noise) < 1e-12) || p.Replications != 4 {
			t.Errorf("%+v", p)
		}
	}
	if len(seen) != 6 {
		t.Errorf("the points are %v", seen)
	}
}

func TestStateCarriesOverWithinAPoint(t *testing.T) {
	e := experiment.Experiment{Replications: 3, CarryOver: true, Sweep: []experiment.Axis{{Name: "a", Values: []string{"-1", "=x"}}}}
	e.Build = single(func(e *eventgraph.Entity, _ *random.Streams, _ map[string]string) (x float64) {
		for _, value := range e.Variables() {
			x, _ = value.Number()
		}
		return x + 1
	})
	rows := strings.Split(written(t, e, (*experiment.Report).WriteCSV), "\n")
	if len(rows) != 4 || rows[0] != "statistic,property,a,replications,count,mean,half_width,low,high,min,max" ||
		!strings.HasPrefix(rows[1], "x,x,-1,3,1,2,2.484") || !strings.HasPrefix(rows[2], "x,x,'=x,3,1,2,2.484") || !strings.HasSuffix(rows[2], ",1,3") {
		t.Errorf("got %q", rows)
	}
}

func TestWhatHadFinishedIsGivenAsPartial(t *testing.T) {
	for _, interrupt := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		e := experiment.Experiment{Name: "m", Replications: 5, Workers: 1, Build: single(func(e *eventgraph.Entity, s *random.Streams, _ map[string]string) float64 {
			if s.Replication == 2 && interrupt {
				cancel()
				e.Sim().CheckInterrupt()
			} else if s.Replication == 2 {
				e.Failf("broken")
			}
			return float64(s.Replication)
		})}
		report, err := e.Run(ctx)
		cancel()
		if !strings.HasPrefix(fmt.Sprint(err), `replication 2: entity "e", event Run`) || errors.Is(err, context.Canceled) != interrupt || report == nil {
			t.Fatal(report, err)
		}
		var text strings.Builder
		if _ = report.WriteText(&text); !report.Partial || report.Points[0].Statistics[0].Mean != 0.5 || !strings.Contains(text.String(), "2 of 5 replications") {
			t.Errorf("got %s", &text)
		}
	}
}

func TestTheLowestReplicationsFaultIsReported(t *testing.T) {
	lastBegun, lastEnded := make(chan struct{}), make(chan struct{})
	e := experiment.Experiment{Replications: 9, Workers: 3, Build: single(func(e *eventgraph.Entity, s *random.Streams, _ map[string]string) float64 {
		switch s.Replication {
		case 0: // it fails only after the fault of 1 has ended 2
			<-lastEnded
			e.Sim().CheckInterrupt()
		case 1:
			<-lastBegun
		case 2:
			close(lastBegun)
			defer close(lastEnded)
			for {
				e.Sim().CheckInterrupt()
			}
		default:
			t.Errorf("replication %d has begun after a fault", s.Replication)
		}
		e.Failf("broken")
		return 0
	})}
	if _, err := e.Run(t.Context()); !strings.HasPrefix(fmt.Sprint(err), "replication 0: ") || !strings.HasSuffix(err.Error(), "broken") {
		t.Errorf("got %v", err)
	}
}

func TestABadExperimentDoesNotStart(t *testing.T) {
	build := func(sim *eventgraph.Sim, _ *random.Streams, settings map[string]string) ([]experiment.Statistic, error) {
		sim.OnReset(func() { t.Error("it has started") })
		if settings["a"] == "bad" {
			return nil, errors.New("bad")
		}
		return nil, nil
	}
	for name, e := range map[string]experiment.Experiment{
		"no replication":   {Build: build},
		"no model":         {Replications: 1},
		"negative time":    {Build: build, Replications: 1, Until: -1},
		"all warm-up":      {Build: build, Replications: 1, Until: 5, WarmUp: 5},
		"an empty axis":    {Build: build, Replications: 1, Sweep: []experiment.Axis{{Name: "a"}}},
		"a bad last point": {Build: build, Replications: 1, Sweep: []experiment.Axis{{Name: "a", Values: []string{"good", "bad"}}}},
	} {
		if report, err := e.Run(t.Context()); report != nil || err == nil {
			t.Errorf("%s: %v, %v", name, report, err)
		}
	}
}

// The mean queue of this M/M/2 is 2.844.
func Example() {
	e := experiment.Experiment{Name: "shop", Build: shop, Until: 10000, WarmUp: 100, Replications: 30}
	report, err := e.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	queue := report.Points[0].Statistics[0]
	fmt.Println(queue.Name, "is near 2.844:", math.Abs(queue.Mean-2.844) < 2*queue.HalfWidth)
	// Output: queue is near 2.844: true
}

func ExampleReport_WriteCSV() {
	e := experiment.Experiment{Replications: 1, Build: single(func(*eventgraph.Entity, *random.Streams, map[string]string) float64 { return 1.5 })}
	report, err := e.Run(context.Background())
	if err == nil {
		err = report.WriteCSV(os.Stdout)
	}
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// statistic,property,replications,count,mean,half_width,low,high,min,max
	// x,x,1,1,1.5,,,,1.5,1.5
}
