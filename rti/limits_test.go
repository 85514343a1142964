package rti_test

import (
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/wire"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
)

func TestARefusalNamesTheLimit(t *testing.T) {
	t.Parallel()
	ctx, server := startServer(t, rti.Options{})
	longest := strings.Repeat("é", wire.MaxName/2)
	long := longest + "x"
	a, err := joinAs(ctx, t, server.URL(), "", longest, longest)
	check(t, err)
	_, federationErr := joinAs(ctx, t, server.URL(), "", long, "a")
	_, federateErr := joinAs(ctx, t, server.URL(), "", "f", long)
	_, createErr := server.Create(rti.FederationOptions{Name: long})
	for _, err := range []error{
		federationErr, federateErr, createErr, a.Register(ctx, "Car", long),
		a.Federate().ReserveObjectInstanceName(ctx, long), a.Federate().RegisterFederationSynchronizationPoint(ctx, long, nil),
	} {
		wantError(t, err, "has 1025 bytes, and the limit is 1024")
	}
	_, federationErr = joinAs(ctx, t, server.URL(), "", "caf\xe9", "a")
	_, federateErr = joinAs(ctx, t, server.URL(), "", "f", "caf\xe9")
	wantError(t, federationErr, "is not UTF-8")
	wantError(t, federateErr, "is not UTF-8")

	button, err := a.Model().InteractionClass("PushButton")
	check(t, err)
	wantError(t, a.Federate().SendInteraction(ctx, button.Handle, nil, make([]byte, wire.MaxSize+1)), "the limit is 67108864")
	conn := connectAs(ctx, t, server.URL(), "")
	empty, err := omt.Parse("empty.xml", []byte("<objectModel/>"))
	check(t, err)
	wantError(t, conn.CreateFederationExecution(ctx, "f", ambassador.HLAfloat64Time, slices.Repeat([]*omt.Module{empty}, 1001)...), "the limit is 1000")

	check(t, a.Register(ctx, "Car", longest))
	if got := server.Status().Federations; len(got) != 1 || got[0].Objects != 1 || got[0].Messages != 0 {
		t.Errorf("the refusals left %+v", got)
	}
}

func TestTheLimitOnFederations(t *testing.T) {
	t.Parallel()
	ctx, server := startServer(t, rti.Options{})
	for i := range 1000 {
		_, err := server.Create(rti.FederationOptions{Name: fmt.Sprint(i)})
		check(t, err)
	}
	conn := connectAs(ctx, t, server.URL(), "")
	_, err := joinAs(ctx, t, server.URL(), "", "f", "a")
	wantError(t, err, "1000 federations, which is the limit")
	check(t, errors.Join(conn.DestroyFederationExecution(ctx, "0"), conn.CreateFederationExecution(ctx, "f", ambassador.HLAfloat64Time, fom.Traffic())))
}

func TestAnyNameStaysText(t *testing.T) {
	t.Parallel()
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	check(t, err)
	t.Cleanup(func() { check(t, log.Close()) })
	ctx, server := startServer(t, rti.Options{HTTP: "127.0.0.1:0", Logger: slog.New(slog.NewTextHandler(log, nil))})
	names := []string{
		"a.b", "a b", " ", "*", ">", "tactus.>", "/", "a/evict/b", ".", "..", "../x", `C:\x`, "%2F", "%s%n", "a?b#c", `"}`,
		"a\r\nPUB x 0\r\n", "x\nlevel=ERROR", "\x00", "\x1b[2J", "交通", "مرور", "🚦",
	}
	var receivers []*ambassador.Mailbox[float64]
	for _, name := range names { // all at once, so that one that matched another would show
		sender, err := joinAs(ctx, t, server.URL(), "", name, name)
		check(t, err)
		receiver, err := joinAs(ctx, t, server.URL(), "", name, "receiver")
		check(t, errors.Join(err, sender.Register(ctx, "Car", name), sender.UpdateAt(ctx, name, map[string]any{"road": "Side"}, 1)))
		check(t, sender.Federate().RegisterFederationSynchronizationPoint(ctx, name, nil)) // its reply follows the update
		receivers = append(receivers, receiver)
	}
	metrics := fetch(t, server, "", "GET /metrics")
	for i, name := range names {
		label := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(name)
		wantPart(t, metrics, "\ntactus_federate_logical_time{federate=\""+label+`",federation="`+label+"\"} 0\n")
		segment := strings.ReplaceAll(url.PathEscape(name), ".", "%2E")
		wantPart(t, fetch(t, server, "", "POST /api/federations/"+segment+"/evict/"+segment), "200 OK")

		_, messages, err := receivers[i].Advance(ctx, 1)
		check(t, err)
		messages = slices.DeleteFunc(messages, func(m ambassador.Message[float64]) bool { return m.Kind != ambassador.Discover })
		if len(messages) != 1 || messages[0].From != name || messages[0].Object != name {
			t.Errorf("in %q there came %+v", name, messages)
		}
	}
	text, err := os.ReadFile(log.Name())
	check(t, err)
	wantPart(t, string(text), `msg="federate lost" federation="x\nlevel=ERROR" federate="x\nlevel=ERROR"`)
	for line := range strings.Lines(string(text)) {
		if !strings.HasPrefix(line, "time=") || strings.ContainsFunc(line[:len(line)-1], unicode.IsControl) {
			t.Errorf("the log has the line %q", line)
		}
	}
}
