package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/tactus-rti/tactus/internal/access"
)

// moduleRoot returns the checkout that this program was built from.
func moduleRoot() string {
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		return filepath.Dir(filepath.Dir(file))
	}
	return "." // built with -trimpath
}

// build builds one of the module's programs, and returns its path.
func (b *bench) build(ctx context.Context, pkg string) (string, error) {
	program := filepath.Join(b.dir, path.Base(pkg))
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	cmd := exec.CommandContext(ctx, "go", "build", "-o", program, "./"+pkg)
	cmd.Dir = moduleRoot()
	if output, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", pkg, err, output)
	}
	return program, nil
}

// daemon is a running rtid serve, with its default settings.
type daemon struct {
	RTI, HTTP, FedPro string
	credentials       string
	cmd               *exec.Cmd
	log               strings.Builder
}

// startDaemon secures it with TLS and credentials if it is given a folder to keep those in.
func startDaemon(ctx context.Context, rtid, security string) (*daemon, error) {
	d := &daemon{cmd: exec.CommandContext(ctx, rtid, "serve", "--json", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--fedpro", "127.0.0.1:0")}
	if d.cmd.Stderr = &d.log; security != "" {
		if _, err := access.Secure(security, access.Request{User: access.User{Name: "bench"}}); err != nil {
			return nil, err
		}
		d.cmd.Args, d.credentials = append(d.cmd.Args, "--security", security), filepath.Join(security, "bench"+access.CredentialsSuffix)
	}
	out, err := d.cmd.StdoutPipe()
	if err == nil {
		err = d.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	if err := json.NewDecoder(out).Decode(d); err != nil {
		return nil, errors.Join(err, d.stop())
	}
	return d, nil
}

// stop kills the daemon, and fails if it had already ended.
func (d *daemon) stop() error {
	_ = d.cmd.Process.Kill() // Wait tells how it ended
	if err := d.cmd.Wait(); d.cmd.ProcessState.Exited() && runtime.GOOS != "windows" {
		return fmt.Errorf("rtid serve ended by itself (%v):\n%s", err, &d.log)
	}
	return nil
}

func (d *daemon) get(route string) (string, error) {
	response, err := http.Get("http://" + d.HTTP + route)
	if err != nil {
		return "", err
	}
	body, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s: %s", route, response.Status)
	}
	return string(body), errors.Join(err, response.Body.Close())
}

// metric returns one of the daemon's metrics that has no labels.
func (d *daemon) metric(name string) (float64, error) {
	page, err := d.get("/metrics")
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(page) {
		if value, ok := strings.CutPrefix(line, name+" "); ok {
			return strconv.ParseFloat(strings.TrimSpace(value), 64)
		}
	}
	return 0, fmt.Errorf("the daemon has no metric %s on this system", name)
}

// heap returns the daemon's live bytes. Asking for a heap profile collects its garbage.
func (d *daemon) heap() (float64, error) {
	for range 3 { // a sync.Pool outlives one collection
		if _, err := d.get("/debug/pprof/heap"); err != nil {
			return 0, err
		}
	}
	return d.metric("go_gc_heap_live_bytes")
}
