package federate

import (
	"encoding/json"
	"math"
	"testing"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/fault"
	"github.com/tactus-rti/tactus/cmd/libtactus/internal/values"
	"github.com/tactus-rti/tactus/internal/access/accesstest"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t *testing.T, errs ...error) {
	t.Helper()
	for i, err := range errs {
		if err != nil {
			t.Fatalf("call %d: %v", i+1, err)
		}
	}
}

func wantFailure(t *testing.T, name string, err error) {
	t.Helper()
	if fault.Of(err).Name != name {
		t.Errorf("got %v, want %s", err, name)
	}
}

// join returns a federate that waits for nobody, with a lookahead of 1.
func join(t *testing.T, url, name, declaration string) *Federate {
	t.Helper()
	f := &Federate{ctx: t.Context()}
	must(t, f.Option("rti", url), f.Option("federation", "f"), f.Option("name", name),
		f.Option("fom", "../../testdata/freight.xml"), f.Option("constrained", "false"),
		f.Option(declaration, "Truck"), f.Join("1"))
	t.Cleanup(func() { must(t, f.leave()) })
	return f
}

// deliver polls the sender first, which waits until the RTI has all that it sent.
func deliver(t *testing.T, from, to *Federate) {
	t.Helper()
	must(t, from.Poll(0), to.Poll(0))
}

func wantValues(t *testing.T, f *Federate, want string) {
	t.Helper()
	if got, err := Get(f, "", (*values.Value).JSON); got != want || err != nil {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestObjectKeepsLatestValues(t *testing.T) {
	url := rtitest.Start(t).URL()
	owner, watcher := join(t, url, "owner", "publish"), join(t, url, "watcher", "subscribe")
	must(t, owner.Register("Truck", "t"),
		owner.Set("speed", 1.0), owner.Set("driver", "Ann"), owner.Update("t", ""),
		owner.Set("speed", 2.0), owner.Update("t", "4"))
	deliver(t, owner, watcher)

	for i, want := range []string{`{}`, `{"driver":"Ann","speed":1}`, `{"speed":2}`} {
		_, err := watcher.SelectMessage(i)
		must(t, err)
		wantValues(t, watcher, want)
	}
	must(t, watcher.SelectObject("t"))
	wantFailure(t, "Absent", watcher.SelectObject("u"))
	wantValues(t, watcher, `{"driver":"Ann","speed":2}`)
	for item, want := range map[Item]string{ItemName: "watcher", ItemClass: "Truck", ItemObject: "t", ItemSender: "owner", ItemTime: "4"} {
		if got, err := watcher.Info(item); got != want || err != nil {
			t.Errorf("item %d: got %q, %v; want %q", item, got, err, want)
		}
	}

	must(t, owner.Delete("t", ""))
	deliver(t, owner, watcher)
	wantFailure(t, "Absent", watcher.SelectObject("t"))
	_, err := watcher.Info(ItemClass)
	wantFailure(t, "BadArgument", err)
}

func TestProvideNamesItsAttributes(t *testing.T) {
	url := rtitest.Start(t).URL()
	owner, watcher := join(t, url, "owner", "publish"), join(t, url, "watcher", "subscribe")
	must(t, owner.Register("Truck", "t"), watcher.Declare("request", "Truck", "speed, loaded"))
	deliver(t, watcher, owner)
	if kind, err := owner.SelectMessage(0); kind != int(ambassador.Provide) {
		t.Fatalf("got kind %d, %v", kind, err)
	}
	wantValues(t, owner, `{"loaded":true,"speed":true}`)
}

func TestRefusedAdvanceKeepsTheTime(t *testing.T) {
	f := join(t, rtitest.Start(t).URL(), "a", "publish")
	_, _, err := Advance(f, "advance", int64(3), false)
	wantFailure(t, "WrongType", err)
	for _, bad := range []float64{NoTime, math.NaN()} {
		_, _, err = Advance(f, "advance", bad, false)
		wantFailure(t, "InvalidLogicalTime", err)
	}
	if now, done, err := Advance(f, "advance", 0.5, false); now != 0.5 || done || err != nil {
		t.Errorf("got %v, %v, %v", now, done, err)
	}
}

func TestAvailableLeavesTheInstantOpen(t *testing.T) {
	f := join(t, rtitest.Start(t).URL(), "a", "publish")
	must(t, f.Resign(), f.Option("publish", "Order"), f.Join("0"))
	_, _, err := Advance(f, "advance", 1.0, true)
	must(t, err, f.Send("Order", "1"))
	_, _, err = Advance(f, "advance", 2.0, false)
	must(t, err)
	wantFailure(t, "InvalidLogicalTime", f.Send("Order", "2"))
}

func TestJoinAgainAfterTheRTIHasGone(t *testing.T) {
	server := rtitest.Start(t)
	f := join(t, server.URL(), "a", "publish")
	wantFailure(t, "FederateAlreadyExecutionMember", f.Option("name", "b"))
	must(t, server.Close())
	wantFailure(t, "NotConnected", f.Poll(60))
	must(t, f.Option("rti", rtitest.Start(t).URL()), f.Join("1"), f.Resign())
}

func TestTime(t *testing.T) {
	for _, c := range []struct{ got, want json.Number }{
		{Time(float64(NoTime)), ""}, {Time(int64(NoTime)), ""}, {Time(-1.0), "-1"}, {Time(math.Copysign(0, -1)), "0"},
		{Time(0.1), "0.1"}, {Time(float64(1 << 60)), "1152921504606846976"}, {Time(int64(1<<53 + 1)), "9007199254740993"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestPanicIsAFailure(t *testing.T) {
	var table Table
	handle, err := table.Open()
	must(t, err)
	if code := table.Call(handle, func(*Federate) error { panic("oops") }); code != fault.Failed {
		t.Errorf("got code %d", code)
	}
	if got := table.Failure(handle); got.Name != "RTIinternalError" || got.Message != "oops" {
		t.Errorf("got %+v", got)
	}
	if code := table.Close(handle); code != fault.OK {
		t.Errorf("closing: code %d", code)
	}
}

func TestCredentialsComeFromAnOptionOrTheEnvironment(t *testing.T) {
	keys := accesstest.Folder(t, true)
	f := &Federate{ctx: t.Context()}
	must(t, f.Option("rti", rtitest.StartWith(t, rti.Options{Security: keys}).URL()), f.Option("federation", "f"))
	wantFailure(t, "ConnectionFailed", f.Join("1"))
	must(t, f.Option("credentials", accesstest.File(keys, "admin")), f.Join("1"), f.Resign())
	t.Setenv("TACTUS_CREDENTIALS", accesstest.File(keys, "admin"))
	must(t, f.Option("credentials", ""), f.Join("1"), f.Resign())
}
