// Package accesstest makes credentials for a test.
package accesstest

import (
	"path/filepath"
	"testing"

	"github.com/tactus-rti/tactus/internal/access"
)

// Folder returns one such as rtid secure makes, with the operator admin and the users.
func Folder(t testing.TB, mutual bool, users ...access.User) string {
	t.Helper()
	dir := t.TempDir()
	for _, user := range append([]access.User{{}}, users...) {
		if _, err := access.Secure(dir, access.Request{Mutual: mutual, User: user}); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// File returns the path of a user's credentials.
func File(folder, user string) string { return filepath.Join(folder, user+access.CredentialsSuffix) }

// Credentials returns a user's.
func Credentials(t testing.TB, folder, user string) *access.Credentials {
	t.Helper()
	c, err := access.LoadCredentials(File(folder, user))
	if err != nil {
		t.Fatal(err)
	}
	return c
}
