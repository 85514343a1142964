// Package sharedtest finds test data that is kept outside the repository, in
// a folder named shared beside its root.
package sharedtest

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// Path returns the absolute path of a file or folder under shared, given with
// forward slashes. When it is missing the test is skipped, or fails if CI=true,
// so that a pipeline cannot pass by skipping.
func Path(t testing.TB, name string) string {
	t.Helper()
	root, err := moduleRoot()
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(filepath.Dir(root), "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if os.Getenv("CI") == "true" {
			t.Fatalf("test data is missing: %v", err)
		}
		t.Skipf("needs test data from the shared folder beside the repository: %v", err)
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
