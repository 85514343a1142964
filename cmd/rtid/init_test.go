package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

func TestTheStarterRunsWithNoOtherProgram(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	wantIn(t, rtid(t, dir, "init", "a/b").wantStatus(0).stdout, "rtid run "+filepath.FromSlash("a/b/federation.yaml"))
	got := start(t, dir, []string{"PATH="}, asRTID, "run", "a/b/federation.yaml").wait().wantStatus(0)
	wantIn(t, got.stdout, "starter finished: 2 federates, 5 messages")
	wantIn(t, readFile(t, dir, "a/b/log.csv"), "3.5,Order,", "washers")
}

func TestTheStartersPythonModel(t *testing.T) {
	t.Parallel()
	sharedtest.Tool(t, "python3")
	dir := t.TempDir()
	rtid(t, dir, "init", ".").wantStatus(0)
	file := strings.NewReplacer("# - name", "- name", "#   pipe", "  pipe").Replace(readFile(t, dir, "federation.yaml"))
	writeFile(t, dir, "federation.yaml", file)
	wantIn(t, rtid(t, dir, "run", "federation.yaml").wantStatus(0).stderr, "packed 12 brackets")
	wantEqual(t, strings.Count(readFile(t, dir, "log.csv"), ",Shipment,"), 5)
}

func TestInitOverwritesNothing(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"shop.xml", "log.csv"} {
		dir := t.TempDir()
		writeFile(t, dir, name, "mine")
		wantIn(t, rtid(t, dir, "init", ".").wantStatus(1).stderr, name+" is in the way")
		entries, err := os.ReadDir(dir)
		must(t, err)
		wantEqual(t, len(entries), 1)
		wantEqual(t, readFile(t, dir, name), "mine")
	}
}
