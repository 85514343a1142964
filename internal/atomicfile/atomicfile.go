// Package atomicfile replaces files whole.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const prefix = ".tactus-"

// Write is [os.WriteFile], but leaves either the old file or the new one, even if the
// machine fails. A process that is killed may leave a hidden file beside it, for [Sweep].
func Write(path string, data []byte, perm os.FileMode) error {
	dir := filepath.Dir(path)
	file, err := os.OpenFile(filepath.Join(dir, prefix+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
		if _, gone := os.Lstat(file.Name()); err != nil && errors.Is(gone, fs.ErrNotExist) {
			return Write(path, data, perm) // another process has swept it away
		}
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first fault is the one that matters
		return err
	}
	if folder, err := os.Open(dir); err == nil {
		_, _ = folder.Sync(), folder.Close() // not every system can sync a folder
	}
	return nil
}

// Sweep removes what killed processes have left in a folder. A Write that is under way
// there starts again.
func Sweep(dir string) {
	entries, _ := os.ReadDir(dir) // what stays only takes room
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), prefix) && e.Type().IsRegular() {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}
