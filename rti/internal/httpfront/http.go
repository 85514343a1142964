// Package httpfront serves the daemon's console, health, status, metrics and run control.
package httpfront

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

// RTI is what the routes show and control.
type RTI interface {
	// Ready returns why federates cannot join, or nil.
	Ready() error
	// Status covers the whole cluster, and Own this daemon alone, as each is scraped.
	Status() status.Report
	Own() status.Report
	QueueLimit() int
	Troubles() (lost, faults uint64)
	Control(host.Order) (status.Federation, error)
	// Watch looks into a federation of this daemon.
	Watch(federation string) (host.Sight, error)
	// WatchNew is [host.Host.WatchNew].
	WatchNew()
	// Run is the handler of /api/run, or nil.
	Run() http.Handler
}

// Handler returns the routes, for a listener at address. One policy is for the page, status and
// metrics, and the other for all else.
func Handler(rti RTI, watching, controlling *access.Policy, address string) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{rti}, collectors.NewGoCollector(collectors.WithGoCollectorRuntimeMetrics(
		collectors.GoRuntimeMetricsRule{Matcher: regexp.MustCompile(`^/gc/heap/live:bytes$`)})),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	// An error in writing means that the client has gone, so none is checked.
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", forThoseWhoSeeAll(promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError}).ServeHTTP))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) {
		if err := rti.Ready(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		_, _ = io.WriteString(w, "ok\n")
	})
	mux.HandleFunc("GET /api/federations", func(w http.ResponseWriter, r *http.Request) {
		report := rti.Status()
		report.Federations = slices.DeleteFunc(report.Federations, func(f status.Federation) bool { return !access.UserOf(r).MayEnter(f.Name) })
		writeJSON(w, http.StatusOK, report)
	})
	mux.HandleFunc("POST /api/federations", func(w http.ResponseWriter, _ *http.Request) { // or it is redirected to the next
		w.Header().Set("Allow", "GET, HEAD")
		writeError(w, http.StatusMethodNotAllowed, "post to /api/federations/NAME/CONTROL")
	})
	mux.HandleFunc("POST /api/federations/{path...}", func(w http.ResponseWriter, r *http.Request) { control(rti, w, r) })
	// Not net/http/pprof, which would add its routes to the embedding program's own.
	mux.Handle("GET /debug/pprof/heap", forThoseWhoSeeAll(func(w http.ResponseWriter, _ *http.Request) {
		runtime.GC() // or the profile is as old as the last collection
		w.Header().Set("Content-Type", "application/octet-stream")
		_ = pprof.WriteHeapProfile(w)
	}))
	registerConsole(mux, rti, controlling, address)
	watch, act := watching.Guard(address, mux), controlling.Guard(address, mux)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasPrefix(r.URL.Path, "/api/") {
			w = timed{w, time.Now()}
		}
		if r.Method == http.MethodGet || r.Method == http.MethodHead {
			watch.ServeHTTP(w, r)
		} else {
			act.ServeHTTP(w, r)
		}
	})
}

// control serves /api/federations/NAME/CONTROL and /api/federations/NAME/evict/FEDERATE.
// It cuts the path itself, since a pattern's wildcard takes no name that is just a slash.
func control(rti RTI, w http.ResponseWriter, r *http.Request) {
	var parts [3]string
	given := strings.Split(r.URL.EscapedPath(), "/")[3:]
	for i := range min(len(given), len(parts)) {
		parts[i], _ = url.PathUnescape(given[i]) // the server has checked the path
	}
	order := host.Order{Federation: parts[0], Control: parts[1], Federate: parts[2]}
	if len(given) < 2 || len(given) > 3 || len(given) == 3 && order.Control != "evict" {
		writeError(w, http.StatusNotFound, "there is no such route; write a slash in a name as %2F")
		return
	}
	if user := access.UserOf(r); !user.MayOperate(order.Federation) {
		writeError(w, http.StatusForbidden, fmt.Sprintf("%s is not an operator of the federation %q; rtid secure --operator makes one", user.Name, order.Federation))
		return
	}
	switch federation, err := rti.Control(order); {
	case err == nil:
		writeJSON(w, http.StatusOK, federation)
	case errors.Is(err, host.ErrNotFound):
		writeError(w, http.StatusNotFound, err.Error())
	default:
		writeError(w, http.StatusConflict, err.Error())
	}
}

func forThoseWhoSeeAll(serve http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if access.UserOf(r).SeesAll() {
			serve(w, r)
		} else {
			writeError(w, http.StatusForbidden, "this route needs credentials that are not limited to some federations")
		}
	}
}

func writeError(w http.ResponseWriter, code int, text string) {
	writeJSON(w, code, map[string]string{"error": text})
}

func writeJSON(w http.ResponseWriter, code int, v any) {
	text, _ := json.Marshal(v) // before the header, which gives the time taken
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	_, _ = w.Write(append(text, '\n'))
}
