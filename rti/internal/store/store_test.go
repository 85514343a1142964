package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantSave(t *testing.T, s Store, federation, label, want string) {
	t.Helper()
	if got, err := s.Get(federation, label); err != nil || string(got) != want {
		t.Errorf("%q of %q is %.40q (%v), want %q", label, federation, got, err, want)
	}
}

var oddNames = []string{
	"a", "A", "a.", "a ", "a.save", "", ".", "..", "../a", "../../a", "/a", "a/b", `a\b`, "a_b", "c:a", "a\x00", "\xff", "é", "e\u0301",
	"con", "NUL", "com1", "-a", ".tactus-a", fileName("A"), strings.Repeat("x", 5000), strings.Repeat("x", 5001),
}

func TestOddNamesStayInsideAndApart(t *testing.T) {
	root := t.TempDir()
	var pairs [][2]string
	for _, name := range oddNames {
		pairs = append(pairs, [2]string{"f", name}, [2]string{name, "l"})
	}
	for _, s := range []Store{Folder(filepath.Join(root, "data")), &Memory{}} {
		for i, p := range pairs {
			if _, err := s.Get(p[0], p[1]); !errors.Is(err, ErrNotFound) {
				t.Errorf("%.40q is there before it is put: %v", p, err)
			}
			must(t, s.Put(p[0], p[1], []byte("an earlier one")))
			must(t, s.Put(p[0], p[1], fmt.Append(nil, i)))
		}
		for i, p := range pairs {
			wantSave(t, s, p[0], p[1], fmt.Sprint(i))
		}
	}
	// Some systems do not tell cases apart, and keep some names for devices.
	safe, devices := regexp.MustCompile(`^data/saves/[\w~-]{1,64}/[\w~-]{1,64}\.save$`), regexp.MustCompile(`/(con|nul|com1)[/.]`)
	files := map[string]bool{}
	must(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			if files[strings.ToLower(path)] = true; !safe.MatchString(path) || devices.MatchString(strings.ToLower(path)) {
				t.Errorf("a save is at %q", path)
			}
		}
		return err
	}))
	if len(files) != len(pairs) {
		t.Errorf("%d saves are in %d files", len(pairs), len(files))
	}
}

func TestAFullMemoryKeepsTheOldSave(t *testing.T) {
	m := &Memory{bytes: memoryLimit - 5}
	must(t, m.Put("f", "l", []byte("first")))
	must(t, m.Put("f", "l", []byte("again")))
	if err := m.Put("f", "l", []byte("longer")); err == nil || !strings.Contains(err.Error(), "1024 MiB") {
		t.Errorf("got %v", err)
	}
	wantSave(t, m, "f", "l", "again")
}
