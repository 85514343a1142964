//go:build unix

package proc

import (
	"os/exec"
	"syscall"
)

// guardScript kills its own process group when its input ends, which happens
// however this process dies. Linux's parent-death signal would not do, as it
// reaches a child but not the child's children.
const guardScript = `trap '' HUP INT TERM; read -r _; kill -s KILL 0`

// group is a process group led by a guard. Until the guard is waited for, the
// group's number cannot be reused, so no signal can reach a stranger.
type group struct {
	id    int
	guard *exec.Cmd // nil on a system with no shell
}

func startGroup(cmd *exec.Cmd) (*group, error) {
	g := &group{guard: startGuard()}
	if g.guard != nil {
		g.id = g.guard.Process.Pid
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.id}
	if err := cmd.Start(); err != nil {
		if g.guard != nil {
			g.kill()
		}
		return nil, err
	}
	if g.guard == nil {
		g.id = cmd.Process.Pid
	}
	return g, nil
}

func startGuard() *exec.Cmd {
	guard := exec.Command("/bin/sh", "-c", guardScript)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	// The command holds the write end of the pipe open until it is waited for.
	if _, err := guard.StdinPipe(); err != nil || guard.Start() != nil {
		return nil
	}
	return guard
}

func (g *group) interrupt() {
	_ = syscall.Kill(-g.id, syscall.SIGTERM)
	_ = syscall.Kill(-g.id, syscall.SIGCONT) // a suspended process must run to act on it
}

func (g *group) kill() {
	_ = syscall.Kill(-g.id, syscall.SIGKILL)
	if g.guard != nil {
		_ = g.guard.Wait()
	}
}
