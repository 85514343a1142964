package launcher

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/study"
	"github.com/tactus-rti/tactus/rti/status"
)

// A route returns its status, and its JSON or else the text of an error.
type route func(*http.Request) (int, any)

func newDesk(federation string) *desk {
	d := &desk{name: federation, again: make(chan rerun, 1)}
	d.handle("GET /api/run", (*access.User).MayEnter, d.getRun)
	d.handle("GET /api/run/log", (*access.User).MayOperate, d.getLog)
	d.handle("POST /api/run/stay", (*access.User).MayOperate, d.postStay)
	d.handle("POST /api/run/again", (*access.User).MayOperate, d.postAgain)
	d.handle("POST /api/run/stop", (*access.User).MayOperate, d.postStop)
	return d
}

func (d *desk) handle(pattern string, may func(*access.User, string) bool, serve route) {
	d.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		code, answer := http.StatusForbidden, any("this route needs the credentials of an operator of the run's federation")
		if may(access.UserOf(r), d.name) {
			code, answer = serve(r)
		}
		if code != http.StatusOK {
			answer = map[string]any{"error": answer}
		}
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(code)
		_ = json.NewEncoder(w).Encode(answer) // an error means that the client has gone
	})
}

func (d *desk) look() shown {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.shown
}

func (d *desk) getRun(r *http.Request) (int, any) {
	s := d.look()
	answer := struct {
		Name       string             `json:"name"`
		Number     int                `json:"number"`
		Ended      bool               `json:"ended"`
		Summary    string             `json:"summary,omitempty"`
		Error      string             `json:"error,omitempty"`
		Seed       *int64             `json:"seed,omitempty"`
		Federates  []string           `json:"federates,omitempty"`
		Repeatable bool               `json:"repeatable"`
		Last       *status.Federation `json:"last,omitempty"`
		Study      *study.Standing    `json:"study,omitempty"`
	}{Name: d.name, Number: s.number, Ended: s.ended, Summary: s.summary, Error: s.fault, Federates: s.federates, Repeatable: s.repeatable}
	if s.fault != "" && !access.UserOf(r).MayOperate(d.name) {
		answer.Error = "the run has failed, and its log says why" // the error quotes a federate's output
	}
	if s.federation != nil {
		if answer.Seed = &s.seed; s.ended {
			answer.Last = new(s.federation.Status())
		}
	}
	if s.standing != nil {
		answer.Study = new(s.standing())
	}
	return http.StatusOK, answer
}

func (d *desk) getLog(r *http.Request) (int, any) {
	name := r.URL.Query().Get("federate")
	log := d.look().logs[name]
	if log == nil {
		return http.StatusNotFound, fmt.Sprintf("the run has no federate named %.100q; give one of its own as federate=NAME", name)
	}
	text, dropped := log.Read()
	return http.StatusOK, map[string]any{"text": text, "dropped_bytes": dropped}
}

func (d *desk) postStay(r *http.Request) (int, any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.until = time.Now().Add(attention); r.URL.Query().Has("leaving") {
		d.until = time.Now().Add(farewell)
	}
	return http.StatusOK, struct{}{}
}

func (d *desk) postAgain(r *http.Request) (int, any) {
	d.mu.Lock()
	defer d.mu.Unlock()
	query := r.URL.Query()
	seed, badSeed := strconv.ParseInt(cmp.Or(query.Get("seed"), fmt.Sprint(d.seed)), 10, 64)
	paused, badPaused := strconv.ParseBool(cmp.Or(query.Get("paused"), "false"))
	switch {
	case badSeed != nil:
		return http.StatusBadRequest, fmt.Sprintf("the seed is %.40q; give a whole number that fits in 64 bits", query.Get("seed"))
	case badPaused != nil:
		return http.StatusBadRequest, fmt.Sprintf("paused is %.40q; give true or false", query.Get("paused"))
	case !d.ended:
		return http.StatusConflict, "the run has not ended; stop it first"
	case !d.repeatable:
		return http.StatusConflict, "a study, or a run with --data, is made again from the command line"
	}
	d.ended, d.until = false, time.Now().Add(attention)
	d.again <- rerun{seed, paused} // which has room, as each end allows one
	return http.StatusOK, struct{}{}
}

func (d *desk) postStop(*http.Request) (int, any) {
	stop := d.look().stopStudy
	if stop == nil {
		return http.StatusConflict, "this route stops a study; for a run, post to /api/federations/NAME/stop"
	}
	stop()
	return http.StatusOK, struct{}{}
}
