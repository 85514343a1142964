package natsfront

import (
	"fmt"
	"log/slog"
	"regexp"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/link"
)

// natsLogger passes the server's complaints to our log. Its own logger would
// end the process on a fatal one.
type natsLogger struct {
	log   *slog.Logger
	fatal chan error

	mu     sync.Mutex
	minute time.Time // when the present one began
	lines  int       // in it
}

// linesAMinute keeps a stranger who knocks without end from filling the disk.
const linesAMinute = 30

var (
	connectionKey = regexp.MustCompile(link.KeyPrefix + `\w*`)
	// routine is what NATS warns of in the ordinary life of a cluster. The daemon
	// itself says when it lacks a quorum, or a peer.
	routine = regexp.MustCompile(`^(Waiting for routing|Error trying to connect to route|RAFT |JetStream (cluster|has not established|is not current) |Plaintext passwords)`)
)

func (l *natsLogger) Fatalf(format string, args ...any) {
	err := fmt.Errorf(format, args...)
	for _, arg := range args {
		if cause, ok := arg.(error); ok {
			err = cause
		}
	}
	select {
	case l.fatal <- err:
	default:
	}
}

func (l *natsLogger) Errorf(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if routine.MatchString(text) {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.minute) > time.Minute {
		l.minute, l.lines = time.Now(), 0
	}
	if l.lines++; l.lines <= linesAMinute {
		l.log.Warn(fmt.Sprintf("nats: %.500s", connectionKey.ReplaceAllString(text, "federate")))
	} else if l.lines == linesAMinute+1 {
		l.log.Warn("nats: further warnings are left out for a minute")
	}
}

func (l *natsLogger) Warnf(format string, args ...any) { l.Errorf(format, args...) }
func (*natsLogger) Noticef(string, ...any)             {}
func (*natsLogger) Debugf(string, ...any)              {}
func (*natsLogger) Tracef(string, ...any)              {}
