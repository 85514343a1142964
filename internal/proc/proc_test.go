//go:build unix

package proc_test

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tactus-rti/tactus/internal/proc"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	endless = time.Hour // a test that waited this out would time out
	brief   = time.Millisecond
)

// shell is a script under test.
type shell struct {
	*proc.Process
	stdout *bufio.Reader
	alive  *os.File // ends only when every process of the script has ended
}

func pipe(t *testing.T) (r, w *os.File) {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return r, w
}

func start(t *testing.T, patience time.Duration, script string) shell {
	t.Helper()
	stdout, stdoutW := pipe(t)
	alive, aliveW := pipe(t)
	cmd := exec.Command("sh", "-c", script)
	cmd.ExtraFiles = []*os.File{aliveW}
	p, err := proc.Start(cmd, stdoutW, io.Discard, patience)
	if err != nil {
		t.Fatal(err)
	}
	_ = aliveW.Close()
	t.Cleanup(func() { p.Stop(); _ = p.Wait() })
	return shell{p, bufio.NewReader(stdout), alive}
}

func (s shell) line(t *testing.T) string {
	t.Helper()
	line, err := s.stdout.ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(line)
}

func (s shell) wantGone(t *testing.T) {
	t.Helper()
	_ = s.alive.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(s.alive); err != nil {
		t.Errorf("a process is left: %v", err)
	}
}

func TestResultAndOutput(t *testing.T) {
	var stdout, stderr strings.Builder
	p, err := proc.Start(exec.Command("sh", "-c", "head -c 300000 /dev/zero; echo err >&2; exit 3"), &stdout, &stderr, endless)
	if err != nil {
		t.Fatal(err)
	}
	if err := p.Wait(); err == nil || err.Error() != "exit status 3" {
		t.Errorf("Wait returned %v, want exit status 3", err)
	}
	if stdout.Len() != 300000 || stderr.String() != "err\n" {
		t.Errorf("got %d bytes on stdout and %q on stderr", stdout.Len(), stderr.String())
	}
}

func TestCannotStart(t *testing.T) {
	if _, err := proc.Start(exec.Command(t.TempDir()), io.Discard, io.Discard, endless); err == nil {
		t.Error("a folder was started as a program")
	}
}

func TestStopLetsAGrandchildFinish(t *testing.T) {
	s := start(t, endless, `sh -c 'trap "echo saved; exit" TERM; echo ready; while :; do sleep 1; done' & wait`)
	s.line(t)
	s.Stop()
	if line := s.line(t); line != "saved" {
		t.Errorf("the grandchild wrote %q", line)
	}
	s.wantGone(t)
}

func TestStopKillsWhatWillNotEnd(t *testing.T) {
	s := start(t, brief, `trap '' TERM; sleep 1000 & echo ready; wait`)
	s.line(t)
	s.Stop()
	if err := s.Wait(); err == nil || err.Error() != "signal: killed" {
		t.Errorf("Wait returned %v, want signal: killed", err)
	}
	s.wantGone(t)
}

func TestExitEndsTheRestOfTheGroup(t *testing.T) {
	s := start(t, brief, `sleep 1000 &`)
	if err := s.Wait(); err != nil {
		t.Error(err)
	}
	s.wantGone(t)
}

func TestWaitGivesUpOnADaemon(t *testing.T) {
	if _, err := exec.LookPath("setsid"); err != nil {
		t.Skip("no setsid")
	}
	s := start(t, brief, `setsid sh -c 'echo $$; exec sleep 1000' & wait`)
	pid, err := strconv.Atoi(s.line(t))
	if err != nil {
		t.Fatal(err)
	}
	daemon, err := os.FindProcess(pid)
	if err != nil {
		t.Fatal(err)
	}
	s.Stop()
	_ = s.Wait()
	if err := daemon.Kill(); err != nil {
		t.Errorf("the daemon did not outlive the wait: %v", err)
	}
}
