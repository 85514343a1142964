package atomicfile_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/tactus-rti/tactus/internal/atomicfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantAlone(t *testing.T, path string) {
	t.Helper()
	if entries, err := os.ReadDir(filepath.Dir(path)); err != nil || len(entries) != 1 || entries[0].Name() != filepath.Base(path) {
		t.Errorf("the folder has %v (%v)", entries, err)
	}
}

func TestTheNewFileHasItsOwnMode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	must(t, os.WriteFile(path, []byte("old and longer"), 0o644))
	must(t, atomicfile.Write(path, []byte("new"), 0o600))
	data, err := os.ReadFile(path)
	must(t, err)
	info, err := os.Stat(path)
	must(t, err)
	if string(data) != "new" || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("got %q with mode %v", data, info.Mode())
	}
	wantAlone(t, path)
}

func TestAFailureLeavesNothingBehind(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "folder")
	must(t, os.MkdirAll(filepath.Join(folder, "kept"), 0o700))
	for _, path := range []string{folder, filepath.Join(folder, "absent", "f")} {
		if atomicfile.Write(path, []byte("new"), 0o600) == nil {
			t.Errorf("%s was written", path)
		}
	}
	wantAlone(t, folder)
	wantAlone(t, filepath.Join(folder, "kept"))
}

func TestAReaderSeesOnlyWholeFiles(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a file that is open cannot be replaced there")
	}
	const size = 256 << 10
	path := filepath.Join(t.TempDir(), "f")
	write := func(n byte) error { return atomicfile.Write(path, bytes.Repeat([]byte{n}, size), 0o600) }
	must(t, write(0))
	done := make(chan error)
	go func() {
		var err error
		for n := byte(1); n <= 20 && err == nil; n++ {
			err = write(n)
		}
		done <- err
	}()
	for {
		if data, err := os.ReadFile(path); err != nil || len(data) != size || bytes.Count(data, data[:1]) != size {
			t.Errorf("read %d bytes that are no whole file (%v)", len(data), err)
			must(t, <-done)
			return
		}
		select {
		case err := <-done:
			must(t, err)
			return
		default:
		}
	}
}

func TestASweepFailsNoWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	done := make(chan error)
	go func() { done <- atomicfile.Write(path, make([]byte, 4<<20), 0o600) }()
	for swept := false; ; {
		select {
		case err := <-done:
			must(t, err)
			wantAlone(t, path)
			return
		default:
		}
		if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) > 0 && !swept {
			atomicfile.Sweep(filepath.Dir(path))
			swept = true
		}
	}
}
