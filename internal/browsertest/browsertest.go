// Package browsertest drives the pages in a real headless Chromium, with a user's clicks and keys.
package browsertest

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

const (
	width, height = 1366, 768 // a small laptop's
	patience      = time.Minute
	pollEvery     = 20 * time.Millisecond
)

// Tab is a page in a browser of its own. Its methods fail the test, and so does an
// exception that the page does not catch.
type Tab struct {
	t   *testing.T
	ctx context.Context
}

// Open starts the browser that $CHROMIUM names, or else chromium, and ends it with the test.
func Open(t *testing.T, url string) *Tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(sharedtest.Tool(t, cmp.Or(os.Getenv("CHROMIUM"), "chromium"))), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	err := chromedp.Listen(ctx, func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			details, _ := json.Marshal(thrown.ExceptionDetails)
			t.Errorf("the page threw %s", details)
		}
	})
	if err != nil {
		t.Fatalf("starting the browser: %v", err)
	}
	tab := &Tab{t, ctx}
	tab.Do(chromedp.EmulateViewport(width, height), chromedp.Navigate(url))
	return tab
}

// Do runs any of chromedp's actions.
func (tab *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		tab.t.Fatal(err)
	}
}

// Eval returns the value of a script's expression, after any promise.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		tab.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// Wait returns once a script's expression is true.
func (tab *Tab) Wait(condition string) {
	tab.t.Helper()
	poll := time.NewTicker(pollEvery)
	defer poll.Stop()
	for deadline := time.Now().Add(patience); !Eval[bool](tab, "Boolean("+condition+")"); <-poll.C {
		if time.Now().After(deadline) {
			tab.Screenshot("failure")
			tab.t.Fatalf("it never came true that %s; the page says:\n%s", condition, Eval[string](tab, "document.body.innerText"))
		}
	}
}

// Find returns a script's expression for the first visible element that fits a selector and has some text in it.
func Find(selector, text string) string {
	args, _ := json.Marshal([]string{selector, text}) // text always encodes
	return fmt.Sprintf(`(([s, t]) => [...document.querySelectorAll(s)].find(e => e.checkVisibility() && e.textContent.includes(t)))(%s)`, args)
}

// WaitText returns once an element that fits a selector has some text in it.
func (tab *Tab) WaitText(selector, text string) {
	tab.t.Helper()
	tab.Wait(Find(selector, text))
}

// Centre waits for an element that is not disabled, scrolls to it, and returns its place.
func (tab *Tab) Centre(selector, text string) (x, y float64) {
	tab.t.Helper()
	tab.Wait(`(e => { if (!e || e.disabled) return false; e.scrollIntoView({block: "nearest", inline: "nearest"});
		const r = e.getBoundingClientRect(); return window.centre = [r.x + r.width / 2, r.y + r.height / 2] })(` + Find(selector, text) + ")")
	at := Eval[[2]float64](tab, "window.centre")
	return at[0], at[1]
}

// Click clicks on an element with the mouse.
func (tab *Tab) Click(selector, text string) {
	tab.t.Helper()
	tab.Do(chromedp.MouseClickXY(tab.Centre(selector, text)))
}

// Type replaces a field's text from the keyboard.
func (tab *Tab) Type(selector, text string) {
	tab.t.Helper()
	tab.Click(selector, "")
	tab.Wait("(document.activeElement.select(), true)")
	tab.Do(chromedp.KeyEvent(cmp.Or(text, "\b")))
}

// Screenshot saves what the page shows in the folder $SCREENSHOTS, if that is set.
func (tab *Tab) Screenshot(name string) {
	tab.t.Helper()
	if dir := os.Getenv("SCREENSHOTS"); dir != "" {
		shot, err := chromedp.Call(tab.ctx, page.CaptureScreenshot, page.CaptureScreenshotParams{})
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name+".png"), shot.Data, 0o666)
		}
		if err != nil {
			tab.t.Error(err)
		}
	}
}
