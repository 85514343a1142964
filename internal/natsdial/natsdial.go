// Package natsdial connects to NATS as every part of Tactus does: by the addresses that
// the user gave before any other, with their credentials, and again at once after a cut.
package natsdial

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/lane"
)

// Timeout is how long something that stays silent may pass for a server.
var Timeout = 3 * time.Second

// minPayload is what a link's largest frame needs.
const minPayload = 260 << 10

// Target says where to connect, and as whom.
type Target struct {
	Address     string // one URL, or several with commas between
	Credentials *access.Credentials
	// Dialer, if set, leads to a server in this process, which needs no TLS.
	Dialer lane.Dialer
}

// urls reads the address as nats.go does. That reports any that is malformed.
func (t Target) urls() (urls []*url.URL) {
	for text := range strings.SplitSeq(t.Address, ",") {
		if text = strings.TrimSpace(text); text == "" {
			continue
		} else if !strings.Contains(text, "://") {
			text = "nats://" + text
		}
		if u, err := url.Parse(text); err == nil {
			urls = append(urls, u)
		}
	}
	return urls
}

// certified returns the name that the certificate of a host must have. A cluster advertises
// IP addresses, so its nodes may show a certificate for the name that the user knows it by.
func (t Target) certified(host string) string {
	urls := t.urls()
	given := slices.ContainsFunc(urls, func(u *url.URL) bool { return u.Hostname() == host })
	if !given && len(urls) > 0 && net.ParseIP(host) != nil && net.ParseIP(urls[0].Hostname()) == nil {
		return urls[0].Hostname()
	}
	return host
}

// User returns the name that goes in the subjects.
func (t Target) User() string {
	name := t.Credentials.User
	if urls := t.urls(); len(urls) > 0 {
		if _, both := urls[0].User.Password(); both { // alone, it is a token
			name = urls[0].User.Username()
		}
	}
	if !access.ValidUserName(name) {
		return access.Anonymous
	}
	return name
}

// String returns the address without any secret in it.
func (t Target) String() string {
	urls := strings.Split(t.Address, ",")
	for i, text := range urls {
		if at := strings.LastIndex(text, "@"); at >= 0 {
			urls[i] = "nats://" + text[at+1:]
		}
	}
	return strings.Join(urls, ",")
}

// The ways in which a connection fails, beside having no answer at all.
var (
	ErrNotNATS = errors.New("it does not speak NATS")
	ErrRefused = errors.New("it does not let this client in")
	ErrUnsafe  = errors.New("no secure connection")
	// ErrCredentials is one kind of ErrRefused.
	ErrCredentials = fmt.Errorf("%w", ErrRefused)
)

// Connect connects through the dialer that wrap returns, such as a lane.
func (t Target) Connect(ctx context.Context, wrap func(lane.Dialer) lane.Dialer, options ...nats.Option) (*nats.Conn, error) {
	d := newDialer(ctx, t)
	options = append([]nats.Option{
		nats.Timeout(Timeout), nats.SetCustomDialer(secured{wrap(d), d}), nats.SkipSubjectValidation(),
		nats.SkipHostLookup(), // the dialer needs the name, which is what a certificate has
		nats.DontRandomize(), nats.ReconnectToServer((&order{given: max(len(t.urls()), 1)}).next), nats.MaxReconnects(-1),
		nats.ReconnectBufSize(-1), // the link does the resending, and decides when to give up
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // or it prints them
	}, options...)
	if c := t.Credentials; c.NATS != "" {
		options = append(options, nats.UserCredentials(c.NATS))
	} else if c.User != "" {
		options = append(options, nats.UserInfo(c.User, c.Secret))
	}
	nc, err := nats.Connect(t.Address, options...)
	for range 8 { // a cut can come in mid-handshake too
		if !wasCut(err) || ctx.Err() != nil {
			break
		}
		nc, err = nats.Connect(t.Address, options...)
	}
	switch fault := d.fault.Load(); {
	case !d.detach():
		nc.Close() // it allows nil
		return nil, ctx.Err()
	case err == nil && nc.MaxPayload() < minPayload:
		nc.Close()
		return nil, fmt.Errorf("%w: its max_payload is %d bytes; set that to 1MB, the default", ErrRefused, nc.MaxPayload())
	case err == nil:
		return nc, nil
	case strings.Contains(strings.ToLower(err.Error()), "authorization violation"):
		return nil, fmt.Errorf("%w: %s", ErrCredentials, t.advice())
	case strings.Contains(err.Error(), "maximum connections"):
		return nil, fmt.Errorf("%w: it is at its limit of connections", ErrRefused)
	case fault != nil:
		return nil, *fault
	case d.reached.Load():
		return nil, fmt.Errorf("%w (%w)", ErrNotNATS, err)
	}
	if _, malformed := errors.AsType[*url.Error](err); malformed {
		return nil, errors.New("the address is not a URL such as nats://HOST:PORT") // its own words would quote any secret
	}
	return nil, err
}

func wasCut(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.ErrClosedPipe) || errors.Is(err, syscall.ECONNRESET)
}

func (t Target) advice() string {
	if t.User() == access.Anonymous {
		return "it asks for credentials; name their file in TACTUS_CREDENTIALS"
	}
	return fmt.Sprintf("it does not accept the credentials of %s; they may be for another RTI, or an earlier run", t.User())
}

// secured tells nats.go that TLS is seen to. It must lie beneath a lane, which reads frames.
type secured struct {
	lane.Dialer
	own *dialer // beneath it
}

func (secured) SkipTLSHandshake() bool { return true }
