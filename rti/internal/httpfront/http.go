// Package httpfront serves the daemon's health, status, metrics and run control.
package httpfront

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"regexp"
	"runtime"
	"runtime/pprof"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

// Control pauses, resumes, steps or stops a federation, and reports on it.
type Control func(federation, control string) (status.Federation, error)

// Handler returns the routes. Serve them only once federates can join.
func Handler(report func() status.Report, control Control) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector(report), collectors.NewGoCollector(collectors.WithGoCollectorRuntimeMetrics(
		collectors.GoRuntimeMetricsRule{Matcher: regexp.MustCompile(`^/gc/heap/live:bytes$`)})),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	// An error in writing means that the client has gone, so none is checked.
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError}))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "ok\n")
	})
	mux.HandleFunc("GET /api/federations", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(report())
	})
	mux.HandleFunc("POST /api/federations/{name}/{control}", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		federation, err := control(r.PathValue("name"), r.PathValue("control"))
		if err == nil {
			_ = json.NewEncoder(w).Encode(federation)
			return
		}
		if errors.Is(err, host.ErrNotFound) {
			w.WriteHeader(http.StatusNotFound)
		} else {
			w.WriteHeader(http.StatusConflict)
		}
		_ = json.NewEncoder(w).Encode(map[string]string{"error": err.Error()})
	})
	// Not net/http/pprof, which would add its routes to the embedding program's own.
	mux.HandleFunc("GET /debug/pprof/heap", func(w http.ResponseWriter, _ *http.Request) {
		runtime.GC() // or the profile is as old as the last collection
		w.Header().Set("Content-Type", "application/octet-stream")
		_ = pprof.WriteHeapProfile(w)
	})
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "Tactus RTI\n\n/api/federations\n/healthz\n/metrics\n")
	})
	return http.NewCrossOriginProtection().Handler(mux) // a web page must not pause a run
}
