package rti_test

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/fom"
	"github.com/tactus-rti/tactus/internal/browsertest"
	"github.com/tactus-rti/tactus/omt"
	"github.com/tactus-rti/tactus/rti"
	"github.com/tactus-rti/tactus/rti/rtitest"
)

func TestWatchingChangesNoTrace(t *testing.T) {
	want := traceOf(t, func(_ *rti.Server, _ *rti.Federation, start func()) { start() })
	got := traceOf(t, func(server *rti.Server, federation *rti.Federation, start func()) {
		look := func(view string) string { return fetch(t, server, "", "GET /api/watch/"+view+"?federation=f") }
		look("lease")
		for start(); len(federation.Status().Departed) < 3; {
			for _, view := range []string{"flows", "objects", "interactions", "plan", "fom"} {
				wantPart(t, look(view), "200 OK")
			}
		}
		wantPart(t, look("flows"), `{"from":"a","to":"b","kind":"interaction","class":"PushButton","messages":`)
	})
	if got != want {
		t.Errorf("the watched trace has %d lines, and the other %d", strings.Count(got, "\n"), strings.Count(want, "\n"))
	}
}

func TestWatchingNeedsCredentialsAndASoundRequest(t *testing.T) {
	t.Parallel()
	k := newKeys(t, limited("cars", "f", "absent"))
	ctx, server := startServer(t, rti.Options{Security: k.dir, HTTP: anyPort})
	for _, federation := range []string{"f", "hidden"} {
		_, err := joinAs(ctx, t, server.URL(), k.of("admin"), federation, "a")
		check(t, err)
	}
	for route, want := range map[string]string{
		"console":                                    `{"locked":false,"operator":false,"run":false}`,
		"watch/objects?federation=f":                 `{"total":0,"objects":[]}`,
		"watch/objects?federation=hidden":            "403 ",
		"watch/objects?federation=absent":            "404 ",
		"watch/new":                                  `{"watched":false}`,
		"watch/objects":                              "400 Bad Request {\"error\":\"the query lacks federation",
		"watch/objects?federation=f&limit=-1":        "give a whole number from 0 to 1000",
		"watch/interactions?federation=f&class=Honk": "400 ",
		"watch/series?federation=f&object=c":         "the query lacks value",
		"watch/series?federation=f&object=c&value=x": "there is no object named",
		"watch/other?federation=f":                   "there is no such view",
		"run":                                        "404 ",
	} {
		wantPart(t, fetch(t, server, k.of("cars"), "GET /api/"+route), want)
	}
	wantPart(t, fetch(t, server, k.of("admin"), "GET /api/watch/lease?federation=f", "Sec-Fetch-Site: cross-site"), "403 ")
	wantPart(t, fetch(t, server, k.of("admin"), "GET /api/watch/new", "Sec-Fetch-Site: cross-site"), "403 ")
	wantPart(t, fetch(t, server, k.of("admin"), "GET /", "Sec-Fetch-Site: cross-site"), "200 ")
}

func TestWatchingForNewFederationsCatchesTheirFirstValues(t *testing.T) {
	t.Parallel()
	server, ctx := rtitest.StartWith(t, rti.Options{HTTP: anyPort}), t.Context()
	firstValues := func(federation string) string {
		mb, err := ambassador.Join(ctx, ambassador.Config[int64]{
			RTI: server.URL(), Federation: federation, Name: "a", FOM: []*omt.Module{fom.Traffic()}, Lookahead: 1, Publish: []string{"Car"},
		})
		check(t, err)
		defer func() { check(t, mb.Resign(ctx)) }()
		succeed(t, mb.Register(ctx, "Car", "c"), mb.Update(ctx, "c", map[string]any{"stopped": true}), mb.Register(ctx, "Car", "d"))
		return fetch(t, server, "", "GET /api/watch/objects?limit=1&federation="+federation)
	}
	wantPart(t, firstValues("unwatched"), `"values":{}`)
	wantPart(t, fetch(t, server, "", "GET /api/watch/new"), `{"watched":true}`)
	wantPart(t, firstValues("watched"), `"values":{"stopped":true}`)
}

func TestWatchingAnotherDaemonsFederationSaysWhereToLook(t *testing.T) {
	t.Parallel()
	_, p := startPairWith(t, rti.Options{HTTP: anyPort})
	wantPart(t, fetch(t, p.other, "", "GET /api/watch/lease?federation=f"), "open that daemon's console, at "+p.owner.HTTPAddr())
}

func TestTheConsoleShowsAStuckFederationExactly(t *testing.T) {
	t.Parallel()
	const markup, late = `<img src=x onerror="throw 1">`, 1<<53 + 1
	server := rtitest.StartWith(t, rti.Options{HTTP: anyPort})
	tab, ctx := browsertest.Open(t, server.HTTPURL()), t.Context()
	tab.WaitText("#views", "No federation is running")
	tab.Wait(`(performance.setResourceTimingBufferSize(1e6), performance.getEntriesByType("resource").some(e => e.name.includes("watch/new")))`)

	join := func(federation, name string) *ambassador.Mailbox[int64] {
		classes := []string{"Car"}
		mb, err := ambassador.Join(ctx, ambassador.Config[int64]{
			RTI: server.URL(), Federation: federation, Name: name, FOM: []*omt.Module{fom.Traffic()}, Lookahead: 2, Publish: classes, Subscribe: classes,
		})
		check(t, err)
		return mb
	}
	slow := join("a/"+markup, markup)
	_, _, err := slow.Advance(ctx, late)
	check(t, err)
	eager, other := join("a/"+markup, "eager"), join("b", "alone")
	granted := make(chan error)
	go func() {
		_, _, err := eager.Advance(ctx, late+10)
		granted <- eager.Finish(ctx, err)
	}()
	defer func() { succeed(t, slow.Resign(ctx), <-granted) }()

	tab.WaitText("#sentence.warn", "eager waits in timeAdvanceRequest to 9007199254741003 for "+markup)
	tab.WaitText("#heading .warn", "stuck")
	tab.WaitText("tr.holder", "holds all up")
	tab.WaitText("tr.holder b", markup)
	tab.WaitText("tr.holder td", "9007199254740993")
	tab.Screenshot("console-stuck")

	check(t, slow.Register(ctx, "Car", markup))
	for i := range int64(3) {
		check(t, slow.UpdateAt(ctx, markup, map[string]any{"place": map[string]any{"x": i, "y": 0}}, late+2+2*i))
	}
	tab.Click("#tabs button", "Objects")
	tab.WaitText("#objects tr", markup+"Car"+markup+"9007199254740999place {x: 2, y: 0}")
	tab.Click("#objects button", "2")
	tab.WaitText("#plots figcaption", "is 2 at time 9007199254740999; the axis counts from 9007199254740995")
	tab.Wait(`!document.querySelector("#body img, #heading img")`)
	const tidied = `import("/page/parts.js").then(m => m.withoutEscapes("\x1b[1;31ma[0m\x1b[0m ") + ["f10", "f2"].sort(m.byName))`
	if got := browsertest.Eval[string](tab, tidied); got != "a[0m f2,f10" {
		t.Errorf("a log and two names are shown as %q", got)
	}

	tab.Click("#pause", "")
	tab.WaitText("#state", "pausing")
	tab.Click("#resume", "")
	tab.WaitText("#state", "running")

	// A federation that is not shown is recorded too, and has plots of its own.
	tab.Wait(`performance.getEntriesByType("resource").some(e => e.name.endsWith("lease?federation=b"))`)
	check(t, other.Register(ctx, "Car", "parked"))
	check(t, other.UpdateAt(ctx, "parked", map[string]any{"stopped": true}, 2))
	check(t, other.Register(ctx, "Car", "next")) // whose reply follows the update
	tab.Click("#federations button:last-child", "")
	tab.WaitText("#heading", "brunning")
	tab.WaitText("#plots", "Name an object")
	tab.Click("#tabs button", "Objects")
	tab.Do(chromedp.Reload())
	tab.WaitText("#objects tr", "parkedCaralone2stopped true")
	check(t, other.Resign(ctx))
	tab.WaitText("#notices", "The federation b has ended.")
}
