package editor_test

import (
	"encoding/xml"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/tactus-rti/tactus/eventgraph/viskit"
	"github.com/tactus-rti/tactus/internal/browsertest"
	"github.com/tactus-rti/tactus/internal/sharedtest"
)

// user works the page with the mouse and the keys.
type user struct{ *browsertest.Tab }

func labelled(label string) string { return fmt.Sprintf(`[aria-label=%q]`, label) }

func (u user) keys(keys string) { u.Do(chromedp.KeyEvent(keys)) }
func (u user) control(key string) {
	u.Do(chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
}
func (u user) pick(name string) { u.Click("#canvas .box"+labelled(name), "") }

func (u user) create(button, name string) {
	u.Click("button", button)
	u.Wait(`document.activeElement.matches("dialog input")`)
	u.keys(name + kb.Enter)
	u.WaitText("#title", name+".xml")
	u.WaitText("#tools button", "")
}

// add presses a list's Add button, which leaves the focus in the new row.
func (u user) add(what, keys string) {
	u.Click(labelled("Add "+what), "")
	u.keys(keys)
}

func (u user) connect(tool, from, to string) {
	u.Click("#tools button", tool)
	u.pick(from)
	u.pick(to)
}

// choose moves a choice to an option with the arrow keys.
func (u user) choose(selector, option string) {
	u.Wait("(" + browsertest.Find(selector, option) + ")?.focus() ?? document.activeElement.matches('select')")
	for u.keys(kb.Home); browsertest.Eval[string](u.Tab, "document.activeElement.value") != option; {
		before := browsertest.Eval[string](u.Tab, "document.activeElement.value")
		u.keys(kb.ArrowDown)
		u.Wait(fmt.Sprintf("document.activeElement.value !== %q", before))
	}
}

func (u user) transition(state, value string) {
	u.Click(labelled("Add transition"), "")
	row := labelled("Transitions") + " > .row:last-of-type "
	u.choose(row+labelled("state variable"), state)
	u.Type(row+labelled("value"), value)
}

func (u user) save() {
	u.control("s")
	u.WaitText("#saved", "Saved")
}

func (u user) open(path string) {
	u.Click(fmt.Sprintf("[data-path=%q]", path), "")
	u.Wait(fmt.Sprintf(`document.title.includes(%q) && document.querySelector("#form h2")`, path))
}

func (u user) drawQueue() {
	u.create("New graph", "Till")
	u.add("parameter", "servers\tint")
	u.add("parameter", "service\tRandomVariate")
	u.add("state variable", "waiting")
	u.add("state variable", "idle")
	u.pick("Run")
	u.transition("waiting", "0")
	u.transition("idle", "servers")
	for _, name := range []string{"Arrival", "Start", "End"} {
		u.Click("#tools button", "+ Event")
		u.keys(name)
	}
	for name, to := range map[string][2]float64{"Arrival": {0, 130}, "Start": {220, 130}, "End": {440, 130}} {
		x, y := u.Centre("#canvas .box"+labelled("Run"), "")
		fromX, fromY := u.Centre("#canvas .box"+labelled(name), "")
		u.Do(chromedp.DragAndDropXY(fromX, fromY, x+to[0], y+to[1]+110, 3))
	}
	u.pick("Arrival")
	u.transition("waiting", "waiting + 1")
	u.pick("Start")
	u.transition("waiting", "waiting - 1")
	u.transition("idle", "idle - 1")
	u.pick("End")
	u.transition("idle", "idle + on")
	u.WaitText("#form .message", `unknown name "on"`)
	u.Wait(`document.querySelector('#form [aria-invalid="true"]')?.value === "idle + on"`)
	u.Screenshot("graph-fault")
	u.keys("\b\b1")
	u.connect("Scheduling edge", "Arrival", "Start")
	u.Type(labelled("condition"), "idle > 0")
	u.connect("Scheduling edge", "Start", "End")
	u.Type(labelled("delay"), "service.generate()")
	u.connect("Scheduling edge", "End", "Start")
	u.Type(labelled("condition"), "waiting > 0")
	u.Type(labelled("priority"), "HIGH")
	u.WaitText("#tabs", "Problems (0)")
	u.Screenshot("graph-drawn")
	u.save()
}

func TestAQueueFromNothing(t *testing.T) {
	s := serve(t, "")
	u := user{browsertest.Open(t, s.URL)}
	u.WaitText("#files", "none yet")
	u.Screenshot("empty")
	u.drawQueue()
	u.Click("#tabs button", "Generated Go")
	u.WaitText("#go", "m.end.Schedule(m.Service.Generate())")
	u.Screenshot("go")
	u.Click("#tabs button", "Problems")

	u.create("New assembly", "Shop")
	u.Click("#palette button", "ArrivalProcess")
	u.Click("#palette button", "Till")
	u.Type(labelled("servers"), "2")
	u.Type(labelled("mean"), "-1")
	u.WaitText("#form .message", "mean must be above 0")
	u.Type(labelled("mean"), "1.6")
	u.Click("#palette button", "Time average")
	u.keys("queue")
	u.connect("Listener", "arrivalProcess", "till")
	u.connect("Watch", "till", "queue")
	u.choose(labelled("property"), "waiting")
	u.pick("till")
	u.Click("#tabs button", "Run")
	u.Type(`[name="until"]`, "20000")
	u.Type(`[name="replications"]`, "10")
	u.Click("#run", "")
	u.WaitText("#results", "10 replications until 20000")
	u.Screenshot("run")
	// Erlang's formula gives 2.844. The standard deviation of this mean is about 0.07.
	if mean := browsertest.Eval[float64](u.Tab, `Number(document.querySelector("#results .mean").textContent)`); math.Abs(mean-2.844) > 0.25 {
		t.Errorf("the mean queue is %v", mean)
	}
	u.WaitText("#results .plots .card:has(path)", "till.waiting")
	u.save()
	if m, err := new(viskit.Library).Open(filepath.Join(s.dir, "Shop.xml")); err != nil || len(m.Warnings) > 0 {
		t.Errorf("the saved assembly: %v", err)
	}
}

func TestRealFilesOpenAsDrawnAndSaveWithNothingLost(t *testing.T) {
	s := serve(t, sharedtest.Path(t, "eventgraphs"))
	u := user{browsertest.Open(t, s.URL)}
	paths, _ := fs.Glob(os.DirFS(s.dir), "*/*.xml")
	for _, path := range paths {
		before := s.read(path)
		u.open(path)
		if got, want := browsertest.Eval[int](u.Tab, `document.querySelectorAll("#canvas .box").length`),
			strings.Count(before, "<Event ")+strings.Count(before, "<PropertyChangeListener ")+strings.Count(before, "<SimEntity ")-strings.Count(before, "extend=\"Sim")-strings.Count(before, "extend=\"diskit"); got != want {
			t.Errorf("%s has %d boxes, want %d", path, got, want)
		}
		// Each form is shown, which must change nothing.
		u.Wait(`[...document.querySelectorAll("#canvas [data-id]")].map(e => e.dataset.id).every(id => {
			document.querySelector('[data-id="' + id + '"]').focus();
			dispatchEvent(new KeyboardEvent("keydown", {key: "Enter"}));
			return document.querySelector("#form .remove");
		})`)
		u.Click("#canvas .box", "")
		u.Screenshot(strings.ReplaceAll(path, "/", "-"))
		name := browsertest.Eval[string](u.Tab, `document.querySelector("#form input").value`)
		u.Type("#form input", "Zzyzx")
		u.WaitText("#saved", "Not saved")
		u.save()
		// The tags that name it are written anew, but all others are as they were.
		after := s.read(path)
		for line := range strings.Lines(before) {
			if !strings.Contains(after, line) && !strings.Contains(line, `"`+name+`"`) {
				t.Errorf("%s has lost %s", path, line)
			}
		}
		if got, want := meaning(t, strings.ReplaceAll(after, "Zzyzx", name)), meaning(t, before); !strings.Contains(after, "Zzyzx") || got != want {
			t.Errorf("%s became\n%s\nwant\n%s", path, got, want)
		}
	}
	u.open("simple-server/SimpleServer.xml")
	x0, y0 := u.Centre("#canvas .box"+labelled("Run"), "")
	x1, y1 := u.Centre("#canvas .box"+labelled("EndService"), "")
	if slope := (y1 - y0) / (x1 - x0); len(paths) != 20 || math.Abs(slope-(130.0-30)/(330-20)) > 0.01 {
		t.Errorf("of %d files, one has a slope of %v from Run to EndService", len(paths), slope)
	}
}

// meaning lists all that some XML says, by another reader than ours.
func meaning(t *testing.T, text string) (all string) {
	d := xml.NewDecoder(strings.NewReader(text))
	for token, err := d.RawToken(); err == nil; token, err = d.RawToken() {
		all += fmt.Sprintf("%s\n", token)
	}
	if d.InputOffset() != int64(len(text)) {
		t.Errorf("it is not XML: %s", text)
	}
	return all
}

func TestKeysUndoAndChangesOnTheDisk(t *testing.T) {
	s := serve(t, tandem)
	original := s.read("Source.xml")
	u := user{browsertest.Open(t, s.URL+"/#Source.xml")}
	u.pick("Arrival")
	u.keys(kb.ArrowRight + kb.ArrowDown + kb.F2 + `<img src=x>` + kb.Escape)
	u.WaitText("#canvas text", "<img src=x>")
	u.add("argument", "size\tdouble"+kb.Escape)
	u.keys("c" + kb.Enter + kb.Enter) // an edge from the event to itself
	u.WaitText("#form h2", "Cancelling edge from <img src=x>")
	u.WaitText("#form", "double size")
	u.Type(labelled("argument 1"), "job")
	u.save()
	for _, want := range []string{`<Coordinate x="370" y="70"/>`, `<Schedule event="&lt;img src=x&gt;"><EdgeParameter value="new Entity()"/>`, `<EdgeParameter value="0.0"/>`, "<Cancel "} {
		if !strings.Contains(s.read("Source.xml"), want) {
			t.Errorf("the file lacks %s:\n%s", want, s.read("Source.xml"))
		}
	}
	u.Wait(`(URL.createObjectURL = blob => (window.drawing = blob, "#"), HTMLAnchorElement.prototype.click = () => {})`)
	u.Click("#export", "")
	if drawing := meaning(t, browsertest.Eval[string](u.Tab, "drawing.text()")); !strings.Contains(drawing, "http://www.w3.org/2000/svg") || !strings.Contains(drawing, "\n<img src=x>\n") {
		t.Errorf("the SVG is %s", drawing)
	}

	for !browsertest.Eval[bool](u.Tab, `document.getElementById("undo").disabled`) {
		u.control("z")
	}
	if u.save(); s.read("Source.xml") != original {
		t.Errorf("with all undone, the file is\n%s", s.read("Source.xml"))
	}
	s.write("Source.xml", strings.ReplaceAll(original, "Create", "Make"))
	u.pick("Make") // a file with no changes here follows the disk
	u.keys(kb.Delete)
	u.open("Line.xml")
	if browsertest.Eval[bool](u.Tab, `dispatchEvent(new Event("beforeunload", {cancelable: true}))`) {
		t.Error("the page could be left with no warning, though a file is not saved")
	}
	u.open("Source.xml")
	u.control("z")
	u.control("y")
	theirs := strings.ReplaceAll(original, "Create", "Build")
	s.write("Source.xml", theirs)
	u.WaitText("#notice", "has changed on the disk")
	u.control("s")
	u.WaitText("dialog", "Undo brings yours back")
	if u.Screenshot("conflict"); s.read("Source.xml") != theirs {
		t.Error("the other version was replaced unasked")
	}
	u.Click("dialog button", "Save mine over it")
	if u.WaitText("#saved", "Saved"); strings.Contains(s.read("Source.xml"), "Build") || strings.Contains(s.read("Source.xml"), `"Make"`) {
		t.Errorf("the file is\n%s", s.read("Source.xml"))
	}
	s.CloseClientConnections()
	s.Close()
	u.WaitText("#notice", "does not answer")
}

func TestAFileThatHasGoneFromTheDiskIsNotSaved(t *testing.T) {
	s := serve(t, tandem)
	original := s.read("Source.xml")
	u := user{browsertest.Open(t, s.URL+"/#Source.xml")}
	u.pick("Arrival")
	u.Wait(`(new MutationObserver(() => window.warned = true).observe(document.getElementById("notice"), {attributeFilter: ["hidden"]}), true)`)
	u.keys(kb.ArrowRight)
	u.save()
	u.control("z")
	if u.save(); browsertest.Eval[bool](u.Tab, "Boolean(window.warned)") {
		t.Error("the page took its own save for another's")
	}
	must(t, os.Remove(filepath.Join(s.dir, "Source.xml")))
	u.WaitText("#notice", "no longer on the disk")
	u.WaitText("#saved", "Not saved")
	if browsertest.Eval[bool](u.Tab, `dispatchEvent(new Event("beforeunload", {cancelable: true}))`) {
		t.Error("the page could be left with no warning, though it has the only copy")
	}
	s.write("Source.xml", "<SimEnt")
	u.WaitText("#notice", "malformed XML")
	u.control("s")
	u.Click("dialog button.primary", "Save mine over it")
	if u.WaitText("#saved", "Saved"); meaning(t, s.read("Source.xml")) != meaning(t, original) {
		t.Errorf("the file is\n%s", s.read("Source.xml"))
	}
}

func TestDeleteRemovesWhatHasTheFocus(t *testing.T) {
	u := user{browsertest.Open(t, serve(t, tandem).URL+"/#Source.xml")}
	u.pick("Run")
	u.keys(kb.Tab + kb.Delete)
	u.Wait(`[...document.querySelectorAll("#canvas .box")].map(e => e.ariaLabel).join() === "Run,Arrival"`)
}

func TestARealAssemblyAndItsResultsFitThePage(t *testing.T) {
	u := user{browsertest.Open(t, serve(t, sharedtest.Path(t, "eventgraphs")).URL)}
	u.open("inventory/InventoryModelAssembly.xml")
	u.Click("#tabs button", "Run")
	u.Type(`[name="until"]`, "1000")
	u.Click("#run", "")
	u.WaitText("#results", "until 1000")
	u.Screenshot("long-names")
	u.Wait(`[...document.querySelectorAll("#results .card")].every(e => e.scrollWidth <= e.clientWidth)`)
	u.Wait(`Math.min(...[...document.querySelectorAll("#canvas .box")].map(e => e.getBoundingClientRect().y)) - document.getElementById("canvas").getBoundingClientRect().y < 50`)
}
