package gateway

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"os"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/wire"
)

// Options say how simulators are served. The zero Options speak the line protocol,
// to the RTI at [ambassador.DefaultRTI], and keep no log.
type Options struct {
	RTI         string // as nats://HOST:PORT
	Credentials string // for the RTI; see [ambassador.WithCredentials]
	// Dir is where the paths of FOM files start; empty for the working directory.
	// If Confined, no file outside it is read, and with no Dir none at all.
	Dir      string
	Confined bool

	// Security is a folder from rtid secure, which says who may connect to [Serve] and
	// [ServeHTTP]. Without it they refuse a listener beyond loopback, unless Insecure.
	Security string
	Insecure bool

	Launch  *Launch // nil unless rtid run has started the simulator
	Dialect Dialect // nil for the line protocol
	Log     *slog.Logger

	policy *access.Policy // read from Security
	user   *access.User   // who has logged in
}

// Launch is what a federation file has decided. It overrides a join's own keys.
type Launch struct {
	Federation, Name string
	Until, Seed      json.Number
	Step             string          // see [ambassador.Config.Step]
	Properties       json.RawMessage // a JSON object, on one line
	// Session, if set, is the only one that [ServeHTTP] serves. It is a secret.
	Session string
}

// OptionsFromEnvironment returns the options for a program that rtid run has
// started, and for any other the zero Options.
func OptionsFromEnvironment() Options {
	o := Options{RTI: os.Getenv(wire.EnvRTI)}
	if federation := os.Getenv(wire.EnvFederation); federation != "" && o.RTI != "" {
		o.Launch = &Launch{
			Federation: federation, Name: os.Getenv(wire.EnvFederate), Step: os.Getenv(wire.EnvStep),
			Until: json.Number(os.Getenv(wire.EnvUntil)), Seed: json.Number(os.Getenv(wire.EnvSeed)),
		}
		var properties bytes.Buffer
		if json.Compact(&properties, []byte(os.Getenv(wire.EnvProperties))) == nil {
			o.Launch.Properties = properties.Bytes()
		}
	}
	return o
}

func (o *Options) log() *slog.Logger {
	if o.Log == nil {
		return slog.New(slog.DiscardHandler)
	}
	return o.Log
}

func (o *Options) setUser(user *access.User) {
	if o.user = user; user != nil {
		o.Log = o.log().With("user", user.Name)
	}
}

// Dialect begins a conversation in some form of lines, and returns what answers
// them on out. It may make requests of its own, such as a join. Writing to out
// never fails.
type Dialect func(ctx context.Context, s *Session, out io.Writer) (Answerer, error)

// Answerer answers one line. An error ends the conversation, as a failure.
type Answerer func(ctx context.Context, line Line) error

// Line is one that a simulator has written, and that is not blank.
type Line struct {
	Number int    // from 1
	Text   []byte // without its end; valid only during the call
	Err    error  // why it could not be read, in which case it has no Text

	followed bool // more has come already
}

// MaxLine is the most bytes that a line may have.
const MaxLine = 32 << 20

var errLongLine = fmt.Errorf("the line is longer than the limit of %d MiB; send less at a time", MaxLine>>20)

func (o *Options) begin(ctx context.Context, s *Session, out io.Writer) (Answerer, error) {
	if o.Dialect != nil {
		return o.Dialect(ctx, s, out)
	}
	return LineProtocol(s, s.Do, out), nil
}
