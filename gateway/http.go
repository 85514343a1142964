package gateway

import (
	"bytes"
	"context"
	"crypto/subtle"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/wire"
)

// ServeHTTP is [Serve] as a web service. Lines are posted to /sessions/NAME, where
// the client chooses the name, and the response holds their answers. A session lasts
// while its federate is joined, and is resigned by DELETE or after no request for idle.
// The last is a failure of the federate, and so is an end of ctx that has a cause of its own.
// With [Options.Security] it speaks HTTPS, and each request needs Basic authentication.
func ServeHTTP(ctx context.Context, listener net.Listener, idle time.Duration, options Options) error {
	d, err := newDoor(listener, &options)
	if err != nil {
		closeAll(listener)
		return err
	}
	if config := d.policy.TLS(); config != nil {
		listener = tls.NewListener(listener, config)
	}
	web := &webService{options: options, idle: idle, sessions: map[sessionKey]*webSession{}}
	mux := http.NewServeMux()
	mux.HandleFunc("POST /sessions/{name}", web.admit(web.post))
	mux.HandleFunc("DELETE /sessions/{name}", web.admit(web.delete))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "ok\n") })
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		http.Error(w, "Tactus gateway. POST lines of the line protocol to /sessions/NAME, with a name of your choice.", http.StatusNotFound)
	})
	server := d.webServer(ctx, d.policy.Guard(listener.Addr().String(), mux))
	server.ErrorLog = slog.NewLogLogger(options.log().Handler(), slog.LevelWarn)
	defer context.AfterFunc(ctx, func() { closeAll(server) })()
	err = server.Serve(listener)
	closeAll(server)
	if cause := context.Cause(ctx); !errors.Is(ctx.Err(), cause) {
		web.close(cause)
	} else {
		web.close(nil)
	}
	if errors.Is(err, http.ErrServerClosed) {
		return nil
	}
	return err
}

// webServer counts connections, and lets only a client that is admitted hold one.
func (d *door) webServer(ctx context.Context, handler http.Handler) *http.Server {
	type refusal struct{}
	return &http.Server{
		ReadHeaderTimeout: loginTime, MaxHeaderBytes: 64 << 10,
		BaseContext: func(net.Listener) context.Context { return ctx },
		ConnContext: func(ctx context.Context, conn net.Conn) context.Context {
			return context.WithValue(ctx, refusal{}, d.enter(conn))
		},
		ConnState: func(_ net.Conn, state http.ConnState) {
			if state == http.StateClosed {
				d.leave()
			}
		},
		DisableGeneralOptionsHandler: true,
		Handler: http.HandlerFunc(func(response http.ResponseWriter, request *http.Request) {
			keepOpen(response, false)
			if full, ok := request.Context().Value(refusal{}).(error); ok {
				http.Error(response, full.Error(), http.StatusServiceUnavailable)
			} else {
				handler.ServeHTTP(response, request)
			}
		}),
	}
}

// keepOpen says whether a connection outlasts this request, and its body may take any time.
func keepOpen(response http.ResponseWriter, keep bool) {
	var deadline time.Time
	if response.Header().Del("Connection"); !keep {
		response.Header().Set("Connection", "close")
		deadline = time.Now().Add(loginTime)
	}
	_ = http.NewResponseController(response).SetReadDeadline(deadline) // it fails only if the client has gone
}

// sessionKey gives each user names of their own, so that none can reach another's federate.
type sessionKey struct {
	user *access.User
	name string
}

func keyOf(request *http.Request) sessionKey {
	return sessionKey{access.UserOf(request), request.PathValue("name")}
}

type webService struct {
	options Options
	idle    time.Duration

	mu       sync.Mutex
	sessions map[sessionKey]*webSession
	closed   bool
}

type webSession struct {
	key sessionKey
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
		if size := len(request.PathValue("name")); size > wire.MaxName {
			http.Error(response, fmt.Sprintf("the session's name has %d bytes, and the limit is %d", size, wire.MaxName), http.StatusBadRequest)
			return
		}
		keepOpen(response, true)
		serve(response, request)
	}
}

// take returns the named session once it is free.
func (w *webService) take(ctx context.Context, key sessionKey, interrupt context.CancelFunc) (*webSession, error) {
	for {
		w.mu.Lock()
		s, closed := w.sessions[key], w.closed
		if s == nil && !closed && len(w.sessions) < maxClients {
			options := w.options
			options.setUser(key.user)
			if options.Launch == nil || options.Launch.Session == "" {
				options.Log = options.log().With("session", key.name)
			}
			s = &webSession{key: key, turn: make(chan struct{}, 1), ended: make(chan struct{}), session: NewSession(options)}
			w.sessions[key] = s
		}
		w.mu.Unlock()
		if s == nil && closed {
			return nil, errors.New("the gateway is shutting down")
		} else if s == nil {
			return nil, errFull("sessions")
		}
		select {
		case s.turn <- struct{}{}:
			w.mu.Lock()
			defer w.mu.Unlock()
			if s.interrupt = interrupt; s.expiry != nil {
				s.expiry.Stop()
			}
			return s, nil
		case <-s.ended:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// release ends a turn, and the session too unless it has a federate.
func (w *webService) release(s *webSession) {
	if s.session.member == nil {
		w.end(s, nil)
		return
	}
	s.expiry = time.AfterFunc(w.idle, func() {
		select {
		case s.turn <- struct{}{}:
			s.session.Log().Warn(fmt.Sprintf("no request has come for %v, so the federate is resigned; for a slower simulator, raise --idle", w.idle))
			w.end(s, fmt.Errorf("it made no request for %v", w.idle))
		default: // a request has just come
		}
	})
	<-s.turn
}

// end needs the session's turn.
func (w *webService) end(s *webSession, failure error) {
	if s.expiry != nil {
		s.expiry.Stop()
	}
	if err := s.session.Finish(failure); err != nil && failure == nil {
		s.session.Log().Warn(err.Error())
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.sessions, s.key)
	close(s.ended)
}

func (w *webService) post(response http.ResponseWriter, request *http.Request) {
	ctx, interrupt := context.WithCancel(request.Context())
	defer interrupt()
	s, err := w.take(ctx, keyOf(request), interrupt)
	if err != nil {
		http.Error(response, err.Error(), http.StatusServiceUnavailable)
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
	if w.remove(keyOf(request), nil) {
		response.WriteHeader(http.StatusNoContent)
	} else {
		http.Error(response, "there is no such session", http.StatusNotFound)
	}
}

// remove ends a session, and any wait that it is in.
func (w *webService) remove(key sessionKey, failure error) bool {
	w.mu.Lock()
	s := w.sessions[key]
	if s != nil && s.interrupt != nil {
		s.interrupt()
	}
	w.mu.Unlock()
	if s == nil {
		return false
	}
	select {
	case s.turn <- struct{}{}:
		w.end(s, failure)
	case <-s.ended:
	}
	return true
}

func (w *webService) close(failure error) {
	var ending sync.WaitGroup
	w.mu.Lock()
	w.closed = true
	for key := range w.sessions {
		ending.Go(func() { w.remove(key, failure) })
	}
	w.mu.Unlock()
	ending.Wait()
}
