package main

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

type studyReport struct {
	Partial bool
	Points  []struct {
		Settings map[string]any
		Measures map[string]struct{ Values []float64 }
	}
}

// seedOfA follows the documented formula.
func seedOfA(seed, replication int) int {
	sum := sha256.Sum256(fmt.Appendf(nil, "%d/%d/a", seed, replication))
	return 1 + int(binary.BigEndian.Uint64(sum[:])%(1<<31-2))
}

func TestStudyIsTheSameForAnyWorkers(t *testing.T) {
	t.Parallel()
	dir := modelProject(t, "replications: 3\nsweep: {a.berths: [1, 2]}")
	one := rtid(t, dir, "run", "f.yaml", "--workers", "1", "--csv", "one.csv", "--json").wantStatus(0)
	three := rtid(t, dir, "run", "f.yaml", "--workers", "3", "--csv", "three.csv").wantStatus(0)
	wantEqual(t, three.stdout, readFile(t, dir, "f.study/1/results.txt"))
	wantEqual(t, one.stdout, readFile(t, dir, "f.study/2/results.json"))
	wantEqual(t, readFile(t, dir, "three.csv"), readFile(t, dir, "one.csv"))
	wantIn(t, three.stdout, "a.wait", "f finished: 3 replications at each of 2 points, seed 1, until 5\n")

	points := decode[studyReport](t, one.stdout).Points
	wantEqual(t, len(points), 2)
	for _, point := range points {
		wantEqual(t, point.Measures["a.seed"].Values, []float64{seed1A, float64(seedOfA(1, 1)), float64(seedOfA(1, 2))})
	}
}

func TestStudyFlagsReplaceAndPinAxes(t *testing.T) {
	t.Parallel()
	dir := modelProject(t, "sweep: {a.berths: [1, 2], a.rule: [fifo, lifo]}")
	got := rtid(t, dir, "run", "f.yaml", "--sweep", `a.rule=x,"y, z"`, "--set", "a.berths=4", "--json").wantStatus(0)
	points := decode[studyReport](t, got.stdout).Points
	wantEqual(t, len(points), 2)
	wantEqual(t, points[1].Settings, map[string]any{"a.rule": "y, z"})
	wantEqual(t, points[1].Measures["a.wait"].Values, []float64{seed1A % 1000 / 4.0})
	wantIn(t, got.stderr, "one replication gives no interval")
}

func TestStudyOfAChangedFileStartsAgain(t *testing.T) {
	t.Parallel()
	dir := modelProject(t, "replications: 1")
	edit := func(name, old, to string) string {
		writeFile(t, dir, name, strings.Replace(readFile(t, dir, name), old, to, 1))
		return rtid(t, dir, "run", "f.yaml").wantStatus(0).stderr
	}
	rtid(t, dir, "run", "f.yaml").wantStatus(0)
	wantIn(t, edit("f.yaml", "replications: 1", "replications: 2 # more"), "resuming", "1 of 2")
	wantIn(t, edit("f.yaml", "berths: 1", "berths: 2"), "differs in the federation file or its properties", "starting")
	wantIn(t, edit("ping.xml", "<objectModel>", "<objectModel> "), "differs in ping.xml", "starting")
}

func TestStudyKeepsRecordsAndTracesApart(t *testing.T) {
	t.Parallel()
	dir := modelProject(t, "  - name: books\n    record: books.csv")
	writeFile(t, dir, "books.csv", "of a single run")
	rtid(t, dir, "run", "f.yaml", "--replications", "2", "--workers", "2", "--trace", "t.jsonl").wantStatus(0)
	for k := range 2 {
		own := filepath.Join(dir, "f.study", "1", fmt.Sprint("replication-", k))
		wantIn(t, readFile(t, own, "books.csv"), fmt.Sprint(seedOfA(1, k)))
		wantEqual(t, readFile(t, own, "t.jsonl"), pingLine("1", "a", seedOfA(1, k)))
	}
	wantEqual(t, readFile(t, dir, "books.csv"), "of a single run")
}

func TestStudyWithNoMeasures(t *testing.T) {
	t.Parallel()
	dir := project(t, "", "a join say=hello resign")
	got := rtid(t, dir, "run", "f.yaml", "--replications", "2").wantStatus(0)
	wantEqual(t, got.stdout, "f finished: 2 replications, seed 1\n")
	wantIn(t, got.stderr, `{"op":"measure"`)
	wantEqual(t, readFile(t, dir, "f.study/1/replication-1/a.log"), "hello\n")
}

func TestStudyRefusals(t *testing.T) {
	t.Parallel()
	const study = "replications: 2"
	for _, c := range []struct {
		file, args string
		status     int
		want       string
	}{
		{"", "--replications 0", 2, "give 1 or more"},
		{"", "--csv out.csv", 2, "--csv is for a study"},
		{"", "--sweep a.berths", 2, "has no values"},
		{"", "--sweep a.berths=1 --sweep a.berths=2", 2, "twice"},
		{"", "--replication 1 --replications 2", 2, "leave one out"},
		{study, "--workers 0", 2, "give 1 or more"},
		{study, "--http 127.0.0.1:0 --paused", 2, "--paused is for one run"},
		{study, "--logs logs", 2, "--logs is for one run"},
		{"", "--sweep a.berth=1,2", 1, `did you mean "a.berths"?`},
		{study, "--csv ping.xml", 1, "would overwrite ping.xml"},
		{study, "--csv absent/out.csv", 1, "cannot write the results"},
		{study, "--study ping.xml", 1, "cannot keep the study"},
		{"  - {name: b, external: true}", "--replications 2", 1, `"b" is external`},
	} {
		got := rtid(t, modelProject(t, c.file), strings.Fields("run f.yaml "+c.args)...).wantStatus(c.status)
		wantIn(t, got.stderr, c.want)
		wantEqual(t, got.stdout, "")
	}
}
