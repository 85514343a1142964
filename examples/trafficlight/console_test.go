package trafficlight_test

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/tactus-rti/tactus/internal/browsertest"
	"github.com/tactus-rti/tactus/launcher"
)

// linkFinder is a run's log. It passes on the link to the console.
type linkFinder chan string

func (found linkFinder) Write(line []byte) (int, error) {
	if link := regexp.MustCompile(`open (file://\S+)`).FindSubmatch(line); link != nil {
		found <- string(link[1])
	}
	return len(line), nil
}

func TestWatchAndPauseInABrowser(t *testing.T) {
	file, err := launcher.Load("federation.yaml")
	if err != nil {
		t.Fatal(err)
	}
	file.Pace, file.Until = 60, "86400"
	trace, link, ended := filepath.Join(t.TempDir(), "trace.jsonl"), make(linkFinder, 1), make(chan struct{})
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		defer close(ended)
		defer close(link)
		report, err := launcher.Run(ctx, file, launcher.Options{HTTP: "127.0.0.1:0", Paused: true, Trace: trace, Log: link})
		if report != nil {
			report.Close()
		}
		if err != nil {
			t.Error(err)
		}
	}()
	defer func() { interrupt(); <-ended }()

	tab := browsertest.Open(t, <-link)
	tab.WaitText("#sentence", "Paused at time 0.")
	tab.WaitText("#lanes tbody", "pedestrians")
	tab.Wait(`!document.querySelector("#lanes .share")`) // time has yet to run
	tab.Wait(`location.hash === ""`)                     // the secret has left the address

	const now = `Number(document.getElementById("time").textContent.split(" ")[1])`
	tab.Click("#resume", "")
	tab.Wait(now + " > 100")
	tab.Click("#pause", "")
	tab.WaitText("#state", "paused")
	// A step moves time on, and soon a car too.
	const cars = `[...document.querySelectorAll("#plan title")].map(e => e.textContent).filter(t => t.startsWith("car")).join()`
	for first := ""; ; {
		tab.Wait("(window.before = " + now + ")")
		tab.Click("#step", "")
		tab.Wait(now + ` > window.before && !document.getElementById("step").disabled`)
		if shown := browsertest.Eval[string](tab, cars); first == "" {
			first = shown
		} else if shown != first && shown != "" {
			break
		}
	}
	tab.Screenshot("console-time")

	show := func(name, selector, text string) {
		t.Helper()
		tab.Click("#tabs button", name)
		tab.WaitText(selector, text)
		tab.Screenshot("console-" + name)
	}
	show("Plan", "#plan .legend", "Signal, main: ")
	show("Flows", "#flows tr", "Detector→ lights")
	show("Object model", "#model details", "placePosition")
	show("Interactions", "#interactions tr", "road Main")
	tab.Type("#interactions input[type=search]", "side")
	tab.Wait(`(t => t?.includes("Side") && !t.includes("Main"))(document.querySelector("#interactions tbody")?.textContent)`)
	show("Objects", "#objects tr", "signalSignallights")
	tab.Click("#objects button[data-path='place.x']", "")
	tab.WaitText("#plots figcaption", "at time")
	tab.Type("#plots input[aria-label=Object]", "signal")
	tab.Type("#plots input[aria-label=Value]", "walk\r")
	tab.WaitText("#plots figure:has(path)", "walk of signal")
	tab.Screenshot("console-Plots")

	stop := func(summary string) {
		t.Helper()
		tab.Click("#stop", "")
		tab.Click("#confirm button", "Stop it")
		tab.WaitText("#notices", summary)
	}
	stop("traffic was stopped")
	show("Objects", "#objects tr", "signalSignallights") // as its federate left it
	show("Logs", "#logs pre", "greens for the side street")
	watched, err := os.ReadFile(trace)
	if err != nil {
		t.Fatal(err)
	}
	calm := runUntil(t, file.Seed, json.Number(browsertest.Eval[string](tab, "String("+now+" + 10)")), filepath.Join(t.TempDir(), "calm.jsonl"), launcher.Saves{})
	if bytes.Count(watched, []byte("\n")) < 100 || !bytes.HasPrefix(calm.trace, watched) {
		t.Errorf("the watched trace, of %d bytes, is not the beginning of an undisturbed one", len(watched))
	}

	tab.Type("#seed", "9007199254740993")
	tab.Click("#paused", "")
	tab.Click("#again button", "")
	show("Time", "#sentence", "Paused at time 0.")
	stop("seed 9007199254740993")
	tab.Screenshot("console-ended")

	interrupt()
	tab.WaitText("#notices", "The daemon is gone")
	tab.Screenshot("console-gone")
}
