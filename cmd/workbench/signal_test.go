//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

// childVariable makes the test binary run the command line that it holds.
const childVariable = "WORKBENCH_TEST_COMMAND"

func TestASignalEndsAnEndlessLoop(t *testing.T) {
	if line := os.Getenv(childVariable); line != "" {
		os.Args = strings.Fields(line)
		main()
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	enterCounter(t)
	saveModel(t, "Counter.xml", strings.Replace(counterGraph, "</Code>", "while (true) {}</Code>", 1))
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		cmd := exec.CommandContext(t.Context(), self, "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), childVariable+"=workbench run A.xml --workers 1")
		pipe, err := cmd.StderrPipe()
		if err != nil {
			t.Fatal(err)
		} else if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		stderr := bufio.NewReader(pipe)
		if line, err := stderr.ReadString('\n'); line != "hello\n" {
			t.Errorf("it starts with %q, %v", line, err)
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Error(err)
		}
		rest, _ := io.ReadAll(stderr)
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 1 {
			t.Errorf("after %v: %v", signal, err)
		}
		wantParts(t, string(rest), `entity "c", event Run, at time 0: interrupted`)
	}
}
