package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// tuneRuntime suits Go's runtime to hosting an RTI, unless the environment has
// its own settings. A library may not do this, but rtid owns its process.
func tuneRuntime() {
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
