// Package random has generators, independent streams of them, and random variates that
// are chosen by name. Its default generator and its methods are Simkit's, so a model can
// draw Simkit's own numbers.
package random

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
)

// Generator gives uniform numbers from 0 up to, but not including, 1. A [*rand.Rand] is one.
type Generator interface{ Float64() float64 }

// The constants of MT19937.
const (
	twisterWords  = 624
	twisterOffset = 397
	twisterMatrix = 0x9908b0df
	simkitSeed    = 4357
)

// twister is MT19937.
type twister struct {
	words [twisterWords]uint32
	next  int
}

// MersenneTwister returns MT19937. For a seed from 1 to 2^32-1 it starts as the 1998
// version and Simkit do. Any other seed fills its whole state, so that the streams of
// a large study do not meet as 32-bit seeds would.
func MersenneTwister(seed uint64) Generator {
	t := &twister{next: twisterWords}
	if seed != 0 && seed == uint64(uint32(seed)) {
		for i, word := 0, uint32(seed); i < twisterWords; i, word = i+1, word*69069 {
			t.words[i] = word
		}
		return t
	}
	fill := rand.NewPCG(seed, ^seed)
	for i := range t.words {
		t.words[i] = uint32(fill.Uint64())
	}
	return t
}

func (t *twister) Float64() float64 {
	if t.next >= twisterWords {
		t.twist()
	}
	y := t.words[t.next]
	t.next++
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return float64(y^y>>18) * 0x1p-32
}

func (t *twister) twist() {
	w := &t.words
	mix := func(high, low, far uint32) uint32 {
		y := high&(1<<31) | low&(1<<31-1)
		return far ^ y>>1 ^ -(y&1)&twisterMatrix
	}
	// In three parts, so that no index needs a remainder.
	const wrap, last = twisterWords - twisterOffset, twisterWords - 1
	for i := range wrap {
		w[i] = mix(w[i], w[i+1], w[i+twisterOffset])
	}
	for i := wrap; i < last; i++ {
		w[i] = mix(w[i], w[i+1], w[i-wrap])
	}
	w[last], t.next = mix(w[last], w[0], w[last-wrap]), 0
}

// PCG returns the generator of that name in math/rand/v2, which has 53 bits to the twister's 32.
func PCG(seed uint64) Generator { return rand.New(rand.NewPCG(seed, ^seed)) }

// Streams are the generators of one replication. A stream's numbers depend only on the
// seed, the replication and the stream's own number. So a variate that has a stream to itself
// draws the same numbers however the rest of the model changes: common random numbers.
//
// The zero Streams are ready for use, and the shared one is then Simkit's.
type Streams struct {
	Seed        *int64 // nil for Simkit's own numbers in replication 0
	Replication int
	// Owner tells apart the shared streams of a federation's models. Numbered ones ignore it.
	Owner string
	// New makes each generator. The default is [MersenneTwister].
	New func(seed uint64) Generator

	open map[streamKey]*stream
}

type streamKey struct {
	family string
	number int64
	copy   int // tells apart the private streams of one seed
}

// stream can be given a new generator while variates hold it.
type stream struct {
	Generator
	restarts int
}

// Shared returns the stream of the variates that have none of their own.
func (s *Streams) Shared() Generator { return s.get(streamKey{"shared", simkitSeed, 0}) }

// Stream returns an independent stream. The same number gives the same generator.
func (s *Streams) Stream(number int) Generator { return s.get(streamKey{"numbered", int64(number), 0}) }

// Seeded returns a private stream that, with no Seed and in replication 0, starts from this
// very seed. Otherwise it is as independent as any other, so that replications differ. Each
// call gives a new generator, and those of one seed draw the same numbers.
func (s *Streams) Seeded(seed int64) Generator { return s.get(streamKey{"seeded", seed, len(s.open)}) }

// Restart moves every stream to the start of another replication.
func (s *Streams) Restart(replication int) {
	s.Replication = replication
	for key, open := range s.open {
		open.Generator = s.start(key)
		open.restarts++
	}
}

func (s *Streams) get(key streamKey) Generator {
	if s.open == nil {
		s.open = map[streamKey]*stream{}
	}
	if s.open[key] == nil {
		s.open[key] = &stream{Generator: s.start(key)}
	}
	return s.open[key]
}

func (s *Streams) start(key streamKey) Generator {
	newGenerator, seed, owner := s.New, "none", ""
	if newGenerator == nil {
		newGenerator = MersenneTwister
	}
	if key.family == "shared" {
		owner = s.Owner
	}
	if s.Seed != nil {
		seed = fmt.Sprint(*s.Seed)
	} else if s.Replication == 0 && key.family != "numbered" && owner == "" {
		return newGenerator(uint64(key.number))
	}
	// Users rely on the numbers of a seed, so this text must never change.
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %d %s %d %s", seed, s.Replication, key.family, key.number, owner))
	return newGenerator(binary.BigEndian.Uint64(sum[:]))
}
