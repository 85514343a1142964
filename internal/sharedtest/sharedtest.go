// Package sharedtest finds what tests need from outside the repository: programs,
// and data in a folder named shared beside its root.
package sharedtest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Path returns the absolute path of a file or folder under shared, given with
// forward slashes. See [Missing] for when it is not there.
func Path(t testing.TB, name string) string {
	t.Helper()
	root, err := moduleRoot()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(filepath.Dir(root), "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "needs test data from the shared folder beside the repository: %v", err)
	}
	return path
}

// startDir is read before any test can change the working directory.
var startDir, startErr = os.Getwd()

func moduleRoot() (string, error) {
	if startErr != nil {
		return "", startErr
	}
	for dir := startDir; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			return "", errors.New("no go.mod in or above " + startDir)
		}
	}
}

// Tool returns the path of an outside program. When it is missing the test is
// skipped, or fails if CI=true.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "needs the program %s: %v", name, err)
	}
	return path
}

// Missing skips the test for want of something outside the repository, or fails
// it if CI=true, so that a pipeline cannot pass by skipping.
func Missing(t testing.TB, format string, args ...any) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf(format, args...)
	}
	t.Skipf(format, args...)
}

// Watch reads the files that match the patterns. When only another process reads
// a file, go test gives a cached pass after it has changed.
func Watch(t testing.TB, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern) // a bad pattern matches nothing
		if len(paths) == 0 {
			t.Fatalf("no file matches %s", pattern)
		}
		for _, path := range paths {
			if _, err := os.ReadFile(path); err != nil {
				t.Fatal(err)
			}
		}
	}
}
