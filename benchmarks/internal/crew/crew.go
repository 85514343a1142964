package crew

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/tactus-rti/tactus/internal/wire"
)

// patience is how long a crew may take over one order before it counts as hung.
const patience = 3 * time.Minute

// Crew is the running players of one workload.
type Crew struct {
	ctx     context.Context
	kill    context.CancelCauseFunc
	orders  []io.WriteCloser
	answers chan int
	running sync.WaitGroup
}

// Start runs this program once for each of job.Processes, and waits until all
// are set up. One player's failure ends them all.
func Start(ctx context.Context, job Job) (*Crew, error) {
	c := &Crew{answers: make(chan int, job.Processes)}
	c.ctx, c.kill = context.WithCancelCause(ctx)
	for job.Index = range job.Processes {
		if err := c.add(job); err != nil {
			c.kill(err)
			break
		}
	}
	if _, err := c.gather(job.Processes); err != nil {
		return nil, c.Finish()
	}
	return c, nil
}

func (c *Crew) add(job Job) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	text, err := json.Marshal(job)
	if err != nil {
		return err
	}
	var complaint strings.Builder
	cmd := exec.CommandContext(c.ctx, self)
	cmd.Env, cmd.Stderr = append(os.Environ(), Env+"="+string(text), wire.EnvCredentials+"="+job.Credentials), &complaint
	in, inErr := cmd.StdinPipe()
	out, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	c.orders = append(c.orders, in)
	c.running.Go(func() {
		for lines := bufio.NewScanner(out); lines.Scan(); {
			n, err := strconv.Atoi(lines.Text())
			if err != nil {
				c.kill(err)
				break
			}
			c.answers <- n
		}
		if err := cmd.Wait(); err != nil {
			c.kill(fmt.Errorf("%s, process %d: %w: %s", job.Role, job.Index, err, strings.TrimSpace(complaint.String())))
		}
	})
	return nil
}

// gather returns the sum of the next n answers.
func (c *Crew) gather(n int) (sum int, err error) {
	defer c.watch()()
	for range n {
		select {
		case answer := <-c.answers:
			sum += answer
		case <-c.ctx.Done():
			return 0, context.Cause(c.ctx)
		}
	}
	return sum, nil
}

func (c *Crew) watch() (stop func() bool) {
	return time.AfterFunc(patience, func() { c.kill(fmt.Errorf("no answer in %v", patience)) }).Stop
}

func (c *Crew) ask(o order) (int, error) {
	for _, in := range c.orders {
		_ = json.NewEncoder(in).Encode(o) // a player that has gone is reported when it is reaped
	}
	return c.gather(len(c.orders))
}

// Round is the work done between the first order and the last answer.
type Round struct {
	Operations int
	Took       time.Duration
}

// Rate returns the operations per second.
func (r Round) Rate() float64 { return float64(r.Operations) / r.Took.Seconds() }

// Play has every player do so many units of work.
func (c *Crew) Play(units int) (Round, error) {
	start := time.Now()
	operations, err := c.ask(order{Units: units})
	return Round{operations, time.Since(start)}, err
}

// Heap returns the live bytes in all the players' heaps.
func (c *Crew) Heap() (int, error) { return c.ask(order{Heap: true}) }

// Finish ends the players, and returns the first fault of any.
func (c *Crew) Finish() error {
	defer c.kill(nil)
	defer c.watch()()
	for _, in := range c.orders {
		_ = in.Close() // as in ask
	}
	c.running.Wait()
	return context.Cause(c.ctx)
}
