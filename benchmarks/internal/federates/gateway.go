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
	"strconv"
	"unsafe"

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
	g.writer, g.replies = direct.Writer(g.requests), bufio.NewReader(blocking(out.(*os.File)))
	name, other := federateName(job.Index), federateName(1-job.Index)
	g.say(fmt.Sprintf(`{"op":"join","federation":%q,"name":%q,"lookahead":1,"publish":["Body"],"subscribe":["Body"],"federates":2}
		{"op":"register","class":"Body","object":%[2]q}
		{"op":"sync","label":"registered"}
		{"op":"poll"}`, job.Federation, name))
	g.expect(`{"ok":true,"time":0}`)
	g.expect(`{"ok":true}`)
	g.expect(`{"ok":true}`)
	g.expect(`{"event":"discover","object":"`, other, `","class":"Body","from":"`, other, `"}`)
	g.expect(`{"ok":true}`)
	return g, g.err
}

// compose makes a line from its parts. Like the native workload's own work, that
// must cost next to nothing, which rules out fmt.
func (g *gatewayLockstep) compose(parts ...string) []byte {
	g.line = g.line[:0]
	for _, part := range parts {
		g.line = append(g.line, part...)
	}
	g.line = append(g.line, '\n')
	return g.line
}

func (g *gatewayLockstep) say(parts ...string) {
	if g.err == nil {
		_, g.err = g.writer.Write(g.compose(parts...))
	}
}

func (g *gatewayLockstep) expect(parts ...string) {
	if g.err != nil {
		return
	}
	var got []byte
	if got, g.err = g.replies.ReadSlice('\n'); g.err == nil && !bytes.Equal(got, g.compose(parts...)) {
		g.err = fmt.Errorf("got %s, want %s", got, g.line)
	}
}

func (g *gatewayLockstep) Play(steps int) (int, error) {
	name, other := federateName(g.index), federateName(1-g.index)
	// The strings share these buffers, and so are not allocated.
	var dataRoom, timeRoom [2 * load.Size]byte
	borrow := func(text []byte) string { return unsafe.String(&text[0], len(text)) }
	data := func(sender int) string {
		return borrow(base64.StdEncoding.AppendEncode(dataRoom[:0], g.payload.Set(sender, g.now)))
	}
	for i := 0; i < steps && g.err == nil; i++ {
		g.now++
		now := borrow(strconv.AppendInt(timeRoom[:0], g.now, 10))
		g.say(`{"op":"update","object":"`, name, `","values":{"data":{"base64":"`, data(g.index), `"}},"time":`, now, "}\n",
			`{"op":"advance","time":`, now, "}")
		g.expect(`{"ok":true}`)
		g.expect(`{"event":"reflect","object":"`, other, `","values":{"data":{"base64":"`, data(1-g.index), `"}},"time":`, now, `,"from":"`, other, `"}`)
		g.expect(`{"ok":true,"time":`, now, "}")
	}
	return crew.Once(g.index, steps), g.err
}

func (g *gatewayLockstep) Finish() error {
	return errors.Join(g.err, g.requests.Close(), g.gatewayd.Wait())
}
