package gateway

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"time"

	"github.com/tactus-rti/tactus/internal/direct"
	"github.com/tactus-rti/tactus/internal/proc"
)

// envPipe tells a client library that its standard streams lead to a gateway.
const envPipe = "TACTUS_PIPE"

// Exec runs cmd as a simulator on its standard input and output, in a process group
// of its own, and returns when it has ended and its federate has left. If it
// failed, so has the federate, and the error is an [*exec.ExitError].
func Exec(ctx context.Context, cmd *exec.Cmd, options Options) error {
	requests, childOut, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(requests, childOut)
	childIn, replies, err := os.Pipe()
	if err != nil {
		return err
	}
	defer closeAll(childIn, replies)
	cmd.Stdin, cmd.Stdout, cmd.Env = childIn, childOut, append(cmd.Environ(), envPipe+"=1")
	child, err := proc.Start(cmd, nil, cmd.Stderr, proc.Patience)
	if err != nil {
		return err
	}
	closeAll(childIn, childOut)
	return attend(ctx, child, func(ctx context.Context) error {
		defer closeAll(replies) // for a child that reads to the end
		c := conversation{options: options, lines: newLineReader(direct.Reader(requests)), out: replies, outcome: func() error {
			closeAll(replies)
			return child.Wait()
		}}
		return c.run(ctx)
	})
}

// attend runs a conversation with a child, and sees to it that both end.
func attend(parent context.Context, child *proc.Process, converse func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(parent)
	defer cancel(nil)
	defer context.AfterFunc(parent, child.Stop)()
	ended := make(chan error, 1)
	go func() {
		err := child.Wait()
		ended <- err
		if err != nil { // what it wrote before it failed gets a moment to be carried out
			select {
			case <-time.After(proc.Patience):
			case <-ctx.Done():
			}
			cancel(err)
		}
	}()
	err := converse(ctx)
	if err != nil && ctx.Err() == nil {
		// A child that has been told of the fault may have something to say.
		defer time.AfterFunc(proc.Patience, child.Stop).Stop()
	}
	childErr := <-ended
	return cmp.Or(context.Cause(parent), err, childErr)
}

// closeAll is for pipes and sockets, whose closing can lose nothing.
func closeAll(streams ...interface{ Close() error }) {
	for _, s := range streams {
		_ = s.Close()
	}
}
