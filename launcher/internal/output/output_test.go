package output

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func write(t *testing.T, w io.Writer, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if _, err := io.WriteString(w, part); err != nil {
			t.Fatal(err)
		}
	}
}

func setTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestSpoolKeepsEverythingInBoundedMemory(t *testing.T) {
	dir := t.TempDir()
	setTempDir(t, dir)
	var s Spool
	parts := []string{"first", strings.Repeat("x", spoolMemory), "last"}
	write(t, &s, parts...)
	got, err := io.ReadAll(s.Reader())
	if err != nil || string(got) != strings.Join(parts, "") {
		t.Errorf("read back %d bytes, %v", len(got), err)
	}
	if len(s.head) > spoolMemory {
		t.Errorf("%d bytes are in memory", len(s.head))
	}
	s.Close()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left behind", left)
	}
}

func TestSpoolReportsALoss(t *testing.T) {
	setTempDir(t, filepath.Join(t.TempDir(), "missing"))
	var s Spool
	if _, err := s.Write(make([]byte, spoolMemory+1)); err == nil || s.Err() == nil {
		t.Errorf("Write returned %v, and Err %v", err, s.Err())
	}
}

func TestLabel(t *testing.T) {
	long := strings.Repeat("x", 1<<17)
	for in, want := range map[string]string{
		"":           "",
		"a\n\nb":     "> a\n> \n> b\n",
		long + "\ny": "> " + long + "\n> y\n",
		long:         "> " + long + "\n",
	} {
		var got strings.Builder
		if err := Label(&got, "> ", strings.NewReader(in)); err != nil || got.String() != want {
			t.Errorf("%.20q gave %.20q, %v", in, got.String(), err)
		}
	}
}

func TestQuoteKeepsCharactersWhole(t *testing.T) {
	for in, want := range map[string]string{"": "", "\"é世🚦\n\x00": "\"é世🚦\n\x00", "a\xffb\xe4": "a\uFFFDb\uFFFD"} {
		var quoted strings.Builder
		if err := Quote(&quoted, iotest.OneByteReader(strings.NewReader(in))); err != nil {
			t.Fatal(err)
		}
		var got string
		if err := json.Unmarshal([]byte(quoted.String()), &got); err != nil || got != want {
			t.Errorf("%q gave %s, %v", in, quoted.String(), err)
		}
	}
}

func TestTail(t *testing.T) {
	var tail Tail
	for i := range 5000 {
		write(t, &tail, fmt.Sprint(i), "\r\n\n")
	}
	write(t, &tail, "end")
	if got, want := tail.Lines(3), []string{"4998", "4999", "end"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestConsoleKeepsLinesApart(t *testing.T) {
	var log strings.Builder
	console := NewConsole(&log)
	a, b := console.Source("a: "), console.Source("b: ")
	write(t, a, "one ")
	write(t, b, "two\nfo")
	console.SetProgress("50%")
	write(t, a, "three\n")
	console.SetProgress("")
	b.Flush()
	want := "b: two\n" + eraseLine + "50%" + eraseLine + "a: one three\n50%" + eraseLine + "b: fo\n"
	if log.String() != want {
		t.Errorf("got %q, want %q", log.String(), want)
	}
}

func TestSourceBreaksAnEndlessLine(t *testing.T) {
	var log strings.Builder
	write(t, NewConsole(&log).Source(""), strings.Repeat("x", maxLine))
	if log.Len() != maxLine+1 {
		t.Errorf("%d bytes were shown, want %d", log.Len(), maxLine+1)
	}
}
