package gateway

import (
	"bytes"
	"context"
	"crypto/subtle"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync"
	"time"
)

// ServeHTTP is [Serve] as a web service. Lines are posted to /sessions/NAME, where
// the client chooses the name, and the response holds their answers. A session lasts
// while its federate is joined, and is resigned by DELETE or after no request for idle.
func ServeHTTP(ctx context.Context, listener net.Listener, idle time.Duration, options Options) error {
	options.Confined = true
	web := &webService{options: options, idle: idle, sessions: map[string]*webSession{}}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /sessions/{name}", web.admit(web.post))
	mux.HandleFunc("DELETE /sessions/{name}", web.admit(web.delete))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "Tactus gateway. POST lines of the line protocol to /sessions/NAME, with a name of your choice.", http.StatusNotFound)
	})
	server := &http.Server{
		Handler: http.NewCrossOriginProtection().Handler(mux), ReadHeaderTimeout: 10 * time.Second,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { closeAll(server) })()
	err := server.Serve(listener)
	closeAll(server)
	web.close()
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

type webService struct {
	options Options
	idle    time.Duration

	mu       sync.Mutex
	sessions map[string]*webSession
	closed   bool
}

type webSession struct {
	name string
	// turn holds a value while the session is in use. Once the session has ended,
	// that is for good.
	turn      chan struct{}
	ended     chan struct{}
	interrupt context.CancelFunc // ends the request under way; guarded by the service's lock

	session *Session
	answer  Answerer
	out     bytes.Buffer
	batch   batch
	expiry  *time.Timer
}

// admit keeps all but a launched simulator from the service that is for it.
func (w *webService) admit(serve http.HandlerFunc) http.HandlerFunc {
	return func(response http.ResponseWriter, request *http.Request) {
		l := w.options.Launch
		if l != nil && l.Session != "" && subtle.ConstantTimeCompare([]byte(l.Session), []byte(request.PathValue("name"))) != 1 {
			http.Error(response, "this service is for one federate, which has its address in TACTUS_GATEWAY", http.StatusForbidden)
			return
		}
		serve(response, request)
	}
}

// take returns the named session once it is free, or nil if ctx ends first.
func (w *webService) take(ctx context.Context, name string, interrupt context.CancelFunc) *webSession {
	for {
		w.mu.Lock()
		s := w.sessions[name]
		if s == nil && !w.closed {
			options := w.options
			if options.Launch == nil || options.Launch.Session == "" {
				options.Log = options.log().With("session", name)
			}
			s = &webSession{name: name, turn: make(chan struct{}, 1), ended: make(chan struct{}), session: NewSession(options)}
			w.sessions[name] = s
		}
		w.mu.Unlock()
		if s == nil {
			return nil
		}
		select {
		case s.turn <- struct{}{}:
			w.mu.Lock()
			defer w.mu.Unlock()
			if s.interrupt = interrupt; s.expiry != nil {
				s.expiry.Stop()
			}
			return s
		case <-s.ended:
		case <-ctx.Done():
			return nil
		}
	}
}

// release ends a turn, and the session too unless it has a federate.
func (w *webService) release(s *webSession) {
	if s.session.member == nil {
		w.end(s)
		return
	}
	s.expiry = time.AfterFunc(w.idle, func() {
		select {
		case s.turn <- struct{}{}:
			s.session.Log().Warn(fmt.Sprintf("no request has come for %v, so the federate is resigned; for a slower simulator, raise --idle", w.idle))
			w.end(s)
		default: // a request has just come
		}
	})
	<-s.turn
}

// end needs the session's turn.
func (w *webService) end(s *webSession) {
	if s.expiry != nil {
		s.expiry.Stop()
	}
	if err := s.session.Close(); err != nil {
		s.session.Log().Warn(err.Error())
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.sessions, s.name)
	close(s.ended)
}

func (w *webService) post(response http.ResponseWriter, request *http.Request) {
	ctx, interrupt := context.WithCancel(request.Context())
	defer interrupt()
	s := w.take(ctx, request.PathValue("name"), interrupt)
	if s == nil {
		return
	}
	defer w.release(s)
	// A client's going is seen only once its body has been read, so each line is
	// answered when the next, or the end, has come.
	lines := newLineReader(request.Body)
	next, err := lines.next()
	if s.answer == nil && (err == nil || err == io.EOF) {
		var beginErr error
		if s.answer, beginErr = s.session.options.begin(ctx, s.session, &s.out); beginErr != nil {
			err = beginErr
		}
	}
	for err == nil && ctx.Err() == nil {
		line := next
		if next, err = lines.next(); err == nil || err == io.EOF {
			if fault := s.batch.answer(ctx, s, line); fault != nil {
				err = fault
			}
		}
	}
	if ctx.Err() != nil {
		s.session.Log().Info("the client gave up on a request; posting it again goes on from where it stopped")
		s.batch.abandon()
		return
	}
	s.batch.writeTo(&s.out)
	response.Header().Set("Content-Type", "application/x-ndjson")
	if err != nil && err != io.EOF {
		response.WriteHeader(http.StatusBadRequest)
		fmt.Fprintln(&s.out, err)
	}
	_, _ = s.out.WriteTo(response) // it fails only if the client has gone
	s.out = bytes.Buffer{}
}

func (w *webService) delete(response http.ResponseWriter, request *http.Request) {
	if w.remove(request.PathValue("name")) {
		response.WriteHeader(http.StatusNoContent)
	} else {
		http.Error(response, "there is no such session", http.StatusNotFound)
	}
}

// remove ends a session, and any wait that it is in.
func (w *webService) remove(name string) bool {
	w.mu.Lock()
	s := w.sessions[name]
	if s != nil && s.interrupt != nil {
		s.interrupt()
	}
	w.mu.Unlock()
	if s == nil {
		return false
	}
	select {
	case s.turn <- struct{}{}:
		w.end(s)
	case <-s.ended:
	}
	return true
}

func (w *webService) close() {
	var ending sync.WaitGroup
	w.mu.Lock()
	w.closed = true
	for name := range w.sessions {
		ending.Go(func() { w.remove(name) })
	}
	w.mu.Unlock()
	ending.Wait()
}
