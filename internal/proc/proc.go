// Package proc runs a program so that neither it nor anything that it starts
// is left behind, even when this process is killed.
package proc

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"sync"
	"time"
)

// Patience is how long a program usually has to end, once asked, before it is killed.
const Patience = 2 * time.Second

// StartError says that a program could not be started.
type StartError struct {
	Program string
	Err     error
}

func (e *StartError) Unwrap() error { return e.Err }

// Error adds what the system's error leaves out: where the program exists, the usual
// cause is a script's first line.
func (e *StartError) Error() string {
	cause := e.Err
	if pathErr, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = pathErr.Err
	}
	if _, err := os.Stat(e.Program); err != nil {
		return fmt.Sprintf("%s: %v", e.Program, cause)
	}
	return fmt.Sprintf("%s: %v; if it is a script, its first line must be #! and an interpreter that exists", e.Program, cause)
}

// Process is a running program with all its descendants.
type Process struct {
	stop     chan struct{}
	stopOnce sync.Once
	done     chan struct{}
	err      error
}

// Start starts cmd in a process group of its own, and copies its output to
// stdout and stderr, each from one goroutine; for a nil one, cmd's own setting stands.
// It fails with a [*StartError]. Patience is how long the group
// may linger, once stopped or once the program has exited, before it is killed.
func Start(cmd *exec.Cmd, stdout, stderr io.Writer, patience time.Duration) (*Process, error) {
	var output pipes
	var outErr, errErr error
	if stdout != nil {
		cmd.Stdout, outErr = output.open(stdout)
	}
	if stderr != nil {
		cmd.Stderr, errErr = output.open(stderr)
	}
	var g *group
	err := errors.Join(outErr, errErr)
	if err == nil {
		g, err = startGroup(cmd)
	}
	output.closeWriters()
	if err != nil {
		output.copying.Wait()
		return nil, &StartError{cmd.Path, err}
	}
	p := &Process{stop: make(chan struct{}), done: make(chan struct{})}
	go p.supervise(cmd, g, &output, patience)
	return p, nil
}

// Stop asks the group to end, and kills it when patience runs out. It does not wait.
func (p *Process) Stop() { p.stopOnce.Do(func() { close(p.stop) }) }

// Wait returns the program's result, as [exec.Cmd.Wait] does, once the group
// has ended and all its output is copied.
func (p *Process) Wait() error {
	<-p.done
	return p.err
}

func (p *Process) supervise(cmd *exec.Cmd, g *group, output *pipes, patience time.Duration) {
	defer close(p.done)
	exited, finished := make(chan struct{}), make(chan struct{})
	go func() {
		p.err = cmd.Wait()
		close(exited)
		// A wrapper such as "go run" can exit before its child. The end of the
		// output is the sign that the descendants have finished too.
		output.copying.Wait()
		close(finished)
	}()

	select {
	case <-exited:
	case <-p.stop:
		g.interrupt()
	}
	select {
	case <-finished:
	case <-time.After(patience):
	}
	g.kill()
	<-exited
	output.abandon()
	<-finished
}

// pipes carries a program's output. Those of os/exec would not do: Wait could
// not tell the program's exit from the end of its descendants' output.
type pipes struct {
	readers, writers []*os.File
	copying          sync.WaitGroup
}

// open returns the write end of a pipe whose contents go to w.
func (p *pipes) open(w io.Writer) (*os.File, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p.readers, p.writers = append(p.readers, reader), append(p.writers, writer)
	p.copying.Go(func() { drain(w, reader) })
	return writer, nil
}

func (p *pipes) closeWriters() {
	for _, w := range p.writers {
		_ = w.Close()
	}
}

// abandon stops the wait for a descendant that has left the group and keeps a pipe open.
func (p *pipes) abandon() {
	for _, r := range p.readers {
		_ = r.SetReadDeadline(time.Now()) // fails if the pipe has ended already
	}
}

const (
	pipeCapacity = 64 << 10
	lastReadWait = 100 * time.Millisecond
)

// drain copies r to w until r ends or is abandoned. It ignores w's errors,
// because a program whose pipe is not read would block.
func drain(w io.Writer, r *os.File) {
	defer func() { _ = r.Close() }()
	buf := make([]byte, pipeCapacity)
	for last := false; ; {
		n, err := r.Read(buf)
		if n > 0 {
			_, _ = w.Write(buf[:n])
		}
		switch {
		case !last && errors.Is(err, os.ErrDeadlineExceeded):
			// A slow w may have left a pipeful unread.
			last = true
			_ = r.SetReadDeadline(time.Now().Add(lastReadWait))
		case last || err != nil:
			return
		}
	}
}
