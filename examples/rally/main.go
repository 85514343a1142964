// Command rally is a whole federate. It returns each ball that comes to it.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/tactus-rti/tactus/ambassador"
)

type Ball struct{ Hits int32 }

func main() {
	ctx := context.Background()
	mb, err := ambassador.Join(ctx, ambassador.Config[float64]{
		Lookahead: 1, Publish: []string{"Ball"}, Subscribe: []string{"Ball"},
	})
	check(err)
	if mb.Name() == "left" {
		check(mb.SendAt(ctx, "Ball", Ball{Hits: 1}, 1))
	}
	for !mb.Done() {
		now, messages, err := mb.Next(ctx, mb.Until()) // nextEventRequest
		check(err)
		for _, m := range messages {
			var ball Ball
			check(m.Decode(&ball))
			fmt.Printf("time %v: hit %d from %s\n", now, ball.Hits, m.From)
			check(mb.SendAt(ctx, "Ball", Ball{Hits: ball.Hits + 1}, now+1.5))
		}
	}
	check(mb.Resign(ctx))
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
