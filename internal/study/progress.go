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
}

func newProgress(name string, total, kept int) *progress {
	return &progress{name: name, began: time.Now(), total: total, kept: kept}
}

func (p *progress) line() string {
	tried := p.done + p.failed
	over := p.kept + tried
	line := fmt.Sprintf("%s: %d of %s (%d%%)", p.name, over, count(p.total, "replication"), 100*over/p.total)
	if p.failed > 0 {
		line += fmt.Sprintf(", %d failed", p.failed)
	}
	if tried > 0 && over < p.total {
		left := time.Since(p.began) / time.Duration(tried) * time.Duration(p.total-over)
		line += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
	}
	return line
}
