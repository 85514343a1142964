//go:build unix

package main

import "testing"

// withScript adds a federate to a project. Its keys run s.sh, in which say writes a
// request, and hear logs the next line that comes.
func withScript(t *testing.T, dir, keys, script string) string {
	t.Helper()
	writeFile(t, dir, "f.yaml", readFile(t, dir, "f.yaml")+"  - {name: s, "+keys+"}\n")
	writeFile(t, dir, "s.sh", `say() { echo "$1"; }; hear() { read -r line; echo "$line" >&2; }`+"\n"+script)
	return dir
}

const (
	pipeKeys = "pipe: [sh, s.sh]"
	sayJoin  = `say '{"op":"join","lookahead":1,"publish":["Ping"],"subscribe":["Ping"]}'; hear; `
)

func TestRunServesAPipe(t *testing.T) {
	t.Parallel()
	dir := withScript(t, project(t, "until: 10", "a join send=2 listen resign"), pipeKeys, sayJoin+
		`say '{"op":"next"}'; hear; hear; say '{"op":"send","class":"Ping","values":{"seed":1},"time":3}'; hear; say '{"op":"next"}'; hear`)
	got := rtid(t, dir, "run", "f.yaml").wantStatus(0)
	wantIn(t, got.stderr, `s | {"ok":true,"time":0,"until":10,"seed":`, `s | {"event":"interaction","class":"Ping"`,
		`s | {"ok":true,"time":2}`, `s | {"ok":true,"time":10,"done":true}`)
	wantIn(t, got.stdout, "a | Ping at 3\n", "f finished: 2 federates, 2 messages")
}

func TestRunServesFiles(t *testing.T) {
	t.Parallel()
	dir := withScript(t, project(t, "until: 10", "a join listen resign"), "run: [sh, s.sh], files: {in: i.txt, out: o.txt}",
		`echo its result; exec >> i.txt; say '{"op":"join","lookahead":1,"publish":["Ping"]}'; say '{"op":"send","class":"Ping","time":3}'`)
	got := rtid(t, dir, "run", "f.yaml").wantStatus(0)
	wantIn(t, got.stdout, "a | Ping at 3\n", "s | its result\n")
	wantIn(t, readFile(t, dir, "o.txt"), `"until":10`, "\n"+`{"ok":true}`)
}

func TestRunNamesAPipeThatFails(t *testing.T) {
	t.Parallel()
	for script, want := range map[string][]string{
		sayJoin + `say '{"op":"advance","time":4}'; hear; echo overheated >&2; exit 3`: {`federate "s" failed (exit status 3) at time 4`, "overheated"},
		`echo hello; hear`: {`warning: federate "s": line 1: BadRequest: the line ` + "`hello` looks like a stray print", `federate "s" ended without joining`},
	} {
		dir := withScript(t, project(t, "until: 10", "a join listen resign"), pipeKeys, script)
		wantIn(t, rtid(t, dir, "run", "f.yaml").wantStatus(1).stderr, want...)
	}
}

func TestRunChecksTheKeysOfAGatewayFederate(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string]string{
		"pipe: [sh], run: [sh]":                    "keep one",
		"pipe: [sh], files: {in: i, out: o}":       "files goes with run",
		"pipe: [sh, nothere.sh]":                   "cannot find nothere.sh for sh to run",
		"run: [sh], files: {in: i}":                `lacks the key "out"`,
		"run: [sh], files: {in: i, out: ./i}":      "the run would empty ./i",
		"run: [sh], files: {in: i, out: ping.xml}": "the run would empty ping.xml",
	} {
		dir := withScript(t, project(t, "", "a join resign"), keys, "")
		wantIn(t, rtid(t, dir, "run", "f.yaml").wantStatus(1).stderr, "f.yaml:7: ", want)
	}
}
