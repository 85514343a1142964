package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/ambassador"
	"github.com/tactus-rti/tactus/ambassador/stepped"
	"github.com/tactus-rti/tactus/omt"
)

const pingFOM = `<objectModel><interactions><interactionClass name="HLAinteractionRoot">
<interactionClass name="Ping" order="TimeStamp"><parameter name="seed" dataType="HLAinteger64BE"/></interactionClass>
</interactionClass></interactions></objectModel>`

// federateMain is a federate that takes the steps in its arguments, each a word
// or word=value. It keeps integer time if the first is "integer".
func federateMain(steps []string) int {
	play := playSteps[float64]
	if steps[0] == "integer" {
		play, steps = playSteps[int64], steps[1:]
	}
	if err := play(context.Background(), steps); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

func playSteps[T ambassador.Time](ctx context.Context, steps []string) error {
	module, err := omt.Parse("ping.xml", []byte(pingFOM))
	var mb *ambassador.Mailbox[T]
	for i := 0; err == nil && i < len(steps); i++ {
		word, value, _ := strings.Cut(steps[i], "=")
		var number T
		_, _ = fmt.Sscan(value, &number) // not every value is one
		switch word {
		case "join", "join-unconstrained": // the value is how many federates to wait for
			mb, err = ambassador.Join(ctx, ambassador.Config[T]{
				FOM: []*omt.Module{module}, Lookahead: 1, Federates: int(number), Unconstrained: word != "join",
				Publish: []string{"Ping"}, Subscribe: []string{"Ping"},
			})
		case "send":
			err = mb.SendAt(ctx, "Ping", map[string]any{"seed": mb.Seed()}, number)
		case "advance":
			_, _, err = mb.Advance(ctx, number)
		case "listen": // to the end of the run
			err = printPings(ctx, mb)
		case "resign":
			err = mb.Resign(ctx)
		case "fail":
			err = mb.Finish(ctx, errors.New(value))
		case "step": // a stepped model, which fails in the step to the value
			err = stepped.Run(ctx, ambassador.Config[T]{Step: "1"}, failingModel[T]{number})
		case "walk":
			err = walk(ctx, value)
		case "measure":
			err = mb.Measure(ctx, "result", float64(number))
		case "now":
			fmt.Println("now", mb.Now())
		case "say":
			fmt.Println(value)
		case "log":
			fmt.Fprintln(os.Stderr, value)
		case "show":
			fmt.Println(os.Getenv(value))
		case "cat":
			var text []byte
			text, err = os.ReadFile(value)
			fmt.Print(string(text))
		case "exit":
			os.Exit(int(number))
		case "ignore-sigterm":
			signal.Ignore(syscall.SIGTERM)
		case "hold":
			err = hold(value)
		case "spawn": // a child of its own, which holds
			err = exec.Command(os.Args[0], asFederate, "hold="+value).Start()
		default:
			err = fmt.Errorf("no step is called %q", word)
		}
	}
	return err
}

func printPings[T ambassador.Time](ctx context.Context, mb *ambassador.Mailbox[T]) error {
	for !mb.Done() {
		now, messages, err := mb.Next(ctx, mb.Until())
		if err != nil {
			return err
		}
		for _, m := range messages {
			if m.Kind != ambassador.Lost { // which may come after the last grant
				fmt.Println(m.Class, "at", now)
			}
		}
	}
	return nil
}

type failingModel[T ambassador.Time] struct{ at T }

func (failingModel[T]) Initialize(context.Context, *ambassador.Mailbox[T], int, []ambassador.Message[T]) error {
	return nil
}

func (m failingModel[T]) Execute(_ context.Context, to T, _ []ambassador.Message[T]) error {
	if to == m.at {
		return errors.New("overheated")
	}
	return nil
}

func (failingModel[T]) Terminate(context.Context, []ambassador.Message[T]) error { return nil }

// hold waits at a gate until the test lets go.
func hold(address string) error {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, conn)
	return err
}

// gate stops federates at a known step. Its connections also tell when a
// process has ended, which a process id cannot while nobody reaps it.
type gate struct {
	t        *testing.T
	listener *net.TCPListener
	address  string
	held     []net.Conn
}

func newGate(t *testing.T) *gate {
	listener := listen(t)
	g := &gate{t: t, listener: listener, address: listener.Addr().String()}
	t.Cleanup(g.release)
	return g
}

// await returns once n more processes hold.
func (g *gate) await(n int) {
	g.t.Helper()
	must(g.t, g.listener.SetDeadline(time.Now().Add(deadline)))
	for range n {
		conn, err := g.listener.Accept()
		must(g.t, err)
		g.held = append(g.held, conn)
	}
}

func (g *gate) release() {
	for _, conn := range g.held {
		_ = conn.Close()
	}
}

// wantEnded fails unless every process that holds has ended, or soon does.
func (g *gate) wantEnded() {
	g.t.Helper()
	end := time.Now().Add(deadline / 4)
	for _, conn := range g.held {
		must(g.t, conn.SetReadDeadline(end))
		if _, err := io.Copy(io.Discard, conn); os.IsTimeout(err) {
			g.t.Error("a process was left behind")
		}
	}
}

// project returns a folder with ping.xml, and f.yaml for the federation "f" with
// more keys. Each federate is given as its name and then its steps.
func project(t *testing.T, keys string, federates ...string) string {
	t.Helper()
	text := "federation: f\nfom: [ping.xml]\n" + keys + "\nfederates:\n"
	for _, federate := range federates {
		words := strings.Fields(federate)
		command, err := json.Marshal(append([]string{testBinary(t), asFederate}, words[1:]...))
		must(t, err)
		text += fmt.Sprintf("  - name: %s\n    run: %s\n", strconv.Quote(words[0]), command)
	}
	dir := t.TempDir()
	writeFile(t, dir, "f.yaml", text)
	writeFile(t, dir, "ping.xml", pingFOM)
	return dir
}

func writeFile(t *testing.T, dir, name, text string) {
	t.Helper()
	must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
}

func readFile(t *testing.T, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(text)
}
