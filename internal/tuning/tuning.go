// Package tuning suits Go's runtime to a program that passes small messages on. A
// library may not do that, so it is for commands alone.
package tuning

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// ForRelaying sets the threads and the collector, unless the environment has its
// own settings.
func ForRelaying() {
	// A frame passes through four goroutines, and with a second thread each
	// hand-off wakes that for nothing.
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(1)
	}
	if os.Getenv("GOGC") == "" {
		paceCollector(time.Time{})
	}
}

// paceCollector runs after each collection. NATS allocates for each frame, so under
// a stream the daemon's few megabytes would be collected hundreds of times a second.
// Such a heap may grow fivefold between collections, and any other twofold as usual.
func paceCollector(last time.Time) {
	const small, often = 8 << 20, 100 * time.Millisecond
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	if time.Since(last) < often && live[0].Value.Uint64() < small {
		debug.SetGCPercent(400)
	} else {
		debug.SetGCPercent(100)
	}
	runtime.AddCleanup(new(*int), paceCollector, time.Now())
}
