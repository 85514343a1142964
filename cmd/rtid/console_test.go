package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/tactus-rti/tactus/internal/browsertest"
)

const consoleLog = `(?s)are at (http://\S+)\n.*finds its credentials in (.+?)\n`

func TestARunStaysWhileAConsoleIsOpen(t *testing.T) {
	t.Parallel()
	run := startRTID(t, project(t, "until: 10", "a join send=3 listen resign", "b join listen resign"), "run", "f.yaml", "--http", "127.0.0.1:0", "--paused")
	found := run.awaitLog(consoleLog)
	ask := func(route, credentials string) string {
		method, path, _ := strings.Cut(route, " ")
		code, body := request(t, method, found[0]+"/api/"+path, credentials)
		return fmt.Sprint(code, " ", body)
	}
	await := func(part string) {
		t.Helper()
		for answer := ""; !strings.Contains(answer, part); answer = ask("GET run", found[1]) {
			wantIn(t, ask("POST run/stay", found[1]), fmt.Sprint(http.StatusOK))
		}
	}
	for _, route := range []string{"GET run", "GET run/log?federate=b", "GET watch/objects?federation=f", "POST run/stay", "POST run/again", "POST run/stop"} {
		wantIn(t, ask(route, ""), "401 ")
	}
	wantIn(t, ask("GET console", ""), `{"locked":true,"operator":false,"run":true}`)
	wantIn(t, ask("POST run/again", found[1]), "409 ", "the run has not ended")
	await(`"number":1`)
	wantIn(t, ask("POST federations/f/resume", found[1]), "200 ")

	await(`"summary":"f finished`)
	wantIn(t, ask("GET run/log?federate=b", found[1]), "Ping at 3")
	wantIn(t, ask("GET run/log?federate=c", found[1]), "404 ", "no federate named")
	wantIn(t, ask("GET watch/interactions?federation=f", found[1]), `"time":3,"from":"a","class":"Ping"`)
	wantIn(t, ask("POST run/again?seed=x", found[1]), "400 ", "give a whole number")
	wantIn(t, ask("POST run/again?seed=7", found[1]), "200 ")
	await("seed 7")
	ask("POST run/stay?leaving=true", found[1])
	if report := run.wait().wantStatus(0).stdout; strings.Count(report, "f finished") != 1 || !strings.Contains(report, "seed 7") {
		t.Errorf("the report is\n%s", report)
	}
}

func TestNothingIsRecordedBeforeAnyoneLooks(t *testing.T) {
	t.Parallel()
	run := startRTID(t, project(t, "until: 1000000", "a join send=3 listen resign", "b join listen resign"), "run", "f.yaml", "--http", "127.0.0.1:0", "--pace", "1")
	found := run.awaitLog(consoleLog)
	for status := ""; !strings.Contains(status, `"messages":1,`); {
		_, status = request(t, "GET", found[0]+"/api/federations", "")
	}
	_, tail := request(t, "GET", found[0]+"/api/watch/interactions?federation=f", found[1])
	wantIn(t, tail, `"interactions":[]`)
	request(t, "POST", found[0]+"/api/federations/f/stop", found[1])
	run.wait().wantStatus(0)
}

func TestAStudyInTheConsole(t *testing.T) {
	t.Parallel()
	gate, dir := newGate(t), modelProject(t, "replications: 4\nsweep: {a.berths: [1, 2]}")
	run := start(t, dir, []string{fmt.Sprint(holdingSeed, "=", seedOfA(1, 3)), holdingGate + "=" + gate.address},
		asRTID, "run", "f.yaml", "--http", "127.0.0.1:0", "--workers", "1")
	found := run.awaitLog(consoleLog)
	tab := browsertest.Open(t, found[0])
	tab.WaitText("#unlock", "for the run's own user")
	tab.WaitText("#views", "This is a study")
	tab.Screenshot("console-locked")
	tab.Do(chromedp.SetUploadFiles("#credentials", []string{found[1]}))
	tab.WaitText("#study", "6 of 8 replications")
	tab.WaitText("#study tr", "a.waita.berths=23")
	tab.Screenshot("console-study")
	tab.Click("#stop", "")
	tab.Click("#confirm button", "Stop it")
	tab.WaitText("#notices", "the study was interrupted")
	tab.Do(chromedp.Navigate("about:blank"))
	wantIn(t, run.wait().wantStatus(1).stdout, "a.wait")
}
