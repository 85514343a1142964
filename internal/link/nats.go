package link

import (
	"bytes"
	"errors"
	"time"

	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/lane"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
)

// Version numbers the frames and the messages in them.
const Version = 1

// Hello opens a link. It is a msgpack map, as is [Welcome], so that any two
// versions can at least tell each other that they differ.
type Hello struct {
	Version    int    `msgpack:"version"`
	Link       string `msgpack:"link"` // a token, chosen by the federate
	Federation string `msgpack:"federation"`
}

// ParseHello reads a [Hello]. Of one of another version it reads only that number, as the
// rest may mean anything.
func ParseHello(data []byte) (hello Hello, err error) {
	if len(data) > 4*wire.MaxName {
		return hello, errors.New("it is too long")
	}
	if err := pack.Check(data); err != nil {
		return hello, err
	}
	var head struct {
		Version int `msgpack:"version"`
	}
	if err := msgpack.Unmarshal(data, &head); err != nil || head.Version != Version {
		return Hello{Version: head.Version}, err
	}
	err = msgpack.Unmarshal(data, &hello)
	return hello, err
}

// Welcome answers a [Hello].
type Welcome struct {
	Refusal string        `msgpack:"refusal,omitempty"`
	Daemon  string        `msgpack:"daemon"` // a random token: a restarted daemon is another daemon
	Grace   time.Duration `msgpack:"grace"`  // how long either end waits for an absent peer
	// Patient says that the daemon's silence is no sign of its end. It shares a machine with
	// its federates, so its end closes their connections.
	Patient bool `msgpack:"patient,omitempty"`
}

// ParseWelcome reads a [Welcome].
func ParseWelcome(data []byte) (welcome Welcome, err error) {
	if err = pack.Check(data); err == nil {
		err = msgpack.Unmarshal(data, &welcome)
	}
	return welcome, err
}

// TickEvery returns how often to call [Link.Tick].
func TickEvery(grace time.Duration) time.Duration {
	return min(max(grace/10, 5*time.Millisecond), 500*time.Millisecond)
}

// Shared stands for the link in the subject that a connection's frames share. NATS remembers
// where a subject leads, and who may use it, for only so many subjects.
const Shared = "_"

// OverNATS returns the transport that publishes to the peer's subject, with the link's name
// ahead of each frame. A probe gives own, our subject for this link alone, as its reply, so
// that NATS reports there when the peer has no subscription.
func OverNATS(l *lane.Lane, name, peer, own string) Transport {
	var w pack.Writer
	w.String(name)
	head := w.Bytes()
	return func(frame []byte, probe bool) {
		if probe {
			l.Publish(peer, own, head, frame)
		} else {
			l.Publish(peer, "", head, frame)
		}
	}
}

// Unwrap returns the name of the link that a NATS message is for, and its frame. One that does
// not begin with a name, such as NATS's own report, is for the link that its subject ends in.
func Unwrap(subject, data []byte) (name, frame []byte) {
	var r pack.Reader
	r.Reset(data)
	if name = r.Bin(); r.Err() != nil {
		return subject[bytes.LastIndexByte(subject, '.')+1:], data
	}
	return name, data[len(data)-r.Len():]
}
