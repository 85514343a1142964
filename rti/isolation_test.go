package rti_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/vmihailenco/msgpack/v5"

	"github.com/tactus-rti/tactus/internal/access"
	"github.com/tactus-rti/tactus/internal/link"
	"github.com/tactus-rti/tactus/internal/natsdial"
	"github.com/tactus-rti/tactus/internal/pack"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/rti"
)

// raw is a plain nats.go client, which does whatever the server allows.
type raw struct {
	*nats.Conn
	t      *testing.T
	ctx    context.Context
	place  link.Client
	daemon string
}

func connectRaw(ctx context.Context, t *testing.T, url, credentials, key string) *raw {
	t.Helper()
	c := loadCredentials(t, credentials)
	r := &raw{t: t, ctx: ctx, place: link.ClientOf(natsdial.Target{Credentials: c}.User(), key)}
	options := []nats.Option{
		nats.Name(key), nats.UserInfo(c.User, c.Secret), nats.CustomInboxPrefix(r.place.Inbox()),
		nats.NoReconnect(), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
	}
	if c.NeedsTLS() {
		options = append(options, nats.Secure(c.TLS("localhost")))
	}
	var err error
	r.Conn, err = nats.Connect(url, options...)
	check(t, err)
	t.Cleanup(r.Close)
	return r
}

func (r *raw) listen(subject string) *nats.Subscription {
	sub, err := r.SubscribeSync(subject)
	check(r.t, err)
	return sub
}

func (r *raw) hello(id string) []byte {
	data, err := msgpack.Marshal(link.Hello{Version: link.Version, Link: id, Federation: "f"})
	check(r.t, err)
	return data
}

// open opens a link to the federation "f".
func (r *raw) open(id string) {
	r.t.Helper()
	answer, err := r.RequestWithContext(r.ctx, r.place.Open(link.AnyDaemon), r.hello(id))
	check(r.t, err)
	var welcome link.Welcome
	if check(r.t, msgpack.Unmarshal(answer.Data, &welcome)); welcome.Refusal != "" {
		r.t.Fatal(welcome.Refusal)
	}
	r.daemon = welcome.Daemon
}

// wantRefused checks the server's answer to what was last sent, which names the subject.
func (r *raw) wantRefused(subject string) {
	r.t.Helper()
	check(r.t, r.Flush())
	if err := r.LastError(); !errors.Is(err, nats.ErrPermissionViolation) || !strings.Contains(err.Error(), fmt.Sprintf("%q", subject)) {
		r.t.Errorf("%s is allowed: the last error is %v", subject, err)
	}
}

// frameOf returns the first frame that a link sends.
func frameOf(send func(*link.Link)) (frame []byte) {
	send(link.New(func(data []byte, _ bool) { frame = append(frame, data...) }))
	return frame
}

// forEachKindOfAccess gives try a daemon, and the credentials of a federate and of another client.
func forEachKindOfAccess(t *testing.T, try func(ctx context.Context, t *testing.T, server *rti.Server, own, other string)) {
	k, dir := newKeys(t, limited("cars")), t.TempDir()
	for name, test := range map[string]struct {
		options    rti.Options
		own, other string
	}{
		"no security":      {},
		"same credentials": {rti.Options{Security: k.dir}, k.of("cars"), k.of("cars")},
		"an operator":      {rti.Options{Security: k.dir}, k.of("cars"), k.of("admin")},
		"private":          {rti.Options{Private: true}, filepath.Join(dir, "own"), filepath.Join(dir, "other")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ctx, server := startServer(t, test.options)
			if test.options.Private {
				check(t, errors.Join(server.Admit("f", "a", test.own), server.Admit("f", "z", test.other)))
			}
			try(ctx, t, server, test.own, test.other)
		})
	}
}

func TestAClientCannotReadAnothersTraffic(t *testing.T) {
	t.Parallel()
	forEachKindOfAccess(t, func(ctx context.Context, t *testing.T, server *rti.Server, own, other string) {
		known, curious := connectRaw(ctx, t, server.URL(), own, "one"), connectRaw(ctx, t, server.URL(), other, "two")
		known.open("1")
		user := known.place.User()
		subs := []*nats.Subscription{curious.listen(curious.place.Down("*")), curious.listen(curious.place.Inbox() + ".>")}
		for _, subject := range []string{
			">", "*.>", "tactus.>", "tactus.*.*.*.*", "tactus.down.>", "tactus.up.>", "tactus.open.>", "tactus.hi.>",
			"tactus.down." + user + ".>", "tactus.down." + user + ".*.*", "tactus.down.*.*.1",
			known.place.Down("1"), known.place.Down("*"), known.place.Inbox() + ".>", known.place.Up(known.daemon, "1"),
			link.OpenPrefix(link.AnyDaemon) + "*.*", "tactus.daemons", "tactus.daemon.*", "_INBOX.>", "$SYS.>", "$JS.>",
		} {
			subs = append(subs, curious.listen(subject))
			curious.wantRefused(subject)
			queued, err := known.QueueSubscribeSync(strings.ReplaceAll(subject, string(known.place), string(curious.place)), "rtid")
			check(t, err)
			known.wantRefused(queued.Subject)
		}

		known.open("2")
		a, err := joinAs(ctx, t, server.URL(), own, "f", "a")
		check(t, err)
		b, err := joinAs(ctx, t, server.URL(), own, "f", "b")
		check(t, errors.Join(err, a.SendAt(ctx, "PushButton", nil, 1), a.Resign(ctx)))
		if _, messages, err := b.Advance(ctx, 1); err != nil || len(messages) != 1 {
			t.Fatalf("b got %v, %v", messages, err)
		}
		check(t, curious.Flush())
		for _, sub := range subs {
			if n, _, err := sub.Pending(); n != 0 || err != nil {
				t.Errorf("%s got %d messages, %v", sub.Subject, n, err)
			}
		}
	})
}

func TestAClientCannotSpeakInAnothersName(t *testing.T) {
	t.Parallel()
	forEachKindOfAccess(t, func(ctx context.Context, t *testing.T, server *rti.Server, own, other string) {
		a, forger := connectRaw(ctx, t, server.URL(), own, "one"), connectRaw(ctx, t, server.URL(), other, "two")
		down := a.listen(a.place.Down("*"))
		a.open("1")
		up := a.place.Up(a.daemon, "1")
		check(t, a.Publish(up, frameOf(func(l *link.Link) {
			l.Put(&wire.Message{Op: wire.Join, Name: "a", Flags: wire.Yes})
			l.Flush()
		})))
		for joined := false; !joined; joined = len(server.Status().Federations) == 1 && len(server.Status().Federations[0].Federates) == 1 {
			_, err := down.NextMsgWithContext(ctx)
			check(t, err)
		}
		inbox := a.listen(a.place.Inbox() + ".forged")

		leave := frameOf(func(l *link.Link) { l.Close("forged") })
		for _, subject := range []string{
			up, a.place.Up(a.daemon, link.Shared), a.place.Up("*", "*"), link.UpPrefix(a.daemon) + ">", link.UpPrefix(a.daemon) + a.place.User() + ".*.1",
			a.place.Down("1"), inbox.Subject, a.place.Open(link.AnyDaemon), forger.place.Down("1"),
			"tactus.daemons", "tactus.daemon." + a.daemon, "tactus.owner.x", "$SYS.REQ.SERVER.PING.CONNZ", "$JS.API.STREAM.LIST",
		} {
			check(t, forger.Publish(subject, leave))
			forger.wantRefused(subject)
		}
		// Nor do the daemon and NATS say for it what it may not say itself.
		check(t, errors.Join(
			forger.PublishRequest(forger.place.Open(link.AnyDaemon), inbox.Subject, forger.hello("2")),
			forger.PublishRequest(forger.place.Up("nobody", "1"), inbox.Subject, leave),
			forger.PublishRequest(forger.place.Up(a.daemon, "3"), inbox.Subject, leave),
			forger.PublishMsg(&nats.Msg{Subject: forger.place.Up(a.daemon, "1"), Header: nats.Header{"Nats-Trace-Dest": {inbox.Subject}}}),
			forger.Publish(forger.place.Up(a.daemon, "1"), leave), // the same number, of its own link
		))
		// Nor does the name ahead of a frame reach beyond its own links, or into the daemon's own lines to NATS.
		for _, name := range []string{"1", string(a.place) + ".1", "x 0\r\n\r\nPUB " + inbox.Subject + " 0\r\n\r\nPUB x.1"} {
			var named pack.Writer
			named.String(name)
			named.Raw(leave)
			check(t, forger.PublishRequest(forger.place.Up(a.daemon, link.Shared), inbox.Subject, named.Bytes()))
		}
		forger.open("4") // so the daemon has dealt with all that
		check(t, a.Flush())
		if n, _, err := inbox.Pending(); n != 0 || err != nil {
			t.Errorf("%d forged answers came, %v", n, err)
		}
		_, err := joinAs(ctx, t, server.URL(), own, "f", "a")
		wantError(t, err, `already has a federate named "a"`)

		check(t, a.Publish(up, leave)) // from its own connection, the same frame does end it
		for len(server.Status().Federations) > 0 {
			check(t, errors.Join(a.Flush(), ctx.Err()))
		}
	})
}

func TestARawClientNeedsCredentials(t *testing.T) {
	t.Parallel()
	k := newKeys(t)
	policy, err := access.LoadPolicy(k.dir)
	check(t, err)
	_, secured := startServer(t, rti.Options{Security: k.dir})
	_, private := startServer(t, rti.Options{Private: true})
	for url, transport := range map[string]nats.Option{
		secured.URL(): nats.Secure(loadCredentials(t, k.of("admin")).TLS("localhost")), private.URL(): nats.Name("plain"),
	} {
		for i, shown := range []nats.Option{
			nats.Name("nothing"), nats.UserInfo("admin", ""), nats.UserInfo("rtid", ""), nats.UserInfo(access.Anonymous, ""),
			nats.UserInfo("cluster", policy.ClusterSecret), nats.Token(policy.ClusterSecret),
		} {
			nc, err := nats.Connect(url, transport, shown)
			if nc.Close(); !errors.Is(err, nats.ErrAuthorization) {
				t.Errorf("%s, with the credentials numbered %d: %v", url, i, err)
			}
		}
	}
}
