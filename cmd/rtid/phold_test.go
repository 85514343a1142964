package main

import (
	"bufio"
	"cmp"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"

	"github.com/tactus-rti/tactus/ambassador"
)

const (
	pholdProcesses  = 3 // named 0, 1 and 2
	pholdPopulation = 8 // events for each, at the start
)

// phold plays a logical process of PHOLD up to a time, and prints each grant and delivery.
//
// Each event causes one more, at a random process and time. All processes hear it, and its
// number says whose it is. A process has one stream of random numbers, so one event that is
// lost, doubled or out of order changes all that follow.
func (p *player) phold(until int) (err error) {
	index, err := strconv.Atoi(p.Name())
	if err != nil {
		return err
	}
	random, out := rand.New(rand.NewPCG(uint64(index), 0)), bufio.NewWriter(os.Stdout)
	defer func() { err = cmp.Or(err, out.Flush()) }()
	agenda := make([]float64, pholdPopulation)
	for now, end := 0.0, float64(until); now < end; {
		var messages []ambassador.Message[float64]
		if now, messages, err = p.Next(p.ctx, slices.Min(append(agenda, end))); err != nil {
			return err
		}
		_, _ = fmt.Fprintln(out, "granted", now) // Flush has any error
		for _, m := range messages {
			var event parcel
			if err := m.Decode(&event); err != nil {
				return fmt.Errorf("%v from %s: %w", m.Kind, m.From, err)
			}
			_, _ = fmt.Fprintln(out, m.Time, m.From, event.N, len(event.Data), crc32.ChecksumIEEE(event.Data))
			if event.N%pholdProcesses == int64(index) {
				agenda = append(agenda, m.Time)
			}
		}
		for slices.Sort(agenda); len(agenda) > 0 && agenda[0] <= now; agenda = agenda[1:] {
			size := random.IntN(2 << 10)
			if random.IntN(200) == 0 {
				size = 300 << 10 // which goes in pieces
			}
			event, at := parcelOf(random.Int64(), size), now+1+random.ExpFloat64()
			if err := p.SendAt(p.ctx, "Parcel", event, at); err != nil {
				return err
			}
			if event.N%pholdProcesses == int64(index) {
				agenda = append(agenda, at)
			}
		}
	}
	return nil
}
