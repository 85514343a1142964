// Sea is a ship that closes the coast and shells a column on the land. Times are in
// hours, distances in nautical miles, and speeds in knots.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
)

// properties come from the federation file.
type properties struct {
	Offshore, Knots float64 // where the ship starts, and how fast it closes
	Range           float64 // how far from the coast it opens fire
	Reload, Flight  float64 // between two shells, and from a launch to its strike
}

// position is what the land reports.
type position struct{ Inland, Speed float64 }

// shell is the arguments of a Launch and a Jam, and with its aim those of a Strike.
type shell struct {
	Shell  int     `json:"shell"`
	Inland float64 `json:"inland,omitempty"`
}

type ship struct {
	*ambassador.Mailbox[float64]
	properties
	target   position
	seen     float64       // when that was reported
	strikes  map[int]shell // all that it has fired
	defeated int           // of those, by jamming
}

func main() {
	ctx := context.Background()
	s := ship{strikes: map[int]shell{}}
	check(ambassador.Properties(&s.properties))
	var err error
	s.Mailbox, err = ambassador.Join(ctx, ambassador.Config[float64]{Turns: true})
	check(err)

	s.schedule(ctx, "Ready", max(0, s.Offshore-s.Range)/s.Knots, nil)
	for !s.Done() {
		_, messages, err := s.Next(ctx, ambassador.Final[float64]())
		check(err)
		for _, m := range messages {
			s.handle(ctx, m)
		}
	}
	check(s.Measure(ctx, "fired", float64(len(s.strikes))))
	check(s.Measure(ctx, "jammed", float64(s.defeated)))
	check(s.Resign(ctx))
}

// handle passes over the ship's own Launch and Strike, which are for the land to hear.
func (s *ship) handle(ctx context.Context, m ambassador.Message[float64]) {
	switch now := s.Now(); m.Name {
	case "Position":
		check(m.Decode(&s.target))
		s.seen = now
	case "Ready":
		impact := now + s.Flight
		strike := shell{Shell: len(s.strikes) + 1, Inland: s.target.Inland + s.target.Speed*(impact-s.seen)}
		s.strikes[strike.Shell] = strike
		fmt.Printf("%.2f h: shell %d is aimed %.2f nmi inland\n", now, strike.Shell, strike.Inland)
		s.schedule(ctx, "Launch", now, shell{Shell: strike.Shell})
		s.schedule(ctx, "Strike", impact, strike)
		s.schedule(ctx, "Ready", now+s.Reload, nil)
	case "Jam":
		// Only its owner can cancel an event.
		var jam shell
		check(m.Decode(&jam))
		inTime, err := s.Cancel(ctx, "Strike", s.strikes[jam.Shell])
		check(err)
		if inTime {
			s.defeated++
			fmt.Printf("%.2f h: shell %d is jammed\n", now, jam.Shell)
		}
	}
}

func (s *ship) schedule(ctx context.Context, name string, t float64, args any) {
	check(s.Schedule(ctx, ambassador.Event[float64]{Name: name, Time: t, Args: args}))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
