package random_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/tactus-rti/tactus/eventgraph/random"
)

func draw(g random.Generator) [3]float64 { return [3]float64{g.Float64(), g.Float64(), g.Float64()} }

func TestTheFirstNumbersAreSimkits(t *testing.T) {
	want := [3]float64{3510405877.0 / (1 << 32), 4290933890.0 / (1 << 32), 2191955339.0 / (1 << 32)}
	var streams random.Streams
	// Two variates that name one seed have a generator each.
	for i, g := range []random.Generator{random.MersenneTwister(4357), streams.Shared(), streams.Seeded(4357), streams.Seeded(4357)} {
		if got := draw(g); got != want {
			t.Errorf("generator %d gives %v, want %v", i, got, want)
		}
	}
}

func TestStreamsDiffer(t *testing.T) {
	seen := map[[3]float64]string{}
	for _, seed := range []*int64{nil, new(int64(0)), new(int64(1)), new(int64(-1))} {
		for replication := range 3 {
			s := random.Streams{Seed: seed, Replication: replication}
			owned := random.Streams{Seed: seed, Replication: replication, Owner: "a"}
			for i, g := range []random.Generator{s.Shared(), owned.Shared(), s.Stream(0), s.Stream(1), s.Stream(4357), s.Seeded(1)} {
				name, numbers := fmt.Sprint(seed, replication, i), draw(g)
				if seen[numbers] != "" {
					t.Errorf("%s draws as %s does", name, seen[numbers])
				}
				seen[numbers] = name
			}
		}
	}
}

func TestANumberedStreamIsCommonToAllDesigns(t *testing.T) {
	one, other := random.Streams{Seed: new(int64(5))}, random.Streams{Seed: new(int64(5)), Owner: "b"}
	draw(other.Shared())
	draw(other.Stream(2))
	for range 2 { // the second call of Stream goes on from the first
		if a, b := draw(one.Stream(1)), draw(other.Stream(1)); a != b {
			t.Errorf("%v and %v", a, b)
		}
	}
}

func TestRestartIsAsGoodAsNew(t *testing.T) {
	old, fresh := &random.Streams{New: random.PCG}, &random.Streams{New: random.PCG, Replication: 3}
	variates := func(s *random.Streams) []random.Variate {
		return []random.Variate{
			random.Must(s.Shared(), "Uniform", 0, 1), random.Must(s.Stream(1), "Uniform", 0, 1), random.Must(s.Shared(), "Trace", []int{1, 2}),
			random.Must(s.Seeded(9), "Uniform", 0, 1), random.Must(s.Seeded(9), "Uniform", 0, 1),
		}
	}
	next := func(all []random.Variate) (values []float64) {
		for _, v := range all {
			values = append(values, v.Generate())
		}
		return values
	}
	held := variates(old)
	next(held)
	old.Restart(3)
	if got, want := next(held), next(variates(fresh)); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACatalogKeepsWhatIsRegisteredToItself(t *testing.T) {
	var catalog random.Catalog
	catalog.AddGenerator("Half", func(uint64) random.Generator { return &script{0.5} })
	catalog.AddDistribution("Exponential", catalog.Distributions()["Constant"])
	half, err := catalog.Generator("Half")
	if err != nil {
		t.Fatal(err)
	}
	streams := random.Streams{New: half}
	if got := random.Must(streams.Stream(0), "Uniform", 0, 8).Generate(); got != 4 {
		t.Errorf("the registered generator gives %v", got)
	}
	if v, err := catalog.Variate(nil, "Exponential", -1); err != nil || v.Generate() != -1 {
		t.Errorf("the registered distribution is not used: %v", err)
	}
	if _, err := catalog.Generator("simkit.random.MersenneTwister"); err != nil {
		t.Error(err)
	}
	if _, err := random.New(nil, "Exponential", -1); err == nil {
		t.Error("the standard distributions have changed")
	}
	if _, err := new(random.Catalog).Generator("Half"); err == nil {
		t.Error("the standard generators have changed")
	}
}
