package launcher

import (
	"context"
	"io"
	"net/http"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/study"
	"github.com/tactus-rti/tactus/launcher/internal/output"
	"github.com/tactus-rti/tactus/rti"
)

// A page says each second that it is open, and counts as that for a while. When one says that it
// is leaving, there is still time for it to be reloaded, and for any other to speak.
const attention, farewell = 15 * time.Second, 3 * time.Second

// desk is the launcher's side of the console: the routes at /api/run. A nil desk shows nothing.
type desk struct {
	http.ServeMux
	name  string // of the federation
	again chan rerun

	mu    sync.Mutex
	until time.Time // when a console no longer counts as open
	shown
}

// shown is the present run or study.
type shown struct {
	number     int // counts the runs
	seed       int64
	federates  []string
	logs       map[string]*output.Recent
	federation *rti.Federation
	repeatable bool

	standing  func() study.Standing
	stopStudy func()

	ended          bool
	summary, fault string
}

type rerun struct {
	seed   int64
	paused bool
}

// showRun must come before the federates start.
func (d *desk) showRun(r *run) {
	if d == nil {
		return
	}
	logs := map[string]*output.Recent{}
	for _, m := range r.members {
		logs[m.Name] = &output.Recent{}
		m.log = io.MultiWriter(m.log, logs[m.Name])
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.shown = shown{
		number: d.number + 1, seed: r.file.Seed, federates: r.file.names(), logs: logs, federation: r.federation,
		repeatable: r.options.Saves.Data == "", // or it would meet the checkpoint of the last
	}
}

func (d *desk) showStudy(standing func() study.Standing, stop func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.shown = shown{number: 1, standing: standing, stopStudy: stop}
}

func (d *desk) attended() bool { return d != nil && d.attentionLeft() > 0 }

func (d *desk) attentionLeft() time.Duration {
	d.mu.Lock()
	defer d.mu.Unlock()
	return time.Until(d.until)
}

// await returns what a console asks to run next, or nil once none is open.
func (d *desk) await(ctx context.Context, summary string, err error) *rerun {
	d.mu.Lock()
	if d.ended, d.summary, d.fault = true, summary, ""; err != nil {
		d.fault = err.Error()
	}
	d.mu.Unlock()
	for d.attended() {
		select {
		case next := <-d.again:
			return &next
		case <-ctx.Done():
			return nil
		case <-time.After(min(d.attentionLeft(), farewell)):
		}
	}
	return nil
}
