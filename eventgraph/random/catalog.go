package random

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tactus-rti/tactus/internal/suggest"
)

// Variate draws from a distribution.
type Variate interface{ Generate() float64 }

// Discrete is a variate whose values are whole numbers.
type Discrete interface {
	Variate
	GenerateInt() int
}

// VariateFunc is a function as a [Variate].
type VariateFunc func() float64

// Generate calls f.
func (f VariateFunc) Generate() float64 { return f() }

// DiscreteFunc is a function as a [Discrete].
type DiscreteFunc func() int

// Generate calls f.
func (f DiscreteFunc) Generate() float64 { return float64(f()) }

// GenerateInt calls f.
func (f DiscreteFunc) GenerateInt() int { return f() }

// Distribution makes the variates of one family.
type Distribution struct {
	// Forms lists the names of its parameters, for each number of them that it takes. A
	// name that ends in "[]" is that of an array.
	Forms [][]string
	// New gets parameters that fit one of the forms. Its error says what is wrong with them.
	New func(Generator, Parameters) (Variate, error)
}

// Catalog has distributions and generators by name. The zero Catalog has the standard
// ones, and so has a nil one. Once filled, it is safe for concurrent use.
type Catalog struct {
	distributions map[string]Distribution
	generators    map[string]func(uint64) Generator
}

// AddDistribution registers a distribution, in place of any of that name.
func (c *Catalog) AddDistribution(name string, d Distribution) {
	c.distributions = c.Distributions()
	c.distributions[shortName(name)] = d
}

// AddGenerator registers a generator, in place of any of that name.
func (c *Catalog) AddGenerator(name string, newGenerator func(seed uint64) Generator) {
	c.generators = c.allGenerators()
	c.generators[shortName(name)] = newGenerator
}

// Distributions returns all the distributions, by name.
func (c *Catalog) Distributions() map[string]Distribution {
	if c == nil || c.distributions == nil {
		return maps.Clone(standard)
	}
	return maps.Clone(c.distributions)
}

func (c *Catalog) allGenerators() map[string]func(uint64) Generator {
	if c == nil || c.generators == nil {
		return map[string]func(uint64) Generator{"MersenneTwister": MersenneTwister, "PCG": PCG}
	}
	return c.generators
}

// Generator returns the function that makes the generators of a name, for [Streams.New].
func (c *Catalog) Generator(name string) (func(seed uint64) Generator, error) {
	return find("generator", c.allGenerators(), name)
}

// Distribution returns the distribution of a name, which may have Simkit's prefix
// "simkit.random." and suffix "Variate".
func (c *Catalog) Distribution(name string) (Distribution, error) {
	return find("distribution", c.Distributions(), name)
}

// Variate returns a variate of the named distribution that draws from g. A parameter is
// a number of any type, or a slice of them.
func (c *Catalog) Variate(g Generator, name string, parameters ...any) (Variate, error) {
	d, err := c.Distribution(name)
	if err != nil {
		return nil, err
	}
	p, err := d.fit(parameters)
	if err == nil {
		var v Variate
		if v, err = d.New(g, p); err == nil {
			return v, nil
		}
	}
	return nil, fmt.Errorf("%s(%s): %w", shortName(name), describe(parameters), err)
}

// New is [Catalog.Variate] for the standard distributions.
func New(g Generator, name string, parameters ...any) (Variate, error) {
	return (*Catalog)(nil).Variate(g, name, parameters...)
}

// Must is [New] for parameters that are known to be good. It panics if they are not.
func Must(g Generator, name string, parameters ...any) Variate {
	v, err := New(g, name, parameters...)
	if err != nil {
		panic(err)
	}
	return v
}

func shortName(name string) string {
	return strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(name), "simkit.random."), "Variate")
}

func find[T any](what string, all map[string]T, name string) (T, error) {
	found, ok := all[shortName(name)]
	if ok {
		return found, nil
	}
	names := slices.Sorted(maps.Keys(all))
	if nearest, ok := suggest.Nearest(shortName(name), names); ok {
		return found, fmt.Errorf("there is no %s %q; did you mean %q?", what, name, nearest)
	}
	return found, fmt.Errorf("there is no %s %q; choose one of %s", what, name, strings.Join(names, ", "))
}
