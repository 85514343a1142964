package federates

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/tactus-rti/tactus/benchmarks/internal/crew"
	"github.com/tactus-rti/tactus/benchmarks/internal/load"
	"github.com/tactus-rti/tactus/internal/direct"
)

// gatewayLockstep is lockstep for two simulators that speak the line protocol, each
// to a gatewayd stdio of its own. A step's two requests are pipelined.
type gatewayLockstep struct {
	gatewayd *exec.Cmd
	requests io.WriteCloser
	writer   io.Writer // of requests
	replies  *bufio.Reader
	index    int
	now      int64
	payload  load.Payload
	line     []byte
	err      error // the first fault
}

func newGatewayLockstep(job crew.Job) (crew.Player, error) {
	conn, err := connect(interruptible(), job, 0)
	if err != nil {
		return nil, err
	}
	g := &gatewayLockstep{index: job.Index, gatewayd: exec.Command(job.Gateway, "stdio", "--rti", job.Address)}
	g.gatewayd.Stderr = os.Stderr
	var inErr error
	g.requests, inErr = g.gatewayd.StdinPipe()
	out, outErr := g.gatewayd.StdoutPipe()
	if err := errors.Join(conn.Close(), inErr, outErr, g.gatewayd.Start()); err != nil {
		return nil, err
	}
	g.writer, g.replies = direct.Writer(g.requests), bufio.NewReader(direct.Reader(out))
	name, other := federateName(job.Index), federateName(1-job.Index)
	g.say(`{"op":"join","federation":%q,"name":%q,"lookahead":1,"publish":["Body"],"subscribe":["Body"],"federates":2}
		{"op":"register","class":"Body","object":%[2]q}
		{"op":"sync","label":"registered"}
		{"op":"poll"}`, job.Federation, name)
	g.expect(`{"ok":true,"time":0}`)
	g.expect(`{"ok":true}`)
	g.expect(`{"ok":true}`)
	g.expect(`{"event":"discover","object":%q,"class":"Body","from":%[1]q}`, other)
	g.expect(`{"ok":true}`)
	return g, g.err
}

func (g *gatewayLockstep) say(format string, args ...any) {
	if g.line = append(fmt.Appendf(g.line[:0], format, args...), '\n'); g.err == nil {
		_, g.err = g.writer.Write(g.line)
	}
}

func (g *gatewayLockstep) expect(format string, args ...any) {
	if g.err != nil {
		return
	}
	var got []byte
	got, g.err = g.replies.ReadSlice('\n')
	if g.line = append(fmt.Appendf(g.line[:0], format, args...), '\n'); g.err == nil && !bytes.Equal(got, g.line) {
		g.err = fmt.Errorf("got %s, want %s", got, g.line)
	}
}

func (g *gatewayLockstep) Play(steps int) (int, error) {
	name, other := federateName(g.index), federateName(1-g.index)
	var text []byte
	data := func(sender int) []byte {
		text = base64.StdEncoding.AppendEncode(text[:0], g.payload.Set(sender, g.now))
		return text
	}
	for i := 0; i < steps && g.err == nil; i++ {
		g.now++
		g.say(`{"op":"update","object":"%s","values":{"data":{"base64":"%s"}},"time":%d}`+"\n"+`{"op":"advance","time":%[3]d}`, name, data(g.index), g.now)
		g.expect(`{"ok":true}`)
		g.expect(`{"event":"reflect","object":"%s","values":{"data":{"base64":"%s"}},"time":%d,"from":"%[1]s"}`, other, data(1-g.index), g.now)
		g.expect(`{"ok":true,"time":%d}`, g.now)
	}
	return crew.Once(g.index, steps), g.err
}

func (g *gatewayLockstep) Finish() error {
	return errors.Join(g.err, g.requests.Close(), g.gatewayd.Wait())
}
