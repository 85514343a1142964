package mm2

import (
	"math"

	"github.com/tactus-rti/tactus/eventgraph/random"
)

const (
	arrival = iota
	startService
	endService
)

type event struct {
	time float64
	kind int
}

type bare struct {
	g            random.Generator
	heap         []event
	now          float64
	events       uint64
	queued, idle int
	areas        [2]float64
}

// Bare has no kit at all.
func Bare() Queue {
	b := &bare{g: new(random.Streams).Shared(), idle: servers}
	b.push(arrival, b.draw(meanGap))
	return b
}

func (b *bare) draw(mean float64) float64 { return -mean * math.Log(max(b.g.Float64(), 0x1p-54)) }

func (b *bare) push(kind int, delay float64) {
	b.heap = append(b.heap, event{b.now + delay, kind})
	for h, i := b.heap, len(b.heap)-1; i > 0 && h[i].time < h[(i-1)/2].time; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (b *bare) pop() event {
	first, h := b.heap[0], b.heap[:len(b.heap)-1]
	b.heap[0], b.heap = b.heap[len(h)], h
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].time < h[child].time {
			child++
		}
		if h[i].time <= h[child].time {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return first
}

func (b *bare) advance(time float64) {
	b.areas[0] += float64(b.queued) * (time - b.now)
	b.areas[1] += float64(b.idle) * (time - b.now)
	b.now = time
}

func (b *bare) RunUntil(time float64) (uint64, error) {
	for ; b.heap[0].time <= time; b.events++ {
		e := b.pop()
		switch b.advance(e.time); e.kind {
		case arrival:
			b.queued++
			b.push(arrival, b.draw(meanGap))
		case startService:
			b.queued, b.idle = b.queued-1, b.idle-1
			b.push(endService, b.draw(meanService))
			continue
		case endService:
			b.idle++
		}
		if b.queued > 0 && b.idle > 0 {
			b.push(startService, 0)
		}
	}
	b.advance(time)
	return b.events, nil
}

func (b *bare) Means() [2]float64 { return [2]float64{b.areas[0] / b.now, b.areas[1] / b.now} }
