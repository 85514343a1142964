//go:build unix

package launcher

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

// terminal ends the run once it has shown something.
type terminal struct {
	strings.Builder
	interrupt func()
}

func (t *terminal) WriteString(s string) (int, error) {
	t.interrupt()
	return t.Builder.WriteString(s)
}

func TestRunDrawsProgressAndErasesIt(t *testing.T) {
	defer goleak.VerifyNone(t)
	enterProject(t)
	file := mustLoad(t, header+"federates: [{name: a, run: [tail, -f, notes.txt]}]")
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	screen := &terminal{interrupt: cancel}

	report, err := Run(ctx, file, Options{Log: screen, ProgressWidth: 80})
	if !errors.Is(err, ErrInterrupted) {
		t.Fatalf("got %v, want %v", err, ErrInterrupted)
	}
	report.Close()
	if want := "\r\x1b[Kf: waiting for a to join\r\x1b[K"; screen.String() != want {
		t.Errorf("the terminal got %q, want %q", screen, want)
	}
}
