package world_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// act makes a random change, on so few keys that changes often collide.
func (f *peer) act(random *rand.Rand) {
	key, n := fmt.Sprint("s", random.IntN(4)), random.IntN(3)
	s, found := f.ships.Find(key)
	switch choice := random.IntN(7); {
	case !found && choice < 3:
		must(f.ships.Add(key, Ship{CargoTons: n, Crew: new(int32(n))}))
	case !found:
		must(f.ships.Add(key, Ship{Holds: [][]float64{{float64(n)}}}))
	case choice == 0:
		f.ships.Remove(key)
	case choice == 1:
		s.Crew = new(int32(n))
	case choice == 2:
		s.Holds = [][]float64{{float64(n)}}
	case choice == 3:
		s.At = f.Name()
	default:
		s.CargoTons = n
	}
}

// play returns all that three models saw. They send at uneven times, and may
// apply with changes unsent. A fourth joins late if asked to.
func play(t *testing.T, seed uint64, late bool) (history []string) {
	p, random := newPort(t), rand.New(rand.NewPCG(seed, 0))
	a, _, _ := p.join("a"), p.join("b"), p.join("c")
	for step := range 40 {
		if late && step == 25 {
			succeed(p.join("late").world.CatchUp(p.ctx))
		}
		for _, f := range p.peers {
			for range random.IntN(5) {
				if f.act(random); random.IntN(3) == 0 {
					succeed(f.world.Send(p.ctx, f.Now()+1+float64(random.IntN(4))/2))
				}
			}
		}
		p.advance()
		for _, f := range p.peers {
			history = append(append(history, f.events...), f.fleet())
		}
		if step%10 == 9 {
			for range 6 {
				p.step()
			}
			p.agree(a.fleet())
			p.quiet()
		}
	}
	return history
}

func TestWorldsConvergeAndRepeat(t *testing.T) {
	for seed := range uint64(8) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			if !slices.Equal(play(t, seed, false), play(t, seed, false)) {
				t.Error("two runs differ")
			}
			play(t, seed, true)
		})
	}
}
