package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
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
		paceCollector(struct{}{})
	}
}

// paceCollector lets a small heap grow fivefold between collections, and a large
// one twofold as usual. NATS allocates for each frame, so by default the daemon's
// few megabytes would be collected hundreds of times a second. It runs again after
// each collection.
func paceCollector(struct{}) {
	const headroom = 16 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*headroom/(live[0].Value.Uint64()+1), 100), 400)))
	runtime.AddCleanup(new(*int), paceCollector, struct{}{})
}
