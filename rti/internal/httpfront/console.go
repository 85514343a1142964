package httpfront

import (
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/page"
)

//go:embed static
var files embed.FS

// registerConsole adds the page and its routes. Values and logs are more private than
// status, so the policy for run control guards them.
func registerConsole(mux *http.ServeMux, rti RTI, policy *access.Policy, address string) {
	static, _ := fs.Sub(files, "static") // the name is valid
	page.Register(mux, static)
	mux.HandleFunc("GET /api/console", func(w http.ResponseWriter, r *http.Request) {
		name, secret, _ := r.BasicAuth()
		user, known := policy.Authenticate(name, secret)
		writeJSON(w, http.StatusOK, map[string]bool{"locked": !known, "operator": known && (user == nil || user.Operator), "run": rti.Run() != nil})
	})
	private := func(next http.Handler) http.Handler { return policy.Guard(address, forOwnPages(next)) }
	mux.Handle("GET /api/watch/{view}", private(watcher{rti}))
	mux.Handle("GET /api/watch/new", private(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		may := access.UserOf(r).SeesAll()
		if may {
			rti.WatchNew()
		}
		writeJSON(w, http.StatusOK, map[string]bool{"watched": may})
	})))
	if run := rti.Run(); run != nil {
		mux.Handle("/api/run", private(run))
		mux.Handle("/api/run/", private(run))
	}
}

// timed tells a client what its answer has cost, by which the console sets its pace.
type timed struct {
	http.ResponseWriter
	began time.Time
}

func (w timed) WriteHeader(code int) {
	w.Header().Set("Server-Timing", fmt.Sprintf("rti;dur=%.2f", time.Since(w.began).Seconds()*1000))
	w.ResponseWriter.WriteHeader(code)
}

// forOwnPages refuses even a GET from a page of another origin, since one starts a recording
// or keeps a run from exiting.
func forOwnPages(next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if site := r.Header.Get("Sec-Fetch-Site"); site == "cross-site" || site == "same-site" {
			writeError(w, http.StatusForbidden, "this route is not for pages of other origins")
			return
		}
		w.Header().Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	}
}
