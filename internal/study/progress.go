package study

import (
	"fmt"
	"time"
)

// progress counts replications. Those kept from an earlier try say nothing of the speed.
type progress struct {
	name                      string
	began                     time.Time
	total, kept, done, failed int
	begun                     map[place]float64 // the share that is done of those under way
}

func newProgress(name string, total, kept int) *progress {
	return &progress{name: name, began: time.Now(), total: total, kept: kept, begun: map[place]float64{}}
}

func (p *progress) line() string {
	tried := p.done + p.failed
	over := p.kept + tried
	work := float64(tried)
	for _, share := range p.begun {
		work += share
	}
	line := fmt.Sprintf("%s: %d of %s (%d%%)", p.name, over, count(p.total, "replication"), int(100*(float64(p.kept)+work))/p.total)
	if p.failed > 0 {
		line += fmt.Sprintf(", %d failed", p.failed)
	}
	if work > 0 && over < p.total {
		left := time.Duration(float64(time.Since(p.began)) / work * (float64(p.total-p.kept) - work))
		line += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
	}
	return line
}
