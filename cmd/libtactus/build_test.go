//go:build cgo && unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/tactus-rti/tactus/internal/sharedtest"
)

var libraryDir string

func TestMain(m *testing.M) {
	var err error
	if libraryDir, err = os.MkdirTemp("", "libtactus"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer func() { _ = os.RemoveAll(libraryDir) }()
	m.Run()
}

var buildLibrary = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-buildmode=c-shared", "-o", filepath.Join(libraryDir, "libtactus.so"), ".").CombinedOutput()
})

// folder is where a test builds and runs its programs.
type folder struct {
	t    *testing.T
	path string
}

// newFolder returns a copy of testdata, with the header and the Fortran module.
func newFolder(t *testing.T) folder {
	f := folder{t, t.TempDir()}
	for _, from := range []string{"testdata", "fortran"} {
		if err := os.CopyFS(f.path, os.DirFS(from)); err != nil {
			t.Fatal(err)
		}
	}
	f.write("tactus.h", read(t, "tactus.h"))
	return f
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func (f folder) write(name, text string) {
	f.t.Helper()
	if err := os.WriteFile(filepath.Join(f.path, name), []byte(text), 0o600); err != nil {
		f.t.Fatal(err)
	}
}

// context ends a program that hangs.
func (f folder) context() context.Context {
	ctx, cancel := context.WithTimeout(f.t.Context(), time.Minute)
	f.t.Cleanup(cancel)
	return ctx
}

// run returns the output of a program that succeeds.
func (f folder) run(program string, args ...string) string {
	f.t.Helper()
	cmd := exec.CommandContext(f.context(), program, args...)
	cmd.Dir = f.path
	out, err := cmd.CombinedOutput()
	if err != nil {
		f.t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}

func (f folder) compile(compiler string, args ...string) string {
	f.t.Helper()
	return f.run(sharedtest.Tool(f.t, compiler), append([]string{"-Wall", "-Wextra", "-Werror", "-pedantic"}, args...)...)
}

func (f folder) link(compiler, program string, args ...string) {
	f.t.Helper()
	sharedtest.Tool(f.t, compiler)
	if out, err := buildLibrary(); err != nil {
		f.t.Fatalf("building the library: %v\n%s", err, out)
	}
	f.compile(compiler, append(args, "-o", program, "-pthread", "-L"+libraryDir, "-Wl,-rpath,"+libraryDir, "-ltactus")...)
}

func (f folder) buildC(program string) {
	f.t.Helper()
	f.link("gcc", program, "-std=c99", program+".c")
}

func (f folder) buildFortran(program string) {
	f.t.Helper()
	f.link("gfortran", program, "-std=f2008", "tactus.f90", program+".f90")
}
