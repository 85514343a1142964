//go:build unix

package gateway_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/tactus-rti/tactus/gateway"
)

func init() {
	transports["unix"] = func(s *stage) *simulator {
		dir, err := os.MkdirTemp("", "gateway") // a test's own folder is too long a path for a socket
		s.ok(err)
		s.Cleanup(func() { _ = os.RemoveAll(dir) })
		return s.socket("unix", filepath.Join(dir, "s"))
	}
	transports["fifos"] = func(s *stage) *simulator { return s.fifos(false) }
}

func (s *stage) fifos(readFirst bool) *simulator {
	dir := s.TempDir()
	in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out")
	s.ok(errors.Join(syscall.Mkfifo(in, 0o600), syscall.Mkfifo(out, 0o600)))
	ended := s.beside(func() error { return gateway.Files(s.ctx, in, out, nil, s.options) })
	open := func(path string, flag int) *os.File {
		file, err := os.OpenFile(path, flag, 0)
		s.ok(err)
		return file
	}
	var from *os.File
	if readFirst {
		from = open(out, os.O_RDONLY)
	}
	to := open(in, os.O_WRONLY)
	if !readFirst {
		from = open(out, os.O_RDONLY)
	}
	m := s.simulator(to, from)
	m.ended = ended
	return m
}

func TestFIFOsOpenInEitherOrder(t *testing.T) {
	s := newStage(t)
	a := s.fifos(true).join("a")
	s.ok(a.to.Close())
	if s.ok(a.ended()); s.state("a") != "" {
		t.Error("a is still joined")
	}
}

func TestASimulatorThatDiesResigns(t *testing.T) {
	for _, name := range []string{"pipes", "tcp", "tls", "unix", "fifos"} {
		for _, last := range []string{"", `{"op":"poll","wait":3600}`, `{"op":"sync","label":"never"}`} {
			t.Run(name+last, func(t *testing.T) {
				t.Parallel()
				s := newStage(t)
				a, b := transports[name](s).join("a"), s.pipes().join("b")
				a.ask(`{"op":"send","class":"Honk","time":3}`, `{"ok":true}`)
				a.write(last + "\n")
				a.die()
				b.ask(`{"op":"advance","time":7}`, `{"event":"interaction","class":"Honk","values":{},"time":3,"from":"a"}`)
				b.expect(`{"ok":true,"time":7}`)
			})
		}
	}
}

func TestAClientThatHasOnlyFinishedWritingGetsItsAnswer(t *testing.T) {
	for _, name := range []string{"tcp", "tls"} {
		s := newStage(t)
		a := transports[name](s).join("a")
		a.write(`{"op":"poll","wait":0.35}` + "\n") // long enough to be probed
		s.ok(a.to.(interface{ CloseWrite() error }).CloseWrite())
		a.expect(`{"ok":true}`)
	}
}

func TestAScriptThatIsWrittenAndLeftIsCarriedOut(t *testing.T) {
	for _, name := range []string{"pipes", "tcp", "unix"} {
		t.Run(name, func(t *testing.T) {
			s := newStage(t)
			a, b := transports[name](s).join("a"), s.pipes().join("b")
			a.write(`{"op":"poll","wait":0.25}` + "\n" + `{"op":"advance","time":5}` + "\n" + `{"op":"send","class":"Honk","time":6}`)
			a.die()
			b.ask(`{"op":"next"}`, `{"event":"interaction","class":"Honk","values":{},"time":6,"from":"a"}`)
		})
	}
}

func TestASocketClientReadsNoFileOutsideItsFolder(t *testing.T) {
	outside := t.TempDir()
	inside, secret := filepath.Join(outside, "foms"), filepath.Join(outside, "secret.xml")
	road, err := os.ReadFile("testdata/road.xml")
	if err := errors.Join(err, os.Mkdir(inside, 0o700), os.WriteFile(secret, road, 0o600), os.WriteFile(filepath.Join(inside, "road.xml"), road, 0o600),
		os.Symlink(secret, filepath.Join(inside, "link.xml")), os.Symlink("..", filepath.Join(inside, "up")),
		syscall.Mkfifo(filepath.Join(inside, "fifo"), 0o600)); err != nil {
		t.Fatal(err)
	}
	join := func(path string) string {
		return `{"op":"join","federation":"f","name":"a","fom":[` + strconv.Quote(path) + `]}`
	}
	for _, name := range []string{"tcp", "http"} {
		t.Run(name, func(t *testing.T) {
			s := newStage(t)
			s.options.Dir = inside
			a := transports[name](s)
			for _, path := range []string{secret, "../secret.xml", "link.xml", "up/secret.xml", inside + "/../secret.xml", "fifo"} {
				a.ask(join(path), `{"ok":false,"error":"CouldNotOpenFOM"...`)
			}
			a.ask(join(filepath.Join(inside, "road.xml")), `{"ok":true,"time":0}`)
		})
	}
	s := newStage(t)
	s.options.Dir = ""
	transports["tcp"](s).ask(join("testdata/road.xml"), `{"ok":false,"error":"CouldNotOpenFOM","message":"...--fom-dir..."}`)
}

const joinA = `echo '{"op":"join","federation":"f","name":"a","fom":["road.xml"],"lookahead":1,"publish":["Honk"]}'`

func TestAChild(t *testing.T) {
	s := newStage(t)
	b := s.pipes().join("b")
	var log syncBuffer
	child := exec.Command("sh", "-c", joinA+`; read -r reply; echo "$TACTUS_PIPE $reply" >&2
		echo '{"op":"send","class":"Honk","time":3}'; echo '{"op":"sync","label":"never"}'; kill -s KILL $$`)
	child.Stderr = &log
	err := gateway.Exec(s.ctx, child, s.options)
	if _, failed := errors.AsType[*exec.ExitError](err); !failed || log.String() != `1 {"ok":true,"time":0}`+"\n" || s.state("a") != "" {
		t.Errorf("ended with %v, logged %q, and a is %q", err, &log, s.state("a"))
	}
	b.ask(`{"op":"next"}`, `{"event":"lost","federate":"a","from":"a"}`)
	b.expect(`{"event":"interaction","class":"Honk","values":{},"time":3,"from":"a"}`)

	if err := gateway.Exec(s.ctx, exec.Command("./nowhere"), s.options); err == nil || !strings.Contains(err.Error(), "./nowhere: no such file") {
		t.Errorf("got %v", err)
	}
}

func TestAChildOnFilesStartsAfreshAndEndsWithItsProgram(t *testing.T) {
	s := newStage(t)
	b := s.pipes().join("b")
	dir := t.TempDir()
	in, out := filepath.Join(dir, "in"), filepath.Join(dir, "out")
	s.ok(errors.Join(os.WriteFile(in, []byte("an old run\n"), 0o600), os.WriteFile(out, []byte("its replies\n"), 0o600)))
	child := exec.Command("sh", "-c", "rm in; "+joinA+` > in; printf '{"op":"send","class":"Honk","time":3}' >> in`)
	child.Dir = dir
	s.ok(gateway.Files(s.ctx, in, out, child, s.options))
	if replies, _ := os.ReadFile(out); string(replies) != `{"ok":true,"time":0}`+"\n"+`{"ok":true}`+"\n" {
		t.Errorf("the replies are %q", replies)
	}
	b.ask(`{"op":"next"}`, `{"event":"interaction","class":"Honk","values":{},"time":3,"from":"a"}`)
}
