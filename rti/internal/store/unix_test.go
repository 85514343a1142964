//go:build unix

package store

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAWriteThatFailsHalfWayLeavesTheOldSave(t *testing.T) {
	f := Folder(t.TempDir())
	must(t, f.Put("f", "l", []byte("old")))

	var usual syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max})) // as a disk that fills
	err := f.Put("f", "l", make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual))

	if !errors.Is(err, syscall.EFBIG) {
		t.Errorf("got %v", err)
	}
	wantSave(t, f, "f", "l", "old")
	entries, err := os.ReadDir(filepath.Dir(f.Place("f", "l")))
	if must(t, err); len(entries) != 1 {
		t.Fatalf("the folder has %v", entries)
	}
	if info, err := entries[0].Info(); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("others may read the save: %v (%v)", info, err)
	}
}
