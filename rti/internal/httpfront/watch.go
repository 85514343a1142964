package httpfront

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/tactus-rti/tactus/fom/fomlist"
	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/rti/internal/host"
	"github.com/tactus-rti/tactus/rti/status"
)

// views are the routes below /api/watch.
var views = map[string]func(host.Sight, *query) (any, error){
	"lease": func(s host.Sight, _ *query) (any, error) {
		classes := len(s.Model.ObjectClasses()) + len(s.Model.InteractionClasses())
		return map[string]any{"recording": s.Recording(), "classes": classes, "plan": s.Plan != nil}, nil
	},
	"flows": func(s host.Sight, q *query) (any, error) {
		return s.Flows(q.Get("federate"), q.number("limit", 200, 1000)), nil
	},
	"objects": func(s host.Sight, q *query) (any, error) {
		return s.Objects(q.Get("class"), q.Get("text"), q.number("offset", 0, math.MaxInt), q.number("limit", 50, 1000))
	},
	"interactions": func(s host.Sight, q *query) (any, error) {
		return s.Interactions(q.Get("class"), q.Get("text"), uint64(q.number("after", 0, math.MaxInt)), q.number("limit", 100, 1000))
	},
	"series": func(s host.Sight, q *query) (any, error) { return s.Series(q.needed("object"), q.needed("value")) },
	"plan":   func(s host.Sight, q *query) (any, error) { return s.View.Plan(s.Plan, q.number("limit", 2000, 10_000)) },
	"fom":    func(s host.Sight, q *query) (any, error) { return fomlist.New(s.Model, q.Has("all")) },
}

// watcher serves the views. The federation is named in the query, where any name survives a browser.
type watcher struct{ RTI }

func (rti watcher) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	q := &query{Values: r.URL.Query()}
	view, name := views[r.PathValue("view")], q.needed("federation")
	if view == nil {
		writeError(w, http.StatusNotFound, "there is no such view; there are lease, flows, objects, interactions, series, plan and fom")
		return
	} else if q.fault != nil {
		writeError(w, http.StatusBadRequest, q.fault.Error())
		return
	} else if err := access.UserOf(r).CheckFederation(name); err != nil {
		writeError(w, http.StatusForbidden, err.Error())
		return
	}
	sight, err := rti.Watch(name)
	if err != nil {
		rti.sendElsewhere(w, name, err)
		return
	}
	result, err := view(sight, q)
	if err = cmp.Or(q.fault, err); err != nil {
		writeError(w, http.StatusBadRequest, err.Error())
		return
	}
	writeJSON(w, http.StatusOK, result)
}

// sendElsewhere names the daemon that has a federation, if another has. Values stay with their owner.
func (rti watcher) sendElsewhere(w http.ResponseWriter, name string, notFound error) {
	report := rti.Status()
	if i := slices.IndexFunc(report.Federations, func(f status.Federation) bool { return f.Name == name }); i >= 0 {
		for _, daemon := range report.Daemons {
			if daemon.ID == report.Federations[i].Daemon {
				writeError(w, http.StatusConflict, fmt.Sprintf("the federation %q runs on the daemon %s; for its data, open that daemon's console, at %s",
					name, daemon.ID, cmp.Or(daemon.HTTP, "an address that --http must give it")))
				return
			}
		}
	}
	writeError(w, http.StatusNotFound, notFound.Error())
}

// query reads a request's parameters, and keeps the first fault.
type query struct {
	url.Values
	fault error
}

func (q *query) needed(key string) string {
	if q.Get(key) == "" {
		q.fault = cmp.Or(q.fault, fmt.Errorf("the query lacks %s; add %[1]s=NAME", key))
	}
	return q.Get(key)
}

func (q *query) number(key string, usual, most int) int {
	if !q.Has(key) {
		return usual
	}
	n, err := strconv.Atoi(q.Get(key))
	if err != nil || n < 0 || n > most {
		q.fault = cmp.Or(q.fault, fmt.Errorf("%s is %.40q; give a whole number from 0 to %d", key, q.Get(key), most))
		return 0
	}
	return n
}
